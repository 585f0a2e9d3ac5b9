package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.CallContext;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** "Calls back", in docs/streams.md. */
class CallsBackTest extends Fixture {
  private final SimpleShop local = new SimpleShop();

  private ChannelBuilder member() {
    return RpcChannel.builder().add(new ShopDispatcher(local));
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET"})
  void aClientThatReconnectsIsANewCaller(Transport transport) throws IOException {
    ShopClient client = connectByTap(transport, serving(), member());
    RpcChannel old = join();
    assertThat(join()).isSameAs(old);
    CompletableFuture<String> pending = new ShopClient(old).later("gate");
    local.awaitCall("gate");
    tap.cut();
    result(old.closed());
    assertThat(Await.failure(pending).delivery()).isEqualTo(RpcException.Delivery.OUTCOME_UNKNOWN);
    Await.until(local.gate("gate")::isCancelled);
    client.appended();
    assertThat(new ShopClient(join()).add(1, 2)).isEqualTo(3);
    assertThat(Await.failure(new ShopClient(old)::appended).delivery())
        .isEqualTo(RpcException.Delivery.NOT_SENT);
    assertThat(channel.closed()).isNotDone();
  }

  @Test
  void aKeptChannelOwesNothingToTheCallThatGaveIt() {
    ManualClock clock = new ManualClock();
    connect(
        Transport.SPLAT,
        Internals.withClock(
            serving()
                .fallback(
                    (method, args, kwargs) -> {
                      callers.add(CallContext.current().caller());
                      return shop.gate("gate");
                    }),
            clock),
        member());
    CompletableFuture<Object> call =
        channel.withTimeout(TIMEOUT).callAsync("enter", List.of(), Map.of());
    shop.awaitCall("gate");
    clock.advance(Duration.ofHours(1));
    assertThat(Await.failure(call).code()).isEqualTo(RpcException.DEADLINE_EXCEEDED);
    assertThat(new ShopClient(callers.get(0)).add(1, 2)).isEqualTo(3);
  }

  @Test
  void aCancelComesBackToTheClientsOwnHandler() {
    connect(
        Transport.SPLAT,
        RpcServer.builder()
            .fallback(
                (method, args, kwargs) ->
                    CallContext.current().caller().call(method, args, kwargs)),
        member());
    CompletableFuture<String> call = new ShopClient(channel).later("gate");
    local.awaitCall("gate");
    call.cancel(true);
    Await.until(local.gate("gate")::isCancelled);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "IN_PROCESS", "STDIO"})
  void streamsInBothDirectionsDoNotMixTheirTokens(Transport transport) {
    ShopClient client = connect(transport, serving(), member());
    ShopClient back = new ShopClient(join());
    Flow.Publisher<Integer> down = client.count(3, -1);
    Flow.Publisher<Integer> up = back.count(5, -1);
    assertThat(back.total(RpcStreams.publisher(List.of(10, 20)))).isEqualTo(30);
    assertThat(Sink.of(up).all()).containsExactly(0, 1, 2, 3, 4);
    assertThat(Sink.of(down).all()).containsExactly(0, 1, 2);
    assertThat(back.askBack(1, 2)).isEqualTo(3);
    assertThat(shop.calls).hasValue(1);
  }

  @Test
  void aClientThatServesNothingSaysSo() {
    connect(Transport.SPLAT);
    assertThat(Await.failure(new ShopClient(join())::ping).code())
        .isEqualTo(RpcException.METHOD_NOT_FOUND);
  }

  @Test
  void aClientEnforcesItsOwnLimitsOnCallsBack() {
    connect(
        Transport.SPLAT,
        serving(),
        member().limit(Limit.CALLS_IN_FLIGHT, 1).limit(Limit.MESSAGE_BYTES, 20_000));
    ShopClient back = new ShopClient(join());
    assertThat(Await.failure(() -> back.repeat("x".repeat(30_000), 0)).code())
        .isEqualTo(RpcException.LIMIT_EXCEEDED);
    back.later("gate");
    assertOverloaded(Await.failure(back::ping), Limit.CALLS_IN_FLIGHT);
  }

  @Test
  void oneCallerThatNeverAnswersDoesNotStopCallsToAnother() {
    connect(Transport.SPLAT, serving().limit(Limit.CALLS_IN_FLIGHT, 2), member());
    ShopClient stuck = new ShopClient(join());
    stuck.later("a");
    stuck.later("b");
    channel = resources.add(Transport.SPLAT.connect(server, member()));
    assertThat(new ShopClient(join()).add(1, 2)).isEqualTo(3);
  }

  @Test
  void aCallerThatSimplyClosesIsClosed() throws IOException {
    Line line = line(serving());
    line.call("join", "[]");
    CompletableFuture<Void> pending = new ShopClient(callers.get(0)).async().ping();
    line.read();
    line.close();
    result(callers.get(0).closed());
    assertThat(Await.failure(pending).code()).isEqualTo(RpcException.UNAVAILABLE);
  }
}
