package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** "Direct mode", in docs/operating.md. */
class DirectModeTest extends Fixture {
  private ShopClient connectDirectly(Transport transport) {
    return connect(transport, serving().direct(), RpcChannel.builder().direct());
  }

  private static String thread() {
    return Thread.currentThread().getName();
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLAT", "TCP", "WEBSOCKET", "HTTP"})
  void handlersAndCallbacksRunOnIoThreads(Transport transport) {
    ShopClient client = connectDirectly(transport);

    CompletableFuture<String> callback = client.async().later("gate").thenApply(open -> thread());
    shop.gate("gate").complete("open");

    // A thread that waits on the future could run the callback itself.
    Await.until(callback::isDone);
    assertThat(callback.join()).startsWith("splat-io");
    assertThat(client.context().get("thread")).startsWith("splat-io");
  }

  @Test
  void aBlockingCallInACallbackThrowsAndLosesNothing() {
    ShopClient client = connectDirectly(Transport.SPLAT);

    CompletableFuture<Integer> nested =
        client.async().later("gate").thenApply(open -> client.add(1, 2));
    shop.gate("gate").complete("open");

    Await.until(nested::isDone);
    assertThatThrownBy(nested::join).hasMessageContaining("would deadlock");
    assertThat(client.add(1, 2)).isEqualTo(3);
  }

  @Test
  void aBlockingCallInAHandlerFailsOnlyThatCall() {
    ShopClient client = connectDirectly(Transport.SPLAT);

    assertThat(Await.failure(() -> client.askBack(1, 2)).code())
        .isEqualTo(RpcException.INTERNAL_ERROR);
    assertThat(client.add(1, 2)).isEqualTo(3);
  }

  @Test
  void deadlinesLimitsAndStreamsHold() {
    ShopClient client =
        connect(
            Transport.SPLAT,
            serving().direct().limit(Limit.MESSAGE_BYTES, 1_000),
            RpcChannel.builder().direct());
    ShopClient hasty = new ShopClient(channel.withTimeout(Duration.ofMillis(50)));

    assertThat(Await.failure(hasty.async().later("never")).code())
        .isEqualTo(RpcException.DEADLINE_EXCEEDED);
    assertThat(Await.failure(() -> client.bytes(new byte[2_000])).code())
        .isEqualTo(RpcException.LIMIT_EXCEEDED);
    try (var items = RpcStreams.blocking(client.count(3, -1))) {
      assertThat(items).containsExactly(0, 1, 2);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLAT", "TCP", "WEBSOCKET"})
  void longChainsOfCallsGetTheirOwnAnswers(Transport transport) {
    ShopClient client = connectDirectly(transport);

    List<CompletableFuture<Integer>> chains = new ArrayList<>();
    for (int lane = 0; lane < 64; lane++) {
      CompletableFuture<Integer> sum = client.async().add(lane, 0);
      for (int i = 0; i < 30; i++) {
        sum = sum.thenCompose(last -> client.async().add(last, 100));
      }
      chains.add(sum);
    }

    for (int lane = 0; lane < 64; lane++) {
      assertThat(result(chains.get(lane))).isEqualTo(lane + 3_000);
    }
  }

  @Test
  void itCannotGoWithAnExecutor() {
    assertThatThrownBy(() -> RpcServer.builder().direct().executor(Runnable::run))
        .hasMessageContaining("cannot go with executor");
    assertThatThrownBy(() -> RpcChannel.builder().executor(Runnable::run).direct())
        .hasMessageContaining("cannot go with executor");
  }
}
