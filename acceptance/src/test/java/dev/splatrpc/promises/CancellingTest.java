package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.splatrpc.CallContext;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcFunction;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** "Cancelling", in docs/operating.md. */
class CancellingTest extends Fixture {
  private static final Signature<String> WORK = Signature.named("work").returning(Codecs.STRING);

  private final CompletableFuture<CallContext> context = new CompletableFuture<>();

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP", "IN_PROCESS"})
  void aCancelReachesAllThatTheHandlerStarted(Transport transport) {
    assertReachesEverything(transport, RpcChannel.builder(), call -> call.cancel(true));
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP", "IN_PROCESS"})
  void aDeadlineReachesAllThatTheHandlerStarted(Transport transport) {
    ManualClock clock = new ManualClock();
    assertReachesEverything(
        transport,
        Internals.withClock(RpcChannel.builder(), clock),
        call -> clock.advance(Duration.ofSeconds(30)));
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP", "IN_PROCESS"})
  void closingTheChannelReachesAllThatTheHandlerStarted(Transport transport) {
    assertReachesEverything(transport, RpcChannel.builder(), call -> channel.close());
  }

  private void assertReachesEverything(
      Transport transport, ChannelBuilder builder, Consumer<CompletableFuture<String>> stop) {
    ShopClient backend = connect(Transport.SPLAT);
    RpcChannel toBackend = channel;
    CountDownLatch release = new CountDownLatch(1);
    CompletableFuture<String> returned = new CompletableFuture<>();
    CompletableFuture<Boolean> undisturbed = new CompletableFuture<>();
    RpcFunction work =
        args -> {
          CallContext.current()
              .onCancel(
                  () -> {
                    throw new IllegalStateException("the first action fails");
                  });
          CallContext.current().onCancel(() -> shop.gate("action").complete("ran"));
          backend.later("nested");
          Sink.of(Packer.of(toBackend, WATCH).call());
          context.complete(CallContext.current());
          undisturbed.complete(catchThrowable(release::await) == null && !Thread.interrupted());
          return returned;
        };
    connect(transport, RpcServer.builder().add(WORK, work), builder);
    resources.<AutoCloseable>add(release::countDown);
    CompletableFuture<String> call = Packer.of(channel, WORK).callAsync();
    assertThat(result(context).isCancelled()).isFalse();
    shop.awaitCall("nested");
    source.awaitDemand();
    stop.accept(call);
    Await.until(result(context)::isCancelled);
    assertThat(result(shop.gate("action"))).isEqualTo("ran");
    Await.until(shop.gate("nested")::isCancelled);
    source.awaitCancel();
    release.countDown();
    assertThat(result(undisturbed)).isTrue();
    assertThat(returned).isNotDone();
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET"})
  void aQueuedCallThatIsCancelledNeverStarts(Transport transport) {
    ShopClient client =
        connect(transport, serving().limit(Limit.WORKER_THREADS, 1), RpcChannel.builder());
    client.async().block("gate");
    shop.awaitCall("gate");
    CompletableFuture<Integer> queued = client.async().add(1, 2);
    channel.call("rpc.health", List.of(), Map.of());
    queued.cancel(true);
    channel.call("rpc.health", List.of(), Map.of());
    shop.gate("gate").complete("");
    client.ping();
    assertThat(shop.calls).hasValue(0);
  }

  @Test
  void aDerivedFutureDoesNotPassACancelOn() {
    ShopClient client = connect(Transport.SPLAT);
    CompletableFuture<String> call = client.later("gate");
    shop.awaitCall("gate");
    call.thenApply(String::length).cancel(true);
    client.ping();
    shop.gate("gate").complete("done");
    assertThat(result(call)).isEqualTo("done");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClientThatSimplyClosesLeavesItsCallToItsDeadline(boolean http) throws IOException {
    ManualClock clock = new ManualClock();
    Line line =
        line(
            Internals.withClock(serving(), clock)
                .add(
                    WORK,
                    args -> {
                      context.complete(CallContext.current());
                      return shop.gate("gate");
                    }));
    String call = request(1, "work", "[]");
    line.send(
        http
            ? "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
                + (call.length() + 1)
                + "\r\n\r\n"
                + call
            : call);
    shop.awaitCall("gate");
    line.close();
    for (int i = 0; i < 10; i++) {
      line().call("ping", "[]");
    }
    assertThat(result(context).isCancelled()).isFalse();
    clock.advance(Duration.ofSeconds(30));
    Await.until(result(context)::isCancelled);
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLAT", "WEBSOCKET"})
  void onOtherSocketsALostClientCancelsItsCall(Transport transport) throws IOException {
    connectByTap(transport, serving(), RpcChannel.builder()).later("gate");
    shop.awaitCall("gate");
    tap.cut();
    Await.until(shop.gate("gate")::isCancelled);
  }

  @Test
  void aStreamWhoseAnswerCrossesACancelIsFreed() throws IOException {
    ShopClient client =
        connectByTap(
            Transport.SPLAT,
            serving().limit(Limit.OPEN_STREAMS, 1).limit(Limit.WORKER_THREADS, 1),
            RpcChannel.builder());
    client.ping();
    tap.down.set(0);
    CompletableFuture<Flow.Publisher<String>> call = Packer.of(channel, WATCH).callAsync();
    client.later("after");
    shop.awaitCall("after");
    assertThat(call.cancel(true)).isTrue();
    tap.thaw();
    assertThat(Sink.of(client.count(2, -1)).all()).containsExactly(0, 1);
  }
}
