package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.splatrpc.CallContext;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Health;
import dev.splatrpc.HostedEndpoint;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.Limit;
import dev.splatrpc.Protocol;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStats;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.Shop;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An endpoint inside the JDK's own HTTP server, and handed requests directly. */
class HostedEndpointTest {
  private static final String ADD =
      "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"add\",\"params\":[1,2]}";

  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();
  private RpcServer server;

  private HostedEndpoint host(ServerBuilder builder) {
    server =
        resources.start(
            builder.hosted(
                "/rpc", at -> at.add(new ShopDispatcher(shop)).allowOrigin("https://app.example")));
    return server.hosted("/rpc");
  }

  private RpcChannel connect(String scheme, ServerBuilder builder, ChannelBuilder channel)
      throws IOException {
    HostedEndpoint endpoint = host(builder);
    HttpServer http =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    ExecutorService threads = Executors.newCachedThreadPool(task -> new Thread(task, "container"));
    http.setExecutor(threads);
    http.createContext(
        "/",
        exchange -> {
          try (exchange) {
            HostedResponse response =
                endpoint.handle(
                    HostedRequest.of(
                            exchange.getRequestMethod(),
                            exchange.getRequestHeaders(),
                            exchange.getRequestBody())
                        .from(exchange.getRemoteAddress())
                        .as(() -> "ann"));
            response.headers().forEach(exchange.getResponseHeaders()::set);
            exchange.sendResponseHeaders(
                response.status(), response.body().length == 0 ? -1 : response.body().length);
            exchange.getResponseBody().write(response.body());
          }
        });
    http.start();
    resources.<AutoCloseable>add(
        () -> {
          http.stop(0);
          threads.shutdown();
        });
    return resources.add(channel.connect(scheme + "://localhost:" + http.getAddress().getPort()));
  }

  private static HostedRequest post(String body) {
    return HostedRequest.of("POST", Map.of(), new ByteArrayInputStream(body.getBytes(UTF_8)));
  }

  private static String text(HostedResponse response) {
    return new String(response.body(), UTF_8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "xmlrpc+http"})
  void servesOurClientsOnTheContainersThread(String scheme) throws IOException {
    RpcChannel channel =
        connect(
            scheme,
            RpcServer.builder(),
            RpcChannel.builder().gzip(true).metadata("tenant", "acme"));
    ShopClient client = new ShopClient(channel);
    assertThat(client.context())
        .containsEntry("thread", "container")
        .containsEntry("identity", "ann")
        .containsEntry("tenant", "acme")
        .containsKey("peer");
    assertThat(client.repeat("é".repeat(200_000), 2)).hasSize(400_000);
    assertThatThrownBy(() -> client.buy(1)).isInstanceOf(Shop.SoldOut.class);
    client.append(7);
    assertThat(client.appended()).containsExactly(7);

    RpcBatch batch = channel.newBatch();
    CompletableFuture<String> later = client.async(batch).later("gate");
    CompletableFuture<Integer> sum = client.async(batch).add(1, 2);
    batch.send();
    shop.awaitCall("gate");
    shop.gate("gate").complete("open");
    assertThat(later.join() + sum.join()).isEqualTo("open3");
  }

  @Test
  void isNotOnTheServersPortNorItsServicesInIt() throws IOException {
    HostedEndpoint endpoint =
        host(RpcServer.builder().fallback((method, args, kwargs) -> "on the port"));
    RpcChannel port = resources.add(RpcChannel.connect(Transport.HTTP.uri(server.port()) + "/rpc"));
    assertThat(Await.failure(new ShopClient(port)::ping)).hasMessageContaining("404");
    assertThat(text(endpoint.handle(post(ADD.replace("add", "other"))))).contains("-32601");
    assertThatThrownBy(() -> server.hosted("/")).hasMessageContaining("hosted('/'");
  }

  @Test
  void hasTheServersGuards() throws IOException {
    HostedEndpoint endpoint = host(RpcServer.builder().authenticator(CallContext::identity));
    assertThat(text(endpoint.handle(post(ADD)))).contains("-32052");
    assertThat(text(endpoint.handle(post(ADD).as(() -> "ann")))).contains("\"result\":3");
  }

  @Test
  void screensRequestsAsThePortDoes() throws IOException {
    HostedEndpoint endpoint = host(RpcServer.builder().disable(Protocol.XML_RPC));
    InputStream none = InputStream.nullInputStream();
    assertThat(endpoint.handle(HostedRequest.of("GET", Map.of(), none)).status()).isEqualTo(405);
    assertThat(
            endpoint
                .handle(
                    HostedRequest.of(
                        "POST", Map.of("Origin", List.of("https://evil.example")), none))
                .status())
        .isEqualTo(403);
    assertThat(
            endpoint
                .handle(
                    HostedRequest.of(
                        "OPTIONS", Map.of("Origin", List.of("https://app.example")), none))
                .headers())
        .containsEntry("access-control-allow-origin", "https://app.example");
    assertThat(
            endpoint
                .handle(HostedRequest.of("POST", Map.of("x", List.of("a\r\nb: c")), none))
                .status())
        .isEqualTo(400);
    assertThat(
            endpoint
                .handle(HostedRequest.of("POST", Map.of("Content-Length", List.of("many")), none))
                .status())
        .isEqualTo(400);
    assertThat(text(endpoint.handle(post("<methodCall/>")))).contains("XML_RPC is switched off");
    assertThat(text(endpoint.handle(post("")))).contains("-32700");
    assertThat(
            endpoint
                .handle(post("{\"jsonrpc\":\"2.0\",\"method\":\"append\",\"params\":[1]}"))
                .status())
        .isEqualTo(204);
    assertThat(shop.appended()).containsExactly(1);
  }

  @Test
  void anEndlessBodyIsReadNoFurtherThanTheLimit() throws IOException {
    HostedEndpoint endpoint = host(RpcServer.builder().limit(Limit.MESSAGE_BYTES, 100_000));
    ByteArrayInputStream body = new ByteArrayInputStream(new byte[1_000_000]);
    assertThat(text(endpoint.handle(HostedRequest.of("POST", Map.of(), body)))).contains("-32054");
    assertThat(body.available()).isGreaterThan(800_000);
  }

  @Test
  void largeBodiesTakeTurnsUnderOneBudget() {
    HostedEndpoint endpoint = host(RpcServer.builder().limit(Limit.MEMORY_BYTES, 16 << 20));
    String large = ADD.replace("add", "repeat").replace("1,2", "\"" + "x".repeat(1 << 20) + "\",0");
    List<CompletableFuture<String>> answers =
        Stream.generate(() -> handleElsewhere(endpoint, post(large))).limit(16).toList();
    assertThat(answers.stream().map(CompletableFuture::join))
        .allMatch(answer -> answer.contains("\"result\":\"\""));
  }

  @Test
  void aBodyThatBreaksOffRunsNothing() {
    InputStream broken = new SequenceInputStream(post(ADD).body(), new PipedInputStream());
    assertThatThrownBy(
            () -> host(RpcServer.builder()).handle(HostedRequest.of("POST", Map.of(), broken)))
        .isInstanceOf(IOException.class);
    assertThat(shop.calls).hasValue(0);
  }

  @ParameterizedTest
  @CsvSource({
    "Content-Length, 5000, 400",
    // A filter that inflates a body may leave the length that it had.
    "Content-Length, 20, 200",
    "x-long, 16000, 200",
    "x-long, 16400, 400"
  })
  void theHeadIsBoundedAndTheBodyMustBeWhole(String header, int size, int status)
      throws IOException {
    String value = header.equals("x-long") ? "x".repeat(size) : Integer.toString(size);
    HostedRequest request =
        HostedRequest.of("POST", Map.of(header, List.of(value)), post(ADD).body());
    assertThat(host(RpcServer.builder()).handle(request).status()).isEqualTo(status);
    assertThat(shop.calls).hasValue(status == 200 ? 1 : 0);
  }

  @Test
  void anUploadThatStallsDoesNotHoldUpTheShutdown() throws IOException {
    ServerBuilder builder = RpcServer.builder().hosted("/", at -> at.add(new ShopDispatcher(shop)));
    server = resources.add(builder.shutdownTimeout(Duration.ofHours(1)).start());
    CompletableFuture<String> answer;
    try (PipedOutputStream upload = new PipedOutputStream()) {
      answer =
          handleElsewhere(
              server.hosted("/"), HostedRequest.of("POST", Map.of(), new PipedInputStream(upload)));
      Await.until(() -> RpcStats.of(server).connections() == 1);
      new Thread(server::close).start();
      Await.until(() -> server.closed().isDone());
    }
    assertThat(answer.join()).contains("shut down");
  }

  @Test
  void deadlinesHoldAndCancelAHandlerThatBlocks() throws IOException {
    HostedEndpoint endpoint = host(RpcServer.builder().timeout(Duration.ofMillis(50)));
    for (String method : List.of("later", "block")) {
      assertThat(text(endpoint.handle(post(waitingIn(method))))).contains("-32051");
    }
  }

  @Test
  void anInterruptCancelsTheCall() {
    HostedEndpoint endpoint = host(RpcServer.builder());
    Thread waiting = Thread.currentThread();
    CompletableFuture.runAsync(
        () -> {
          shop.awaitCall("later");
          waiting.interrupt();
        });
    assertThatThrownBy(() -> endpoint.handle(post(waitingIn("later"))))
        .isInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();
    Await.until(() -> shop.gate("later").isCancelled());
  }

  @Test
  void shuttingDownWaitsForItsCallsAndRefusesNewRequests() throws IOException {
    HostedEndpoint endpoint = host(RpcServer.builder());
    CompletableFuture<String> running = handleElsewhere(endpoint, post(waitingIn("block")));
    shop.awaitCall("block");
    CompletableFuture<Void> closing =
        CompletableFuture.runAsync(server::close, task -> new Thread(task).start());
    Await.until(() -> text(endpoint.handle(post(ADD))).contains("shutting down"));
    assertThat(server.health()).isEqualTo(Health.DRAINING);
    endpoint.handle(post("{\"jsonrpc\":\"2.0\",\"method\":\"append\",\"params\":[1]}"));
    assertThat(shop.appended()).containsExactly(1);
    shop.gate("block").complete("finished");
    assertThat(running.join()).contains("finished");
    closing.join();
    assertThat(endpoint.handle(post(ADD)).status()).isEqualTo(503);
  }

  private static String waitingIn(String method) {
    return ADD.replace("add", method).replace("1,2", "\"" + method + "\"");
  }

  private static CompletableFuture<String> handleElsewhere(
      HostedEndpoint endpoint, HostedRequest request) {
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return text(endpoint.handle(request));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        task -> new Thread(task).start());
  }
}
