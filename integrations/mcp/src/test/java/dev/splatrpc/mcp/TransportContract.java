package dev.splatrpc.mcp;

import static dev.splatrpc.mcp.Client.json;
import static dev.splatrpc.mcp.Client.textOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What holds over stdio and over HTTP alike. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(
    value = 25,
    threadMode = Timeout.ThreadMode.SEPARATE_THREAD) // Less than a call's deadline.
abstract class TransportContract {
  final Clerk clerk = new Clerk();
  final RpcServer server = clerk.server().start();
  final RpcChannel channel = RpcChannel.inProcess(server);
  final McpTools tools = Clerk.tools(channel).build();
  Client client;

  /** Returns a client that has not begun its session. */
  abstract Client stranger() throws Exception;

  abstract Client connect() throws Exception;

  @BeforeEach
  void openSession() throws Exception {
    client = connect();
  }

  @AfterEach
  void closeSession() {
    client.close();
  }

  @AfterAll
  void closeServer() {
    channel.close();
    server.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          search | {'query':'tea'}                                        | {'result':'tea 20 [] false {}'}
          search | {'query':'é','tags':['a','b'],'exact':true,'z':1,'**':2} | {'result':'é 20 [a, b] true {z=1, **=2}'}
          find   | {'id':null,'name':'x'}                                 | {'result':'x'}
          area   | {'width':3,'colour':'red'}                             | {'result':9}
          patch  | {}                                                     | {'result':'absent'}
          patch  | null                                                   | {'result':'absent'}
          patch  | {'note':null}                                          | {'result':'null'}
          whole  | {'sku':'a'}                                            | {'sku':'a','count':1}
          sum    | {'terms':[1,2]}                                        | {'result':3}
          sum    | {'terms':[]}                                           | {'result':0}
          lookUp | {'sku':''}                                             | {'result':null}
          lookUp | {'sku':'a'}                                            | {'result':{'sku':'a','count':1}}
          """)
  void argumentsBindAsInAnyCall(String tool, String arguments, String value) {
    assertThat(client.value(tool, arguments)).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource({"9007199254740993, 0.1000000000000000000000000001", "-9223372036854775808, 1.10"})
  void numbersKeepTheirDigits(String id, String amount) {
    String figures = "{'id':" + id + ",'amount':" + amount + "}";
    assertThat(client.value("figures", figures)).isEqualTo(figures);
    assertThat(textOf(client.result("figures", figures, false))).isEqualTo(json(figures));
  }

  @Test
  void textComesBackAsItWent() {
    assertThat(client.value("find", "{'name':'😀\\n\\ud800'}"))
        .isEqualTo("{'result':'😀\\n\ud800'}");
  }

  @Test
  void aVoidMethodAndANotificationSayThatTheyAreDone() {
    JsonObject done = Client.object("{'content':[{'type':'text','text':'Done.'}],'isError':false}");
    assertThat(client.result("order", "{'lines':[]}", false)).isEqualTo(done);
    assertThat(client.result("note", "{'text':'hi'}", false)).isEqualTo(done);
    assertThat(clerk.event("noted hi")).isDone();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          search | {}                                  | missing 1 required argument: 'query'
          search | {'query':'a','limit':'many'}        | invalid value for 'limit': expected a number
          search | {'query':'a','limit':null}          | invalid value for 'limit'
          search | {'query':'a','year':'new'}          | invalid value for 'year'
          search | {'*':['a',1]}                       | unexpected keyword argument '*'
          area   | {'*':[2,3]}                         | unexpected keyword argument '*'
          lookUp | {'skus':'a'}                        | 'sku'
          find   | {'id':1,'name':'a'}                 | exactly one of 'id' and 'name'
          order  | {'lines':[{'sku':'a'},{'count':2}]} | 'lines[1].sku'
          whole  | {}                                  | sku
          whole  | {'sku':'a','cuont':50}              | unknown member 'cuont'; the members are [sku, count]
          whole  | {'sku':'a','*':[1]}                 | unknown member '*'
          order  | {'lines':[{'sku':'a','cuont':50}]}  | unknown member 'lines[0].cuont'
          sum    | {}                                  | missing 1 required argument: 'terms'
          sum    | {'terms':1}                         | invalid value for 'terms'
          sum    | {'terms':[1],'more':2}              | its only argument is 'terms'
          note   | {}                                  | missing 1 required argument: 'text'
          """)
  void aBindingErrorNamesTheArgument(String tool, String arguments, String says) {
    assertThat(client.error(tool, arguments)).startsWith("Invalid arguments: ").contains(says);
  }

  @Test
  void aDeclaredErrorHasItsNameMessageAndData() {
    assertThat(client.error("order", "{'lines':[{'sku':'a','count':3}]}"))
        .isEqualTo("SoldOut: Too few in the café\nData: {\"left\":2}");
  }

  @Test
  void anInternalErrorSaysNothingOfItself() {
    assertThat(client.error("crash", "{}")).isEqualTo("The tool failed with an internal error.");
  }

  @Test
  void aPermissionIsCheckedBeforeTheArguments() {
    assertThat(client.error("erase", "{'bad':1}")).startsWith("Forbidden").doesNotContain("bad");
  }

  @Test
  void aMethodsOwnTimeoutHoldsWhetherShortOrLong() {
    assertThat(client.error("late", "{}")).startsWith("The deadline passed.");
    assertThat(client.value("minutesLeft", "{}")).matches("\\{'result':(59|60)}");
  }

  @Test
  void aCancelledCallIsCancelledAloneAndIsNotAnswered() {
    CompletableFuture<JsonObject> number = client.start("77", "block", "{'key':'number'}");
    CompletableFuture<JsonObject> text = client.start("'77'", "hold", "{'key':'text'}");
    clerk.event("started number").join();
    clerk.event("started text").join();
    client.cancel("12345");
    client.cancel("null");
    client.cancel("77");
    clerk.event("cancelled number").join();

    clerk.event("released text").complete(null);
    assertThat(textOf(text.join().getAsJsonObject("result"))).contains("text");
    client.close();
    assertThat(number.join()).isNull();
  }

  @Test
  void theEndOfASessionCancelsItsCalls() {
    client.start("77", "block", "{'key':'left'}");
    clerk.event("started left").join();
    assertThat(clerk.event("cancelled left")).isNotDone();
    client.close();
    clerk.event("cancelled left").join();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
            | {'jsonrpc':                                    | -32700 | cannot be read as JSON
            | {'id':1,'id':2}                                | -32700 | Duplicate
            | {'a':1e99999999999}                            | -32700 | cannot be read as JSON
            | [{'jsonrpc':'2.0','id':1,'method':'ping'}]     | -32600 | no batches
            | {'jsonrpc':'2.0','id':1.5,'method':'ping'}     | -32600 | 'id' must be
          9 | {'id':9,'method':'ping'}                       | -32600 | 'jsonrpc' must be
          9 | {'jsonrpc':'2.0','id':9}                       | -32600 | must have a 'method'
          9 | {'jsonrpc':'2.0','id':9,'method':'tools/call'} | -32602 | the tool's 'name'
          9 | {'jsonrpc':'2.0','id':9,'method':'tools/call','params':{'name':'sum','arguments':[1]}} | -32602 | 'arguments' must be
          9 | {'jsonrpc':'2.0','id':9,'method':'initialize'} | -32602 | 'params' must be
          9 | {'jsonrpc':'2.0','id':9,'method':'logging/setLevel','params':3} | -32602 | 'params' must be
          9 | {'jsonrpc':'2.0','id':9,'method':'search'}     | -32601 | search
          """)
  void aMalformedMessageIsRefusedAndTheSessionGoesOn(
      String id, String frame, int code, String says) {
    JsonObject error = client.exchange(id, json(frame)).join().getAsJsonObject("error");
    assertThat(error.get("code").getAsInt()).isEqualTo(code);
    assertThat(Json.text(error, "message")).contains(says);
    assertThat(client.value("area", "{'width':2}")).isEqualTo("{'result':4}");
  }

  @Test
  void aRevisionWithBatchesIsNotAgreedToAndAPingNeedNotWaitForInitialized() throws Exception {
    try (Client early = stranger()) {
      JsonObject answer =
          early.exchange("0", Client.INITIALIZE.replace("2025-11-25", "2025-03-26")).join();
      assertThat(Json.text(answer.getAsJsonObject("result"), "protocolVersion"))
          .isEqualTo("2025-11-25");
      assertThat(early.exchange("1", json("{'jsonrpc':'2.0','id':1,'method':'ping'}")).join())
          .isEqualTo(Client.object("{'jsonrpc':'2.0','id':1,'result':{}}"));
    }
  }

  @Test
  void aByteOrderMarkIsSkipped() {
    String frame = "\uFEFF" + Client.callFrame("9", "area", "{'width':2}");
    assertThat(textOf(client.exchange("9", frame).join().getAsJsonObject("result"))).contains("4");
  }
}
