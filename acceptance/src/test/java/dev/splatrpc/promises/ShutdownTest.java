package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** "Shutting down", in docs/operating.md, and "Restarts", in docs/scaling-out.md. */
class ShutdownTest extends Fixture {
  private ShopClient connect(Transport transport, ServerBuilder builder, Duration timeout) {
    server = resources.add(builder.listen(0).shutdownTimeout(timeout).start());
    ChannelBuilder once = RpcChannel.builder().retries(0);
    channel =
        resources.add(
            transport.connect(
                server, transport.isTwoWay() ? once.add(new ShopDispatcher(shop)) : once));
    return new ShopClient(channel);
  }

  private void closeUntilRefused(ShopClient client) {
    CompletableFuture.runAsync(server::close);
    Await.until(() -> catchThrowable(client::ping) != null);
  }

  @Test
  @Tag("extended")
  void duringTheDelayOldAndNewConnectionsAreServed() throws IOException {
    Line old = line(serving().shutdownDelay(Duration.ofSeconds(4)));
    old.call("ping", "[]");
    CompletableFuture.runAsync(server::close);
    Await.until(() -> old.call("rpc.health", "[]").toString().contains("draining"));
    assertThat(old.call("add", "[1,2]").has("result")).isTrue();
    for (Transport transport : Transport.values()) {
      ShopClient client =
          new ShopClient(resources.add(transport.connect(server, RpcChannel.builder().retries(0))));
      assertThat(client.add(1, 2)).isEqualTo(3);
      if (transport.isTwoWay()) {
        assertThat(Sink.of(client.count(2, -1)).all()).containsExactly(0, 1);
      }
    }
    assertThat(old.read()).contains("$/closing");
    result(server.closed());
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "IN_PROCESS"})
  void anOpenStreamFlowsOnAndHoldsUpTheShutdownUntilItEnds(Transport transport) {
    ShopClient client = connect(transport, serving(), Duration.ofSeconds(40));
    Sink<String> stream = Sink.of(watch());
    closeUntilRefused(client);
    for (int i = 1; i <= 3; i++) {
      source.emit("item");
      stream.awaitItems(i);
    }
    assertThat(server.closed()).isNotDone();
    source.complete();
    assertThat(stream.all()).hasSize(3);
    result(server.closed());
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "IN_PROCESS"})
  void theTimeoutEndsStreamsAndCallsAtBothEnds(Transport transport) {
    ShopClient client = connect(transport, serving(), Duration.ofMillis(50));
    Sink<String> stream = Sink.of(watch());
    CompletableFuture<String> call = client.async().block("gate");
    shop.awaitCall("gate");
    source.awaitDemand();
    server.close();
    assertThat(Await.failure(stream.end).code())
        .isIn(RpcException.UNAVAILABLE, RpcException.CANCELLED);
    assertThat(Await.failure(call).delivery()).isNotEqualTo(RpcException.Delivery.NOT_SENT);
    source.awaitCancel();
    Await.until(shop.gate("gate")::isCancelled);
  }

  @Test
  void aHandlerThatIgnoresTheCancelDoesNotHoldUpTheClose() {
    connect(
        Transport.HTTP,
        RpcServer.builder().fallback((method, args, kwargs) -> shop.gate("deaf").join()),
        Duration.ofMillis(50));
    resources.<AutoCloseable>add(() -> shop.gate("deaf").complete(""));
    CompletableFuture<Object> call = channel.callAsync("work", List.of(), Map.of());
    shop.awaitCall("deaf");
    result(CompletableFuture.runAsync(server::close));
    assertThat(Await.failure(call).delivery()).isNotEqualTo(RpcException.Delivery.NOT_SENT);
  }

  @Test
  void aCallUnderWayMayStillReadItsArgumentAndCallBack() {
    ShopClient client = connect(Transport.SPLAT, serving(), Duration.ofSeconds(40));
    RpcChannel caller = join();
    CompletableFuture<String> call = upload(RpcStreams.publisher(List.of("a", "b")));
    result(uploaded);
    closeUntilRefused(client);
    assertThat(Sink.of(result(uploaded)).all()).containsExactly("a", "b");
    assertThat(new ShopClient(caller).add(1, 2)).isEqualTo(3);
    shop.gate("upload").complete("done");
    assertThat(result(call)).isEqualTo("done");
    // A kept channel is no reason to wait.
    result(server.closed());
    result(caller.closed());
  }

  @Test
  void whatWasQueuedIsFinishedAndWhatIsNewIsRefused() throws IOException {
    server = resources.add(serving().limit(Limit.WORKER_THREADS, 1).listen(0).start());
    Line line = line();
    line.send(request(7, "block", "['gate']"));
    shop.awaitCall("gate");
    line.send(request(8, "sum", "[1,2]"));
    line.send(notification("append", "[5]"));
    line.call("$/ping", "[]");
    CompletableFuture.runAsync(server::close);
    Await.until(
        () -> {
          try (Line probe = new Line(server.port())) {
            return !String.valueOf(probe.ask(request(1, "$/ping", "[]"))).contains("result");
          }
        });
    assertThat(line.call("add", "[1,2]").toString()).contains("-32050", "draining");
    shop.gate("gate").complete("done");
    assertThat(line.read() + line.read()).contains("done", Line.json("'id':8,'result':3"));
    assertThat(line.read()).contains("$/closing");
    line.close();
    result(server.closed());
    assertThat(shop.appended()).containsExactly(5);
    assertThat(shop.calls).hasValue(0);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  void anAnswerThatIsStillLeavingIsNotCutOff(Transport transport) throws IOException {
    server = resources.add(serving().listen(0).start());
    tap = resources.add(new Tap(server.port()));
    tap.down.set(2_000);
    CompletableFuture<String> call =
        new ShopClient(resources.add(transport.connect(tap.port(), RpcChannel.builder())))
            .async()
            .repeat("x", 6_000_000);
    Await.until(() -> tap.down.get() == 0);
    closeUntilRefused(
        new ShopClient(
            resources.add(Transport.SPLAT.connect(server, RpcChannel.builder().retries(0)))));
    tap.thaw();
    assertThat(result(call).length()).isEqualTo(6_000_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'jsonrpc':'2.0','method':'$/closing'}",
        "{'id':1,'error':{'code':-32050,'message':'bye','data':{'reason':'draining'}}}"
      })
  void aCallThatWasNeverStartedGoesToAnotherServer(String notice) throws IOException {
    FakeServer leaving = resources.add(new FakeServer());
    Directory directory = new Directory(leaving.port());
    CompletableFuture<Integer> call =
        new ShopClient(resources.add(RpcChannel.builder().connect("tcp://localhost", directory)))
            .async()
            .add(1, 2);
    try (Line line = leaving.accept()) {
      assertThat(line.read()).contains("add");
      directory.list(leaving.port(), resources.start(serving()).port());
      leaving.close();
      line.send(notice);
    }
    assertThat(result(call)).isEqualTo(3);
    assertThat(shop.calls).hasValue(1);
  }
}
