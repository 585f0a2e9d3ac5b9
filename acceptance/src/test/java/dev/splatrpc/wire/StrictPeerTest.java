package dev.splatrpc.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import dev.splatrpc.CallContext;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeHttp;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a peer that knows only JSON-RPC is sent. */
class StrictPeerTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(20);

  interface Bare {
    record Nothing() {}

    @RpcMethod
    void none();

    @RpcMethod
    void optional(Optional<String> text, String... rest);

    @RpcMethod(params = ParamsForm.ARRAY)
    void array();

    @RpcMethod(params = ParamsForm.WHOLE)
    void whole(Nothing nothing);
  }

  @RegisterExtension final Resources resources = new Resources();
  private final ManualClock clock = new ManualClock();
  private FakeServer server;

  private RpcChannel connect(ChannelBuilder builder) throws IOException {
    server = resources.add(new FakeServer());
    return resources.add(Transport.TCP.connect(server.port(), builder));
  }

  private RpcChannel connect() throws IOException {
    return connect(Internals.withClock(RpcChannel.builder(), clock));
  }

  private static String idOf(String request) {
    return JsonParser.parseString(request).getAsJsonObject().get("id").toString();
  }

  @Test
  void aCallWithNoArgumentsHasNoParams() throws IOException {
    RpcChannel channel = connect();
    var client = new StrictPeerTest_BareClient(channel).async();
    client.none();
    client.optional(Optional.empty());
    channel.callAsync("open", List.of(), Map.of());
    client.array();
    client.whole(new Bare.Nothing());
    Line line = resources.add(server.accept());
    assertThat(List.of(line.read(), line.read(), line.read(), line.read(), line.read()))
        .map(request -> request.replaceFirst(".*\"method\":", "").replace('"', '\''))
        .containsExactly(
            "'none'}", "'optional'}", "'open'}", "'array','params':[]}", "'whole','params':{}}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'id':%s,'error':{'code':-32601,'message':'no'}}",
        "{'id':null,'error':{'code':-32600,'message':'no'}}",
        "{'id':%s,'result':null}",
        "{'id':%s,'result':{'status':'ok'}}"
      })
  void aTimeoutAddsNothingForAPeerThatIsNotOurs(String answer) throws IOException {
    ShopClient client = new ShopClient(connect(RpcChannel.builder().timeout(TIMEOUT)));
    CompletableFuture<Integer> first = client.async().add(1, 2);
    client.async().append(3);
    Line line = resources.add(server.accept());
    assertThat(line.read())
        .isEqualTo(Line.json("{'jsonrpc':'2.0','id':1,'method':'add','params':{'a':1,'b':2}}"));
    String question = line.read();
    assertThat(question)
        .endsWith(Line.json("'method':'rpc.health','params':{'timeouts':{'1':20000}}}"));
    assertThat(line.read()).contains("append");
    line.send(answer.replace("%s", idOf(question)));
    line.send("{'id':1,'result':3}");
    assertThat(first.join()).isEqualTo(3);
    client.async().ping();
    assertThat(line.read()).isEqualTo(Line.json("{'jsonrpc':'2.0','id':3,'method':'ping'}"));
    client.async().append(4);
    assertThat(line.read()).contains("append");
  }

  @Test
  void noCallWaitsForAPeerThatIgnoresTheQuestion() throws IOException {
    ShopClient client = new ShopClient(connect().withTimeout(TIMEOUT));
    client.async().ping();
    CompletableFuture<Void> second = client.async().ping();
    Line line = resources.add(server.accept());
    for (int i = 0; i < 2; i++) {
      assertThat(line.read()).endsWith(Line.json("'ping'}"));
      assertThat(line.read()).contains("rpc.health");
    }
    line.send("{'id':2,'result':null}");
    second.join();
    client.async().ping();
    client.async().append(1);
    assertThat(line.read()).endsWith(Line.json("'ping'}"));
    assertThat(line.read()).contains("append");
  }

  @Test
  void oneOfOursIsToldInEachCallOnceItHasAnswered() throws IOException {
    ShopClient client = new ShopClient(connect().withTimeout(TIMEOUT));
    client.async().ping();
    Line line = resources.add(server.accept());
    line.read();
    line.send("{'id':" + idOf(line.read()) + ",'result':{'status':'serving'}}");
    line.ask("{'jsonrpc':'2.0','id':1,'method':'$/ping'}");
    client.async().ping();
    assertThat(line.read()).contains("splat-timeout-ms");
  }

  @Test
  void aCallGetsItsWholeTimeThoughTheServerPausedAsTheConnectionOpened() throws IOException {
    SimpleShop shop = new SimpleShop();
    RpcServer ours = resources.start(Internals.withClock(shop.server(), clock));
    CompletableFuture<String> call =
        new ShopClient(connect().withTimeout(Duration.ofMinutes(2))).later("gate");
    // The test stands between the two, and passes nothing on for two seconds.
    Line near = resources.add(server.accept());
    String held = near.read() + near.read();
    clock.advance(Duration.ofSeconds(2));
    Line far = resources.add(new Line(ours.port()));
    near.send(far.ask(held));
    shop.awaitCall("gate");
    clock.advance(Duration.ofSeconds(110));
    shop.gate("gate").complete("in time");
    near.send(far.read());
    assertThat(call.join()).isEqualTo("in time");
  }

  @Test
  void aPeerThatAnswersOneCallAndHangsUpIsNotAskedAgain() throws IOException {
    ShopClient client = new ShopClient(connect(RpcChannel.builder().timeout(TIMEOUT)));
    CompletableFuture<Void> first = client.async().ping();
    try (Line line = server.accept()) {
      assertThat(line.read()).endsWith(Line.json("'ping'}"));
      line.send("{'id':1,'result':null}");
      first.join();
      line.socket.shutdownOutput();
      assertThat(line.read()).contains("rpc.health");
      assertThat(line.read()).isNull();
    }
    client.async().ping();
    client.async().append(1);
    Line next = resources.add(server.accept());
    assertThat(next.read()).endsWith(Line.json("'ping'}"));
    assertThat(next.read()).contains("append");
  }

  @Test
  void aCallThatTheQuestionHasCostSaysHowToLeaveItOut() throws IOException {
    ShopClient client = new ShopClient(connect(RpcChannel.builder().timeout(TIMEOUT)));
    CompletableFuture<Void> call = client.async().ping();
    try (Line line = server.accept()) {
      line.read();
      line.read();
    }
    assertThat(Await.failure(call)).hasMessageContaining("sendDeadlines(false)");
    client.async().ping();
    client.async().append(1);
    Line next = resources.add(server.accept());
    assertThat(next.read()).contains("ping");
    assertThat(next.read()).contains("append");
  }

  @Test
  void nothingComesBeforeInitialize() throws IOException {
    connect().withTimeout(TIMEOUT).callAsync("initialize", List.of(), Map.of());
    assertThat(resources.add(server.accept()).read())
        .isEqualTo(Line.json("{'jsonrpc':'2.0','id':1,'method':'initialize'}"));
  }

  @Test
  void theUsersOwnMetadataGoesUnaskedAndTakesTheDeadlineAlong() throws IOException {
    new ShopClient(connect().withTimeout(TIMEOUT).withMetadata("tenant", "a")).async().ping();
    assertThat(resources.add(server.accept()).read())
        .contains(Line.json("'meta':{'tenant':'a','splat-timeout-ms':'20000'}"));
  }

  @Test
  void aCallBackToAForeignClientHasNoMetaEither() throws IOException {
    RpcServer ours = resources.start(new SimpleShop().server().fallback(StrictPeerTest::callBack));
    Line line = resources.add(new Line(ours.port()));
    assertThat(line.ask("{'jsonrpc':'2.0','id':1,'method':'back'}"))
        .endsWith(Line.json("'method':'back'}"));
  }

  private static Object callBack(String method, List<?> args, Map<String, ?> kwargs) {
    return CallContext.current().caller().withTimeout(TIMEOUT).callAsync(method, args, kwargs);
  }

  private static List<CompletableFuture<Map<String, String>>> mixedBatch(RpcChannel channel) {
    RpcBatch batch = channel.newBatch();
    ShopClient client = new ShopClient(channel);
    List<CompletableFuture<Map<String, String>>> calls =
        List.of(
            client.withTimeout(Duration.ofSeconds(100)).async(batch).context(),
            client.withTimeout(Duration.ofSeconds(1000)).async(batch).context());
    batch.send();
    return calls;
  }

  @Test
  void anHttpBatchHasItsSeveralDeadlinesInAHeader() throws IOException {
    FakeHttp foreign =
        resources.add(
            new FakeHttp(
                request ->
                    request.body().startsWith("[")
                        ? FakeHttp.response(200, "[{'id':1,'result':{}},{'id':2,'result':{}}]")
                        : request.answer("null")));
    mixedBatch(resources.add(RpcChannel.connect(foreign.url()))).forEach(CompletableFuture::join);
    assertThat(foreign.last().body()).startsWith("[").doesNotContain("meta");

    RpcServer ours = resources.start(Internals.withClock(new SimpleShop().server(), clock));
    ChannelBuilder builder = Internals.withClock(RpcChannel.builder(), clock);
    assertThat(mixedBatch(resources.add(Transport.HTTP.connect(ours, builder))))
        .map(call -> call.join().get("seconds"))
        .containsExactly("100", "1000");
  }

  @ParameterizedTest
  @EnumSource
  void theFirstCallsDeadlineReachesOurServer(Transport transport) {
    RpcServer ours = resources.start(Internals.withClock(new SimpleShop().server(), clock));
    ChannelBuilder builder = Internals.withClock(RpcChannel.builder(), clock).timeout(TIMEOUT);
    assertThat(new ShopClient(resources.add(transport.connect(ours, builder))).context())
        .containsEntry("seconds", "20");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSettingSavesTheQuestion(boolean send) throws IOException {
    new ShopClient(connect(RpcChannel.builder().timeout(TIMEOUT).sendDeadlines(send)))
        .async()
        .ping();
    String call = resources.add(server.accept()).read();
    assertThat(call).contains("ping");
    assertThat(call.contains("splat-timeout-ms")).isEqualTo(send);
  }
}
