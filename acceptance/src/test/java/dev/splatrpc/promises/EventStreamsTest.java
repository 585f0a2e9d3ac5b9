package dev.splatrpc.promises;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStats;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeHttp;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Streams over HTTP, as server-sent events. */
class EventStreamsTest extends Fixture {
  private static final String ACCEPT = "Accept: text/event-stream\r\n";
  private static final String END =
      "event: end\ndata: {\"jsonrpc\":\"2.0\",\"id\":1,\"result\":null}\n\n";
  private static final String EVENTS =
      "HTTP/1.1 200 OK\r\nContent-Type: text/event-stream; charset=utf-8\r\n";

  /** Posts a body, in HTTP/1.0 so that the response has no chunks. */
  private Socket post(String body, String headers) throws IOException {
    Socket socket = resources.add(new Socket(InetAddress.getLoopbackAddress(), server.port()));
    socket.setSoTimeout(20_000);
    String head = "POST / HTTP/1.0\r\n" + headers + "Content-Length: " + body.length() + "\r\n\r\n";
    socket.getOutputStream().write((head + Line.json(body)).getBytes(UTF_8));
    return socket;
  }

  private static String all(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  private static String upTo(String end, Socket socket) throws IOException {
    ByteArrayOutputStream read = new ByteArrayOutputStream();
    while (!read.toString(UTF_8).endsWith(end)) {
      int next = socket.getInputStream().read();
      assertThat(next).as("what follows %s", read).isNotNegative();
      read.write(next);
    }
    return read.toString(UTF_8);
  }

  @Test
  void eachItemIsAnEventAsSoonAsItComesAndItsTextStaysText() throws IOException {
    server = resources.start(serving().allowOrigin("https://app.example"));
    Socket socket =
        post(
            request(1, "watch", "{}"),
            ACCEPT + "Connection: keep-alive\r\nOrigin: https://app.example\r\n");
    assertThat(upTo(":\n\n", socket))
        .contains("content-type: text/event-stream", "x-accel-buffering: no", "connection: close")
        .contains("access-control-allow-origin: https://app.example")
        .doesNotContain("chunked", "content-length");
    source.emit("é\r\n\nevent: end");
    assertThat(upTo("\n\n", socket)).isEqualTo("data: \"é\\r\\n\\nevent: end\"\n\n");
    source.complete();
    assertThat(all(socket)).isEqualTo(END);
  }

  @Test
  void anErrorIsTheLastEvent() throws IOException {
    server = resources.start(serving());
    assertThat(all(post(request(1, "count", "[9,1]"), ACCEPT)))
        .endsWith(
            Line.json(
                "data: 0\n\nevent: error\ndata: {'jsonrpc':'2.0','id':1,'error':{'code':409,'message':'ran out','data':{'left':1}}}\n\n"));
  }

  @Test
  void whatIsNoStreamIsAnsweredAsEver() throws IOException {
    server = resources.start(serving());
    assertThat(all(post(request(1, "add", "[1,2]"), ACCEPT)))
        .contains("application/json", "\"result\":3");
    assertThat(all(post(request(1, "count", "[]"), ACCEPT))).contains("application/json", "-32602");
    assertThat(all(post(request(1, "count", "[3]"), "")))
        .contains("-32600", "Accept: text/event-stream");
    assertThat(all(post("[" + request(1, "count", "[3]") + "]", ACCEPT)))
        .contains("-32600", "in no batch");
    assertThat(all(post(request(1, "total", "[{'token':1}]"), ACCEPT)))
        .contains("two-way transport");
    assertThat(all(post(request(1, "total", "[{'values':[1,2]}]"), ""))).contains("\"result\":3");
    assertThat(shop.produced).hasValue(0);
  }

  @Test
  void aQuietStreamHasAHeartbeatAndNoDeadline() throws IOException {
    ManualClock clock = new ManualClock();
    server = resources.start(Internals.withClock(serving(), clock));
    Socket socket = post(request(1, "watch", "{}"), ACCEPT);
    upTo(":\n\n", socket);
    source.awaitDemand();
    for (int beats = 0; beats < 5; beats++) {
      clock.advance(Duration.ofSeconds(15));
      assertThat(upTo("\n\n", socket)).isEqualTo(":\n\n");
    }
    source.complete();
    assertThat(all(socket)).isEqualTo(END);
  }

  @Test
  void aClientThatClosesCancelsTheSource() throws IOException {
    server = resources.start(serving());
    Socket socket = post(request(1, "watch", "{}"), ACCEPT);
    upTo(":\n\n", socket);
    source.awaitDemand();
    socket.close();
    source.awaitCancel();
  }

  @Test
  void aSlowReaderSlowsTheProducerAndOutlastsTheReadTimeout() throws InterruptedException {
    AtomicInteger made = new AtomicInteger();
    String item = "x".repeat(100_000);
    Iterable<String> items =
        () -> Stream.generate(() -> made.incrementAndGet() + item).limit(1000).iterator();
    Duration brief = Duration.ofMillis(200);
    connect(
        Transport.HTTP,
        RpcServer.builder()
            .readTimeout(brief)
            .idleTimeout(brief)
            .add(WATCH, args -> RpcStreams.publisher(items)),
        RpcChannel.builder());
    Sink<String> sink = Sink.of(watch(), 1);
    sink.awaitItems(1);
    Thread.sleep(1_000);
    assertThat(made.get()).as("what the sockets' buffers hold").isLessThan(500);
    assertThat(Internals.memory(channel)).isLessThan(2 << 20);
    sink.subscription.request(Long.MAX_VALUE);
    assertThat(sink.all()).hasSize(1000);
  }

  @Test
  void streamsLeaveThePoolToOtherCallsAndGiveTheirSocketsBack() throws IOException {
    ShopClient client =
        connectByTap(Transport.HTTP, serving(), RpcChannel.builder().limit(Limit.HTTP_POOL, 1));
    Sink<String> open = Sink.of(watch());
    for (int i = 0; i < 20; i++) {
      assertThat(Sink.of(client.count(2, -1)).all()).containsExactly(0, 1);
      assertThat(client.add(1, 2)).isEqualTo(3);
    }
    assertThat(tap.accepted.get()).isLessThan(10);
    open.subscription.cancel();
    source.awaitCancel();
  }

  @Test
  void aStreamThatIsCutIsNotWhole() throws IOException {
    connectByTap(Transport.HTTP, serving(), RpcChannel.builder());
    Sink<String> sink = Sink.of(watch());
    source.emit("one");
    sink.awaitItems(1);
    tap.cut();
    assertThat(Await.failure(sink.end).code()).isEqualTo(RpcException.UNAVAILABLE);
    source.awaitCancel();
  }

  private Sink<String> from(String events, ChannelBuilder builder) throws IOException {
    byte[] body = events.getBytes(UTF_8);
    FakeHttp fake =
        resources.add(
            new FakeHttp(
                request -> EVENTS + "Content-Length: " + body.length + "\r\n\r\n" + events));
    channel = resources.add(builder.connect(fake.url()));
    return Sink.of(watch());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "data: \"tw",
        "data: \"two\"\n",
        "event: end\ndata: {\"id\":1,\"result\":null}\n"
      })
  void aResponseThatAProxyHasEndedEarlyIsNotWhole(String rest) throws IOException {
    Sink<String> sink = from("data: \"one\"\n\n" + rest, RpcChannel.builder());
    assertThat(Await.failure(sink.end).code()).isEqualTo(RpcException.UNAVAILABLE);
    assertThat(sink.items).containsExactly("one");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void theClientReadsEventsHoweverTheyAreSpelled(String lineEnd) throws IOException {
    String events =
        ": hello\n\nid: 7\ndata:\"a\"\n\nevent: news\ndata: 1\n\nevent: message\ndata:\ndata: \"b\"\n\n"
            + END;
    assertThat(from(events.replace("\n", lineEnd), RpcChannel.builder()).all())
        .containsExactly("a", "b");
  }

  @Test
  void anEventPastTheLimitEndsItsStream() throws IOException {
    Sink<String> sink =
        from(
            "data: \"one\"\n\ndata: \"" + "x".repeat(5000) + "\"\n\n" + END,
            RpcChannel.builder().limit(Limit.MESSAGE_BYTES, 4096));
    assertThat(Await.failure(sink.end)).hasMessageContaining("Limit.MESSAGE_BYTES");
    assertThat(sink.items).containsExactly("one");
  }

  private HostedResponse hosted(ServerBuilder builder) throws IOException {
    server =
        resources.start(builder.hosted("/rpc", endpoint -> endpoint.add(WATCH, args -> source)));
    byte[] body = Line.json(request(1, "watch", "{}")).getBytes(UTF_8);
    return server
        .hosted("/rpc")
        .handle(
            HostedRequest.of(
                "POST",
                Map.of("Accept", List.of("text/event-stream")),
                new ByteArrayInputStream(body)));
  }

  @Test
  void aHostedEndpointGivesItsThreadBackAndSendsWhatIsAskedFor() throws IOException {
    Sink<byte[]> parts = Sink.of(hosted(RpcServer.builder()).events().orElseThrow(), 1);
    parts.awaitItems(1);
    assertThat(source.requested).hasValue(0);
    parts.subscription.request(Long.MAX_VALUE);
    source.emit("one");
    source.complete();
    assertThat(parts.all().stream().map(part -> new String(part, UTF_8)).collect(joining()))
        .isEqualTo(":\n\ndata: \"one\"\n\n" + END);
  }

  @Test
  void aLargeItemStaysInTheBudgetUntilItsHostHasWrittenIt() throws IOException {
    Sink<byte[]> parts = Sink.of(hosted(RpcServer.builder()).events().orElseThrow(), 2);
    source.emit("x".repeat(5_000_000));
    parts.awaitItems(2);
    assertThat(parts.items).allMatch(part -> part.length <= 65_536);
    assertThat(Internals.memory(server)).isGreaterThan(5_000_000);
    server.close();
    assertThat(parts.end)
        .failsWithin(TIMEOUT)
        .withThrowableThat()
        .havingCause()
        .isInstanceOf(IOException.class);
  }

  @Test
  void aHostThatCancelsCancelsTheSource() throws IOException {
    Sink<byte[]> parts = Sink.of(hosted(RpcServer.builder()).events().orElseThrow());
    source.awaitDemand();
    parts.subscription.cancel();
    source.awaitCancel();
  }

  @Test
  void aHostThatKnowsOnlyBodiesSaysSoAndLeaksNothing() throws IOException {
    HostedResponse response = hosted(RpcServer.builder().readTimeout(Duration.ofMillis(100)));
    assertThat(new String(response.body(), UTF_8))
        .startsWith("event: error")
        .contains("HostedResponse.events()");
    Await.until(() -> RpcStats.of(server).connections() == 0);
    assertThat(source.requested).hasValue(0);
  }
}
