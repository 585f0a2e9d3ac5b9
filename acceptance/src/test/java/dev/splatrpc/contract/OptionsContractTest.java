package dev.splatrpc.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.CallContext;
import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.ShopClient;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

class OptionsContractTest extends OverEachTransport {
  @Test
  void theNearestTimeoutWinsAndTheServersCapsIt() {
    Signature<String> timed =
        Signature.named("timed").timeoutMillis(70_000).returning(Codecs.STRING);
    ManualClock stopped = new ManualClock();
    ServerBuilder builder =
        shop.server()
            .timeout(Duration.ofSeconds(100))
            .add(timed, args -> CallContext.current().timeLeft().toString());
    ShopClient client =
        connect(
            Internals.withClock(builder, stopped),
            Internals.withClock(RpcChannel.builder().timeout(Duration.ofSeconds(50)), stopped));
    assertThat(client.context()).containsEntry("seconds", "50");
    assertThat(Packer.of(channel, timed).call()).isEqualTo("PT1M10S");
    assertThat(Packer.of(channel.withTimeout(Duration.ofSeconds(90)), timed).call())
        .isEqualTo("PT1M30S");
    assertThat(client.withTimeout(Duration.ofDays(1)).context()).containsEntry("seconds", "100");
  }

  @Test
  void aChannelLimitsItsCallsInFlight() {
    ShopClient client =
        connect(shop.server(), RpcChannel.builder().limit(Limit.CALLS_IN_FLIGHT, 1));
    assertRefusedUntilTheFirstEnds(client, Limit.CALLS_IN_FLIGHT);
  }

  @Test
  void aServerLimitsTheBytesThatItHolds() {
    ShopClient client = connect(shop.server().limit(Limit.QUEUED_BYTES, 1), RpcChannel.builder());
    assertRefusedUntilTheFirstEnds(client, Limit.QUEUED_BYTES);
  }

  private void assertRefusedUntilTheFirstEnds(ShopClient client, Limit limit) {
    CompletableFuture<String> first = client.later("gate");
    shop.awaitCall("gate");
    RpcException refusal = Await.failure(client::ping);
    assertThat(refusal).hasMessageContaining("Limit." + limit);
    assertThat(refusal.code()).isEqualTo(RpcException.OVERLOADED);
    shop.gate("gate").complete("done");
    assertThat(first.join()).isEqualTo("done");
    assertNothingIsLeft();
    assertThat(client.add(1, 2)).isEqualTo(3);
  }

  @Test
  void handlersRunOnTheUsersExecutorWhichIsVirtualWhereItCanBe()
      throws ReflectiveOperationException {
    boolean virtual = Runtime.version().feature() >= 21;
    ExecutorService threads =
        (ExecutorService)
            Executors.class
                .getMethod(virtual ? "newVirtualThreadPerTaskExecutor" : "newCachedThreadPool")
                .invoke(null);
    resources.<AutoCloseable>add(threads::shutdown);
    connect(
        RpcServer.builder()
            .executor(threads)
            .fallback((method, args, kwargs) -> Thread.currentThread().toString()),
        RpcChannel.builder());
    assertThat((String) channel.call("thread", List.of(), Map.of()))
        .startsWith(virtual ? "VirtualThread" : "Thread[pool-");
  }
}
