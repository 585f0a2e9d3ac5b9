package dev.splatrpc.wire;

import static dev.splatrpc.testing.FakeHttp.response;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeHttp;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Our client does what a good HTTP client does. */
class HttpClientTest {
  @RegisterExtension final Resources resources = new Resources();

  private FakeHttp serve(FakeHttp.Script script) throws IOException {
    return resources.add(new FakeHttp(script));
  }

  private ShopClient client(ChannelBuilder builder, String uri) {
    return new ShopClient(resources.add(builder.connect(uri)));
  }

  private ShopClient client(FakeHttp server) {
    return client(RpcChannel.builder(), server.url());
  }

  private static Map<?, ?> dataOf(Throwable error) {
    return (Map<?, ?>) ((RpcException) error).data();
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "xmlrpc+http", "ws"})
  void namesItselfUnlessItIsGivenAName(String scheme) throws IOException {
    FakeHttp server = serve(request -> response(401, ""));
    String uri = server.url().replace("http", scheme);
    Await.failure(client(RpcChannel.builder(), uri)::ping);
    assertThat(server.last().headers()).containsEntry("user-agent", "splat-rpc");
    Await.failure(client(RpcChannel.builder().metadata("User-Agent", "till/2"), uri)::ping);
    assertThat(server.last().headers()).containsEntry("user-agent", "till/2");
  }

  @ParameterizedTest
  @CsvSource({
    "307, /b?x=1, /b?x=1",
    "308, b, /a/b",
    "307, ?x=1, /a/rpc?x=1",
    "308, ../../b#part, /b",
    "307, /\u00e9|x?q={1}, /%C3%A9%7Cx?q=%7B1%7D",
    "307, //127.0.0.1:PORT, /"
  })
  void followsARedirectWithItsBodyAndCredentials(int status, String location, String path)
      throws IOException {
    FakeHttp server =
        serve(
            request ->
                request.line().startsWith("POST /a/rpc ")
                    ? response(
                        status,
                        "moved",
                        "Location: "
                            + location.replace("PORT", "" + request.socket().getLocalPort()))
                    : request.answer("3"));
    ChannelBuilder builder = RpcChannel.builder().bearer("t").limit(Limit.HTTP_POOL, 1);
    assertThat(client(builder, server.url() + "/a/rpc").add(1, 2)).isEqualTo(3);
    assertThat(server.last().line()).isEqualTo("POST " + path + " HTTP/1.1");
    assertThat(server.last().body()).isEqualTo(server.requests.get(0).body());
    assertThat(server.last().headers()).containsEntry("authorization", "Bearer t");
  }

  @Test
  void nothingOfTheUsersFollowsToAnotherOriginOrBackFromIt() throws IOException {
    AtomicReference<String> back = new AtomicReference<>();
    FakeHttp other = serve(request -> response(307, "", "Location: " + back.get()));
    FakeHttp home =
        serve(
            request ->
                request.line().contains("/back")
                    ? response(200, "[{'id':1,'result':3},{'id':2,'result':3}]")
                    : response(307, "", "Location: " + other.url()));
    back.set(home.url() + "/back");
    RpcChannel channel =
        resources.add(
            RpcChannel.builder()
                .bearer("hush")
                .sharedSecret("hush")
                .metadata("cookie", "a=hush")
                .limit(Limit.HTTP_POOL, 1)
                .connect(home.url() + "/?key=hush"));
    RpcBatch batch = channel.newBatch();
    ShopClient keyed = new ShopClient(channel.withMetadata("x-api-key", "hush"));
    keyed.withMetadata("baggage", "hush").async(batch).add(1, 2);
    CompletableFuture<Integer> sum = keyed.async(batch).add(1, 2);
    batch.send();
    assertThat(sum.join()).isEqualTo(3);
    assertThat(home.requests.get(0).body()).contains("hush");
    assertThat(other.last().toString()).contains("add").doesNotContain("hush");
    assertThat(home.last().toString()).contains("add").doesNotContain("hush");
  }

  @Test
  void notificationsKeepTheirOrderThroughARedirect() throws IOException {
    SimpleShop shop = new SimpleShop();
    String ours = Transport.HTTP.uri(resources.start(shop.server()).port());
    ShopClient client = client(serve(request -> response(308, "", "Location: " + ours)));
    IntStream.range(0, 20).forEach(client.async()::append);
    assertThat(client.appended()).isEqualTo(IntStream.range(0, 20).boxed().toList());
  }

  @ParameterizedTest
  @CsvSource({
    "307, /, 10 have come before it",
    "302, /b, only 307 and 308",
    "307, ftp://127.0.0.1/, it leaves HTTP",
    "307, http://[, malformed"
  })
  void aRedirectThatIsNotFollowedSaysWhy(int status, String location, String why)
      throws IOException {
    RpcException error =
        Await.failure(
            client(serve(request -> response(status, "", "Location: " + location)))::ping);
    assertThat(error).hasMessageContainingAll("HTTP " + status, why);
    assertThat(dataOf(error).get("headers").toString()).contains(location);
  }

  @Test
  void aRedirectToADeadServerFailsOnlyItsCall() throws IOException {
    String dead = "http://127.0.0.1:" + FakeServer.freePort();
    ShopClient client =
        client(
            serve(
                request ->
                    request.body().contains("ping")
                        ? response(307, "", "Location: " + dead)
                        : request.answer("3")));
    assertThat(Await.failure(client::ping)).hasMessageContaining("Could not connect to " + dead);
    assertThat(client.add(1, 2)).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      429 | 7                             | slow down
      503 | Thu, 01 Jan 2026 00:00:07 GMT | <html>
      429 | 7                             | {'id':1,'error':{'code':-32005,'message':'limit'}}
      """)
  void anIdempotentCallWaitsAsLongAsABusyServerAsks(int status, String retryAfter, String body)
      throws IOException {
    ManualClock clock = new ManualClock();
    List<Long> times = new CopyOnWriteArrayList<>();
    FakeHttp server =
        serve(
            request ->
                times.add(clock.now()) && times.size() == 1
                    ? response(
                        status,
                        body,
                        "Retry-After: " + retryAfter,
                        "Date: Thu, 01 Jan 2026 00:00:00 GMT")
                    : request.answer("[1]"));
    ChannelBuilder builder =
        Internals.withClock(RpcChannel.builder(), clock).timeout(Duration.ofDays(1));
    CompletableFuture<List<Integer>> call = client(builder, server.url()).async().appended();
    Await.until(
        () -> {
          clock.advance(Duration.ofMillis(100));
          return call.isDone();
        });
    assertThat(call.join()).containsExactly(1);
    assertThat(times.get(1) - times.get(0)).isGreaterThanOrEqualTo(SECONDS.toNanos(7));
  }

  @Test
  void otherCallsAndLongWaitsFailAtOnceWithTheStatusAndHeaders() throws IOException {
    FakeHttp server =
        serve(
            request ->
                response(429, "slow down", "Retry-After: 120", "X-Id: 7", "Set-Cookie: a=hush"));
    ShopClient client = client(server);
    for (Runnable call : List.<Runnable>of(client::ping, client::appended)) {
      RpcException error = Await.failure(call);
      assertThat(error).hasMessageContainingAll("HTTP 429", "slow down", "Retry-After: 120");
      assertThat(error.data())
          .isEqualTo(
              Map.of(
                  "status",
                  429,
                  "body",
                  "slow down",
                  "headers",
                  Map.of("retry-after", "120", "x-id", "7", "content-length", "9")));
    }
    assertThat(server.requests).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"503, false, 1", "503, true, 2", "500, true, 1"})
  void onlyWhatIsSafeIsTriedAgainAndNotForEver(int status, boolean idempotent, int posts)
      throws IOException {
    FakeHttp server = serve(request -> response(status, "", "Retry-After: 0"));
    ShopClient client = client(RpcChannel.builder().retries(1), server.url());
    assertThat(Await.failure(idempotent ? client::appended : client::ping))
        .hasMessageContaining("HTTP " + status);
    assertThat(server.requests).hasSize(posts);
  }

  @Test
  void closingEndsACallThatWaitsToBeTriedAgain() throws IOException {
    FakeHttp server = serve(request -> response(503, "", "Retry-After: 25", "Connection: close"));
    RpcChannel channel = resources.add(RpcChannel.connect(server.url()));
    CompletableFuture<List<Integer>> call = new ShopClient(channel).async().appended();
    Await.until(() -> !server.ended.isEmpty());
    channel.close();
    assertThat(Await.failure(call)).hasMessageContaining("closed");
  }

  @Test
  void aPeersOwnErrorKeepsTheStatusBesideIt() throws IOException {
    String body = "{'id':1,'error':{'code':-32005,'message':'limit'}}";
    RpcException error =
        Await.failure(client(serve(request -> response(429, body, "Retry-After: 3")))::ping);
    assertThat(error.code()).isEqualTo(-32005);
    assertThat(error.getSuppressed())
        .filteredOn(RpcException.class::isInstance)
        .singleElement()
        .satisfies(
            remark -> assertThat(dataOf(remark).toString()).contains("429", "retry-after=3"));
  }

  @Test
  void cookiesAreIgnoredByDefault() throws IOException {
    FakeHttp server = serve(request -> request.answer("null", "Set-Cookie: a=1"));
    ShopClient client = client(server);
    client.ping();
    client.ping();
    assertThat(server.last().headers()).doesNotContainKey("cookie");
  }

  @Test
  void aSocketIsClosedBeforeTheServersKeepAliveTimeout() throws IOException {
    FakeHttp server = serve(request -> request.answer("null", "Keep-Alive: max=9, Timeout=1"));
    ShopClient client = client(server);
    client.ping();
    Await.until(() -> server.ended.contains(server.last().socket()));
    client.ping();
    assertThat(server.requests).map(FakeHttp.Request::socket).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({"401, -32052, 1", "403, -32053, 1", "503, -32055, 3"})
  void aRefusedUpgradeShowsItsStatusAndIsRepeatedOnlyIfThatCanHelp(
      int status, int code, int upgrades) throws IOException {
    FakeHttp server = serve(request -> response(status, "expired", "WWW-Authenticate: Bearer"));
    RpcException error =
        Await.failure(
            client(RpcChannel.builder().retries(2), server.url().replace("http", "ws"))::ping);
    assertThat(error.code()).isEqualTo(code);
    assertThat(error.delivery()).isEqualTo(RpcException.Delivery.NOT_SENT);
    assertThat(error).hasMessageContainingAll("HTTP " + status, "expired");
    assertThat(dataOf(error).toString()).contains("www-authenticate=Bearer");
    assertThat(server.requests).hasSize(upgrades);
  }

  @Test
  void theSubprotocolsThatItOffersAreChosenFrom() {
    RpcServer server = resources.start(new SimpleShop().server().subprotocols("v1"));
    String uri = Transport.WEBSOCKET.uri(server.port());
    assertThat(client(RpcChannel.builder().subprotocols("v2", "v1"), uri).context())
        .containsEntry("sec-websocket-protocol", "v2,v1");
    assertThat(Await.failure(client(RpcChannel.builder().subprotocols("v2").retries(0), uri)::ping))
        .hasMessageContainingAll("subprotocol", "v2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Retry-After: 5s", "Retry-After:", "Date: 2030-01-01 00:00:00"})
  void aHeaderThatCannotBeReadLeavesTheBackOff(String header) throws IOException {
    FakeHttp server = serve(request -> response(503, "", header));
    assertThat(Await.failure(client(RpcChannel.builder().retries(1), server.url())::appended))
        .hasMessageContaining("HTTP 503");
    assertThat(server.requests).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"401, -32052", "403, -32053", "502, -32055"})
  void aGatewaysJsonIsNotTheServersAnswer(int status, int code) throws IOException {
    RpcException error =
        Await.failure(client(serve(request -> response(status, "{'error':'expired'}")))::ping);
    assertThat(error.code()).isEqualTo(code);
    assertThat(error).hasMessageContaining("expired");
  }

  @Test
  void closingWaitsForANotificationsRedirect() throws IOException {
    CompletableFuture<Void> closing = new CompletableFuture<>();
    FakeHttp other = serve(request -> response(204, ""));
    FakeHttp home =
        serve(
            request -> {
              closing.join();
              return response(307, "", "Location: " + other.url());
            });
    RpcChannel channel = resources.add(RpcChannel.connect(home.url()));
    new ShopClient(channel).append(1);
    new ShopClient(channel).async().ping().whenComplete((none, error) -> closing.complete(null));
    channel.close();
    Await.until(() -> other.requests.size() == 1);
  }
}
