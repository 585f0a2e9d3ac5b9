package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import java.io.IOException;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What a foreign client sees on {@code tcp://}, starting with each case that the JSON-RPC 2.0
 * specification describes.
 */
class JsonRpcTest {
  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();
  private Line line;

  @BeforeEach
  void connect() throws IOException {
    line = resources.add(new Line(resources.start(shop.server()).port()));
  }

  /** Returns each answer as {@code id=result} or {@code id!code}. */
  private static String outline(JsonElement answer) {
    if (answer instanceof JsonArray batch) {
      return StreamSupport.stream(batch.spliterator(), false)
          .map(JsonRpcTest::outline)
          .collect(joining(" ", "[", "]"));
    }
    JsonObject object = answer.getAsJsonObject();
    assertThat(object.get("jsonrpc").getAsString()).isEqualTo("2.0");
    assertThat(object.keySet()).hasSize(3);
    return object.get("id")
        + (object.has("result")
            ? "=" + object.get("result")
            : "!" + object.getAsJsonObject("error").get("code"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {V,'id':1,'method':'add','params':[5,7]}                        | 1=12
      {'params':{'b':7,'a':5},'method':'add','id':2,V}                | 2=12
      {V,'method':'append','params':[1]}                              | ``
      {V,'method':'unknown'}                                          | ``
      {V,'id':'1','method':'unknown'}                                 | '1'!-32601
      {V,'method':'add, 'params':'x', 'y]                             | null!-32700
      {V,'method':7,'params':'x'}                                     | null!-32600
      [{V,'id':1,'method':'add','params':[1,2]},{V,'method']          | null!-32700
      []                                                              | null!-32600
      [7]                                                             | [null!-32600]
      [7,8]                                                           | [null!-32600 null!-32600]
      [{V,'id':1,'method':'sum','params':[1,2]},{V,'method':'ping'},{'x':1},{V,'id':2,'method':'no'}] | [1=3 null!-32600 2!-32601]
      [{V,'method':'ping'},{V,'method':'ping'}]                       | ``
      {V,'id':0,'method':'ping'}                                      | 0=null
      {V,'id':9007199254740993,'method':'ping','params':null}         | 9007199254740993=null
      {V,'id':null,'method':'ping','params':[]}                       | null=null
      {V,'id':1.50e3,'method':'ping','params':{}}                     | 1.50e3=null
      {V,'id':[],'method':'ping'}                                     | null!-32600
      {'id':3,'method':'ping'}                                        | 3!-32600
      {V,'id':3,'method':'ping','params':4}                           | 3!-32600
      {V,'id':1,'method':'add','params':{a:1,b:2}}                    | null!-32700
      {V,'id':1,'method':'unknown','params':{a:1}}                    | null!-32700
      {V,'method':'add','params':[1,2,]}                              | null!-32700
      [{V,'id':1,'method':'add','params':[1,2]},{V,'id':2,'method':'add','params':[01]}] | null!-32700
      {V,'id':1,'method':'any','params':[TRUE]}                       | null!-32700
      {V,'id':1,'method':'any','params':[falsE]}                      | null!-32700
      {V,'id':nuLL,'method':'ping'}                                   | null!-32700
      {V,'id':1,'method':'any','params':['a\tb']}                     | null!-32700
      {V,'id':1,'method':'any','params':{'a\tb':1}}                   | null!-32700
      {V,'id':1,'method':'any','params':['\\u12G4']}                  | null!-32700
      {V,'id':1,'method':'any','params':['\\u12']}                    | null!-32700
      {V,'id':'\\u+123','method':'ping'}                              | null!-32700
      {V,'id':1,'method':'any','params':['\\\\TRUE\\u004A\\/']}       | 1='\\\\TRUEJ/'
      {V,'id':1,'method':'add','params':[2E0,1E+1]}                   | 1=12
      {V,'id':1,'method':'add','params':{'a':1,'a':1,'b':2}}          | 1!-32602
      {V,'id':1,'method':'add','params':[2.0,1e1]}                    | 1=12
      {V,'id':1,'method':'add','params':[2147483648,0]}               | 1!-32602
      {V,'id':1,'method':'any','params':[9007199254740993]}           | 1=9007199254740993
      {V,'id':1,'method':'echo','params':[[]]}                        | 1=[]
      {V,'id':1,'method':'echo','params':[]}                          | 1!-32602
      """)
  void answers(String request, String expected) throws IOException {
    line.send(request.replace("V", "'jsonrpc':'2.0'"));
    if (!expected.isEmpty()) {
      assertThat(outline(JsonParser.parseString(line.read()))).isEqualTo(Line.json(expected));
    }
    assertThat(outline(line.call("sum", "[40,2]"))).isEqualTo("1=42");
    assertThat(shop.calls).hasValue(expected.endsWith("=12") ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      add    | {}                              | add() missing 2 required arguments: 'a' and 'b'
      add    | [1,2,3]                         | add() takes 2 positional arguments but 3 were given
      add    | {'b':'x','*':[1,2]}             | add() got multiple values for 'b'
      add    | [null,1]                        | add() got an invalid value for 'a': null is not allowed here
      repeat | {'text':'','tmies':1}           | repeat() got an unexpected keyword argument 'tmies'. Did you mean 'times'?
      search | {'*':['q',1,'t',5]}             | search() got an invalid value for 'tags[1]': expected a string, found a number
      echo   | [[{'price':1,'size':'HUGE'}]]   | echo() got an invalid value for 'items[0].size': expected one of [LARGE, SMALL], found 'HUGE'
      echo   | [[{'price':9223372036854775808}]] | echo() got an invalid value for 'items[0].price': 9223372036854775808 does not fit a long
      """)
  void saysWhyACallDoesNotBind(String method, String params, String message) throws IOException {
    assertThat(line.call(method, params).getAsJsonObject("error").get("message").getAsString())
        .isEqualTo(message);
  }

  @Test
  void anEscapedApostropheIsNotJson() throws IOException {
    String request = "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"any\",\"params\":[\"\\'\"]}\n";
    line.socket.getOutputStream().write(request.getBytes(UTF_8));
    assertThat(outline(JsonParser.parseString(line.read()))).isEqualTo("null!-32700");
  }

  @Test
  void servesAClientThatHalfCloses() throws IOException {
    line.socket
        .getOutputStream()
        .write(
            Line.json(
                    "{'jsonrpc':'2.0','method':'append','params':[4]}{'jsonrpc':'2.0','id':1,'method':'appended'}")
                .getBytes(UTF_8));
    line.socket.shutdownOutput();
    assertThat(line.read()).isEqualTo(Line.json("{'jsonrpc':'2.0','id':1,'result':[4]}"));
    assertThat(line.read()).isNull();
  }

  @Test
  void aStreamIsPulledByTokenOnItsOwnConnection() throws IOException {
    JsonElement token = line.call("count", "[2]").getAsJsonObject("result").get("token");
    assertThat(
            outline(
                resources
                    .add(new Line(line.socket.getPort()))
                    .call("$/enumerator/next", "[" + token + "]")))
        .isEqualTo("1!-32602");
    JsonArray values = new JsonArray();
    JsonObject batch;
    do {
      batch = line.call("$/enumerator/next", "{'token':" + token + "}").getAsJsonObject("result");
      values.addAll(batch.getAsJsonArray("values"));
    } while (!batch.get("finished").getAsBoolean());
    assertThat(values).hasToString("[0,1]");
    assertThat(outline(line.call("total", "[{'values':[1,2]}]"))).isEqualTo("1=3");
  }

  @Test
  void aServerThatCannotServeItsMethodsDoesNotStart() {
    assertThatThrownBy(shop.server().add(new ShopDispatcher(shop))::start)
        .hasMessage("Two handlers have the name 'add'");
    assertThatThrownBy(
            RpcServer.builder()
                    .add(Signature.named("f").permission("p").notification(), args -> null)
                ::start)
        .hasMessageContaining("needs an authorizer");
  }
}
