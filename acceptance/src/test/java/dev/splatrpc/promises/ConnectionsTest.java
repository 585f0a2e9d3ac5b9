package dev.splatrpc.promises;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.splatrpc.CallContext;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code readTimeout}, {@code idleTimeout} and {@code keepAlive}, in docs/limits.md. */
class ConnectionsTest extends Fixture {
  private static final Duration BRIEF = Duration.ofMillis(100);

  /** Long enough for a busy machine to answer a ping. */
  private static final Duration KEEP_ALIVE = Duration.ofMillis(400);

  private static final List<Transport> TWO_WAY =
      List.of(Transport.TCP, Transport.SPLAT, Transport.WEBSOCKET);

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"IN_PROCESS", "STDIO"})
  void aServerGivesUpOnHalfARequest(Transport transport) throws IOException {
    ShopClient client = connectByTap(transport, serving().readTimeout(BRIEF), RpcChannel.builder());
    tap.up.set(2_000);
    CompletableFuture<String> call =
        client.withTimeout(Duration.ofSeconds(5)).async().repeat("x".repeat(10_000), 1);
    assertThat(Await.failure(call).code()).isNotEqualTo(RpcException.DEADLINE_EXCEEDED);
    Await.until(() -> Internals.memory(server) == 0);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"IN_PROCESS", "STDIO"})
  void aClientGivesUpOnHalfAnAnswer(Transport transport) throws IOException {
    ShopClient client = connectByTap(transport, serving(), RpcChannel.builder().readTimeout(BRIEF));
    tap.down.set(2_000);
    assertThat(Await.failure(client.async().repeat("x", 10_000)))
        .hasMessageContaining("readTimeout");
  }

  @Test
  void aClientGivesUpOnHalfTheHeadOfAnHttpAnswer() throws IOException {
    ShopClient client =
        connectByTap(Transport.HTTP, serving(), RpcChannel.builder().readTimeout(BRIEF));
    tap.down.set(20);
    assertThat(Await.failure(client.withTimeout(Duration.ofSeconds(3)).async().ping()))
        .hasMessageContaining("readTimeout");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'jsonrpc':'2.0','params':'",
        "POST / HTTP/1.1\r\nX-Long: ",
        "Content-Length: 99999\r\n\r\n"
      })
  void aTrickleDoesNotPutOffTheReadTimeout(String start) throws IOException {
    Line line = line(serving().readTimeout(BRIEF));
    line.socket.getOutputStream().write(Line.json(start).getBytes(UTF_8));
    // Await gives up before this can reach any limit on size.
    Await.until(() -> catchThrowable(() -> line.socket.getOutputStream().write('x')) != null);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  @Tag("extended")
  void aServerDropsAClientThatLeavesAnAnswerUnread(Transport transport) throws IOException {
    ShopClient client =
        connectByTap(transport, serving().readTimeout(BRIEF.multipliedBy(2)), RpcChannel.builder());
    tap.down.set(2_000);
    CompletableFuture<String> call = client.async().repeat("x", 12_000_000);
    Await.until(() -> tap.down.get() == 0);
    Await.until(() -> Internals.memory(server) == 0);
    tap.thaw();
    assertThat(Await.failure(call).code()).isEqualTo(RpcException.UNAVAILABLE);
  }

  /** Waits until several of the server's idle time-outs have passed, as other connections show. */
  private void outlast(int idleTimeouts) throws IOException {
    for (int i = 0; i < idleTimeouts; i++) {
      Line idle = line();
      idle.call("ping", "[]");
      assertThat(idle.read()).contains("$/closing");
      idle.close();
    }
  }

  @Test
  @Tag("extended")
  void whatIsQuietButInUseOutlastsEveryTimeout() throws IOException {
    server =
        resources.start(
            shop.server()
                .idleTimeout(KEEP_ALIVE)
                .readTimeout(KEEP_ALIVE)
                .keepAlive(KEEP_ALIVE)
                .add(
                    WATCH,
                    args ->
                        (Flow.Publisher<String>)
                            subscriber ->
                                shop.gate("gate")
                                    .thenAccept(
                                        item ->
                                            RpcStreams.publisher(List.of(item))
                                                .subscribe(subscriber)))
                .add(JOIN, args -> callers.add(CallContext.current().caller())));
    Supplier<ChannelBuilder> hasty =
        () ->
            RpcChannel.builder()
                .idleTimeout(KEEP_ALIVE)
                .readTimeout(KEEP_ALIVE)
                .keepAlive(KEEP_ALIVE);
    List<CompletableFuture<String>> calls = new ArrayList<>();
    List<Sink<String>> streams = new ArrayList<>();
    List<Flow.Publisher<Integer>> unsubscribed = new ArrayList<>();
    calls.add(
        new ShopClient(resources.add(Transport.HTTP.connect(server, hasty.get()))).later("gate"));
    for (Transport transport : TWO_WAY) {
      calls.add(
          new ShopClient(resources.add(transport.connect(server, hasty.get()))).later("gate"));
      unsubscribed.add(
          new ShopClient(resources.add(transport.connect(server, hasty.get()))).count(2, -1));
      channel = resources.add(transport.connect(server, hasty.get()));
      streams.add(Sink.of(watch()));
      channel = resources.add(transport.connect(server, hasty.get().add(new ShopDispatcher(shop))));
      join();
    }
    outlast(3);
    shop.gate("gate").complete("late");
    calls.forEach(call -> assertThat(result(call)).isEqualTo("late"));
    streams.forEach(stream -> assertThat(stream.all()).containsExactly("late"));
    unsubscribed.forEach(stream -> assertThat(Sink.of(stream).all()).containsExactly(0, 1));
    assertThat(callers)
        .hasSize(3)
        .allSatisfy(caller -> assertThat(new ShopClient(caller).add(1, 2)).isEqualTo(3));
  }

  @ParameterizedTest
  @CsvSource({
    "SPLAT, true",
    "SPLAT, false",
    "WEBSOCKET, true",
    "WEBSOCKET, false",
    "HTTP, true",
    "HTTP, false"
  })
  void eitherEndClosesADisusedConnectionAndTheNextCallOpensAnother(
      Transport transport, boolean byServer) throws IOException {
    ShopClient client =
        connectByTap(
            transport,
            byServer ? serving().idleTimeout(BRIEF) : serving(),
            byServer ? RpcChannel.builder() : RpcChannel.builder().idleTimeout(BRIEF));
    client.appended();
    Await.until(() -> tap.ended.get() > 0);
    assertThat(client.appended()).isEmpty();
    assertThat(tap.accepted).hasValueGreaterThan(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET"})
  @Tag("extended")
  void keepAliveEndsAFrozenStreamAtBothEnds(Transport transport) throws IOException {
    Duration keepAlive = BRIEF.multipliedBy(2);
    connectByTap(
        transport, serving().keepAlive(keepAlive), RpcChannel.builder().keepAlive(keepAlive));
    RpcChannel caller = join();
    Sink<String> stream = Sink.of(watch());
    source.awaitDemand();
    tap.freeze();
    assertThat(Await.failure(stream.end).code()).isEqualTo(RpcException.UNAVAILABLE);
    source.awaitCancel();
    result(caller.closed());
  }

  @Tag("extended")
  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET"})
  void keepAliveSparesAServerThatIsSlowlyTakingARequest(Transport transport) throws IOException {
    assertThat(result(slowly(transport).async().repeat("x".repeat(1_500_000), 0))).isEmpty();
  }

  @Tag("extended")
  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET"})
  void keepAliveSparesAClientThatIsSlowlyTakingAnAnswer(Transport transport) throws IOException {
    ShopClient client = slowly(transport);
    join();
    assertThat(result(client.async().repeat("x", 1_500_000))).hasSize(1_500_000);
    client.ping();
    assertThat(tap.accepted).hasValue(1);
  }

  private ShopClient slowly(Transport transport) throws IOException {
    ShopClient client =
        connectByTap(
            transport, serving().keepAlive(KEEP_ALIVE), RpcChannel.builder().keepAlive(KEEP_ALIVE));
    client.ping();
    tap.pauseMillis = 20;
    return client;
  }

  @Test
  @Tag("extended")
  void aForeignServerThatRefusesPingsIsAlive() throws IOException {
    FakeServer fake = resources.add(new FakeServer());
    CompletableFuture<Integer> call =
        new ShopClient(
                resources.add(
                    Transport.TCP.connect(fake.port(), RpcChannel.builder().keepAlive(KEEP_ALIVE))))
            .async()
            .add(1, 2);
    Line line = resources.add(fake.accept());
    JsonElement id = parse(line.read()).get("id");
    for (int i = 0; i < 2; i++) {
      JsonObject ping = parse(line.read());
      assertThat(ping.get("method").getAsString()).isEqualTo("$/ping");
      line.send("{'id':" + ping.get("id") + ",'error':{'code':-32601,'message':'unknown'}}");
    }
    line.send("{'id':" + id + ",'result':3}");
    assertThat(result(call)).isEqualTo(3);
  }
}
