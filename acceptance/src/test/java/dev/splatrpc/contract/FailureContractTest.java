package dev.splatrpc.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import dev.splatrpc.Fallback;
import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Logs;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.Shop;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.Transport;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FailureContractTest extends OverEachTransport {
  @Test
  void anErrorIsTheSameHoweverItIsRaised() {
    ShopClient client = connect();
    for (String how : List.of("throw", "future", "callback")) {
      RpcException error = Await.failure(client.fail(how));
      assertThat(List.of(error.code(), error.getMessage(), error.data()))
          .containsExactly(42, "no", Map.of("why", List.of("because")));
    }
  }

  @Test
  void aDeclaredErrorArrivesAsItsOwnType() {
    ShopClient client = connect();
    Shop.SoldOut error = catchThrowableOfType(Shop.SoldOut.class, () -> client.buy(5));
    assertThat(error).hasMessage("only 3 left");
    assertThat(error.left).isEqualTo(3);
    assertThatThrownBy(client.async().buy(5)::get).hasCauseInstanceOf(Shop.SoldOut.class);
    assertThatThrownBy(client.fail("typed")::get)
        .cause()
        .isInstanceOf(Shop.SoldOut.class)
        .hasMessage("none left");
  }

  @Test
  void anUnexpectedExceptionIsLoggedAndNotSent() {
    Logs logs = resources.add(new Logs("dev.splatrpc"));
    RpcException error =
        Await.failure(
            connect(shop.server(), RpcChannel.builder().bearer("s3cret")).fail("an argument"));
    assertThat(error.code()).isEqualTo(-32603);
    assertThat(error).hasMessage("Internal error");
    assertThat(error.data()).isNull();
    assertThat(logs.take())
        .contains("'fail'", "a private detail")
        .doesNotContain("s3cret", "an argument");
  }

  @Test
  void aBadCallHarmsNoOther() {
    ShopClient client = connect();
    CompletableFuture<String> pending = client.later("gate");
    assertThat(Await.failure(() -> channel.call("nope", List.of(), Map.of())).code())
        .isEqualTo(-32601);
    RpcException invalid =
        Await.failure(
            () ->
                channel.call(
                    "echo", List.of(List.of(Map.of("price", 1), Map.of("price", 1.5))), Map.of()));
    assertThat(invalid.code()).isEqualTo(-32602);
    assertThat(invalid.data()).isEqualTo(Map.of("reason", "invalid", "path", "items[1].price"));
    assertThat(Await.failure(() -> client.divide(0)).code()).isEqualTo(-32603);
    assertThat(Await.failure(() -> client.any(new Object())))
        .hasMessageContaining("no codec knows a java.lang.Object");
    List<Object> cycle = new ArrayList<>();
    cycle.add(cycle);
    assertThat(Await.failure(() -> client.any(cycle))).hasMessageContaining("Limit.DEPTH");
    shop.gate("gate").complete("fine");
    assertThat(pending.join()).isEqualTo("fine");
    assertNothingIsLeft();
  }

  @Test
  void aMessagePastTheServersLimitsCostsOneCall() {
    ShopClient client =
        connect(
            shop.server()
                .limit(Limit.MESSAGE_BYTES, 20_000)
                .limit(Limit.DEPTH, 5)
                .limit(Limit.NUMBER_LENGTH, 30),
            RpcChannel.builder());
    CompletableFuture<String> pending = client.later("gate");
    assertPast(Limit.MESSAGE_BYTES, () -> client.repeat("x".repeat(300_000), 0));
    assertPast(Limit.MESSAGE_BYTES, () -> client.repeat("x", 300_000));
    assertPast(Limit.DEPTH, () -> client.any(List.of(List.of(List.of(List.of(List.of(1)))))));
    assertPast(Limit.NUMBER_LENGTH, () -> client.any(BigInteger.TEN.pow(40)));
    assertPast(Limit.NUMBER_EXPONENT, () -> client.any(new BigDecimal("1e999999999")));
    shop.gate("gate").complete("fine");
    assertThat(pending.join()).isEqualTo("fine");
    assertNothingIsLeft();
  }

  @Test
  void aMessagePastTheClientsLimitCostsOneCall() {
    ShopClient client =
        connect(shop.server(), RpcChannel.builder().limit(Limit.MESSAGE_BYTES, 20_000));
    assertThat(
            assertPast(Limit.MESSAGE_BYTES, () -> client.repeat("x".repeat(30_000), 0)).delivery())
        .isEqualTo(RpcException.Delivery.NOT_SENT);
    assertPast(Limit.MESSAGE_BYTES, () -> client.repeat("x", 300_000));
    assertThat(client.add(1, 2)).isEqualTo(3);
  }

  @Test
  void aBatchPastTheServersLimitFailsWhole() {
    ShopClient client = connect(shop.server().limit(Limit.BATCH_CALLS, 2), RpcChannel.builder());
    RpcBatch batch = channel.newBatch();
    List<CompletableFuture<Integer>> calls =
        IntStream.range(0, 3).mapToObj(i -> client.async(batch).add(i, i)).toList();
    batch.send();
    calls.forEach(
        call -> assertThat(Await.failure(call)).hasMessageContaining("Limit.BATCH_CALLS"));
    assertThat(shop.calls).hasValue(0);
  }

  private static RpcException assertPast(Limit limit, Runnable call) {
    RpcException error = Await.failure(call);
    assertThat(error).hasMessageContaining("limit(Limit." + limit);
    assertThat(error.code()).isEqualTo(-32054);
    return error;
  }

  @Test
  void overloadIsAnsweredPromptlyAndPasses() {
    ShopClient client =
        connect(
            shop.server().limit(Limit.WORKER_THREADS, 1).limit(Limit.QUEUED_CALLS, 0),
            RpcChannel.builder());
    CompletableFuture<String> first = client.async().block("gate");
    shop.awaitCall("gate");
    assertThat(Await.failure(client.async().block("gate")).code()).isEqualTo(-32050);
    assertThat(Await.failure(client.async().block("gate")))
        .hasMessageContaining("Limit.QUEUED_CALLS");
    shop.gate("gate").complete("done");
    assertThat(first.join()).isEqualTo("done");
    IntStream.range(0, 50).forEach(i -> assertThat(client.add(i, 1)).isEqualTo(i + 1));
  }

  @Test
  void cancellingReachesTheHandler() {
    ShopClient client = connect();
    List<CompletableFuture<String>> calls =
        List.of(client.later("async"), client.async().block("blocking"));
    shop.awaitCall("async");
    shop.awaitCall("blocking");
    calls.forEach(call -> call.cancel(true));
    Await.until(() -> shop.gate("async").isCancelled() && shop.gate("blocking").isCancelled());
    assertNothingIsLeft();
  }

  @Test
  void anInterruptCancels() throws InterruptedException {
    ShopClient client = connect();
    CompletableFuture<List<Object>> outcome = new CompletableFuture<>();
    Thread caller =
        new Thread(
            () ->
                outcome.complete(
                    List.of(
                        Await.failure(() -> client.block("gate")).code(), Thread.interrupted())));
    caller.start();
    shop.awaitCall("gate");
    caller.interrupt();
    caller.join();
    assertThat(outcome.join()).containsExactly(-32800, true);
    Await.until(shop.gate("gate")::isCancelled);
  }

  @Test
  void theDefaultDeadlineFiresAndReachesTheHandler() {
    ManualClock clock = new ManualClock();
    ShopClient client = connect(shop.server(), Internals.withClock(RpcChannel.builder(), clock));
    CompletableFuture<String> call = client.later("gate");
    shop.awaitCall("gate");
    clock.advance(Duration.ofSeconds(29));
    assertThat(Internals.isIdle(channel)).isFalse();
    clock.advance(Duration.ofSeconds(1));
    RpcException error = Await.failure(call);
    assertThat(error.code()).isEqualTo(-32051);
    assertThat(error.delivery()).isEqualTo(RpcException.Delivery.OUTCOME_UNKNOWN);
    Await.until(shop.gate("gate")::isCancelled);
    assertNothingIsLeft();
    assertThat(clock.hasTimers()).isFalse();
  }

  @Test
  void expiredWorkIsNotStarted() {
    ManualClock clock = new ManualClock();
    BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
    ShopClient client =
        connect(
            Internals.withClock(shop.server().executor(queue::add), clock), RpcChannel.builder());
    CompletableFuture<Integer> call = client.withTimeout(Duration.ofSeconds(15)).async().add(1, 2);
    Await.until(() -> !queue.isEmpty());
    clock.advance(Duration.ofSeconds(15));
    assertThat(Await.failure(call)).hasMessageContaining("The deadline passed");
    queue.remove().run();
    assertThat(shop.calls).hasValue(0);
  }

  @Test
  void deadlinesAndCancellingTravelOnThroughAnAsyncHop() {
    ShopClient backend = connect();
    RpcChannel toBackend = channel;
    Fallback forward =
        (method, args, kwargs) ->
            CompletableFuture.supplyAsync(
                    () -> toBackend.callAsync(method, args, kwargs),
                    CallContext.current().propagate(ForkJoinPool.commonPool()))
                .thenCompose(call -> call);
    ShopClient client =
        connect(
            RpcServer.builder().fallback(forward),
            RpcChannel.builder().timeout(Duration.ofSeconds(90)));
    assertThat(Integer.parseInt(client.context().get("seconds"))).isBetween(80, 90);
    assertThat(Integer.parseInt(backend.context().get("seconds"))).isBetween(20, 30);
    CompletableFuture<String> call = client.later("gate");
    shop.awaitCall("gate");
    call.cancel(true);
    Await.until(shop.gate("gate")::isCancelled);
  }

  @Test
  void closingTheServerLetsACallFinish() {
    ShopClient client = connect();
    CompletableFuture<String> call = client.later("gate");
    shop.awaitCall("gate");
    CompletableFuture<Void> closing = CompletableFuture.runAsync(server::close);
    Await.until(
        () -> channel.call("rpc.health", List.of(), Map.of()).equals(Map.of("status", "draining")));
    assertThat(closing).isNotDone();
    shop.gate("gate").complete("finished");
    assertThat(call.join()).isEqualTo("finished");
    closing.join();
    if (transport == Transport.STDIO) {
      // A pipe gets no $/closing, so a call that is written before its end is read is in doubt.
      Await.until(channel.closed()::isDone);
    }
    RpcException late = Await.failure(client::ping);
    assertThat(late.code()).isEqualTo(RpcException.UNAVAILABLE);
    assertThat(late.delivery()).isEqualTo(RpcException.Delivery.NOT_SENT);
  }

  @Test
  void closingTheChannelEndsItsCalls() {
    ShopClient client = connect();
    CompletableFuture<String> call = client.later("gate");
    shop.awaitCall("gate");
    client.async().append(1);
    channel.close();
    assertThat(Await.failure(call)).hasMessage("The channel is closed (outcome unknown)");
    assertThat(Await.failure(client::ping)).hasMessage("The channel is closed (not sent)");
    Await.until(() -> shop.gate("gate").isCancelled() && shop.appended().equals(List.of(1)));
  }

  @Test
  void notificationsThatWereWrittenArriveThoughCancelsAreAnsweredAfterTheClose() {
    assumeTrue(transport.isTwoWay());
    ShopClient client = connect();
    IntStream.range(0, 20).forEach(i -> client.later("gate" + i));
    shop.awaitCall("gate19");
    List<CompletableFuture<Void>> sent =
        IntStream.range(0, 3_000).mapToObj(client.async()::append).toList();
    channel.close();
    long written =
        sent.stream().filter(each -> each.handle((done, error) -> error == null).join()).count();
    assertThat(written).isPositive();
    Await.until(() -> shop.appended().size() >= written);
  }

  @Test
  void credentialsAndPermissionsAreCheckedBeforeArguments() {
    Signature<String> erase =
        Signature.named("erase")
            .param("id", Codecs.INT)
            .permission("admin")
            .returning(Codecs.STRING);
    Authenticator any =
        Authenticator.bearer(Map.of("t0ken", "root"))
            .or(Authenticator.basic(Map.of("guest", "pä:ss")))
            .or(Authenticator.sharedSecret("shh"));
    ShopClient nobody =
        connect(
            RpcServer.builder()
                .add(
                    new ShopDispatcher(shop)
                        .only("add", "ping", "context")
                        .guardedBy(call -> call.metadata().containsKey("may"), "add"))
                .add(erase, args -> "erased")
                .authenticator(any)
                .authorizer(
                    (call, permission) -> call.identity().orElseThrow().getName().equals("root")),
            RpcChannel.builder().bearer("wrong"));
    assertThat(Await.failure(nobody::ping).code()).isEqualTo(-32052);
    assertThat(Await.failure(() -> channel.call("rpc.discover", List.of(), Map.of())).code())
        .isEqualTo(-32052);
    RpcChannel root =
        resources.add(transport.connect(server, RpcChannel.builder().bearer("t0ken")));
    RpcChannel guest =
        resources.add(transport.connect(server, RpcChannel.builder().basic("guest", "pä:ss")));
    RpcChannel secret =
        resources.add(transport.connect(server, RpcChannel.builder().sharedSecret("shh")));
    assertThat(new ShopClient(secret).context()).containsEntry("identity", "shared-secret");
    assertThat(root.call("erase", List.of(1), Map.of())).isEqualTo("erased");
    RpcBatch batch = guest.newBatch();
    CompletableFuture<Object> forbidden =
        guest.in(batch).callAsync("erase", List.of("not even a number"), Map.of());
    CompletableFuture<Void> allowed = new ShopClient(guest).async(batch).ping();
    batch.send();
    assertThat(Await.failure(forbidden).code()).isEqualTo(-32053);
    allowed.join();
    assertThat(Await.failure(() -> new ShopClient(guest).add(1, 2)).code()).isEqualTo(-32053);
    assertThat(new ShopClient(guest).withMetadata("may", "1").add(1, 2)).isEqualTo(3);
    assertThat(Await.failure(() -> new ShopClient(root).sum()).code()).isEqualTo(-32601);
    assertThat(guest.call("rpc.discover", List.of(), Map.of()).toString())
        .contains("name=ping")
        .doesNotContain("name=add", "erase", "Item");
    assertThat(root.call("system.listMethods", List.of(), Map.of()).toString())
        .contains("erase")
        .doesNotContain("sum");
  }
}
