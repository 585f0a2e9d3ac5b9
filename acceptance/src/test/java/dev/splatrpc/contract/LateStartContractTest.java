package dev.splatrpc.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.ShopClient;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LateStartContractTest extends OverEachTransport {
  @Test
  void aHandlerDoesNotStartIfTheDeadlinePassedInTheAuthenticator() {
    CompletableFuture<Void> asked = new CompletableFuture<>();
    ManualClock clock = new ManualClock();
    ServerBuilder slow =
        shop.server()
            .limit(Limit.WORKER_THREADS, 1)
            .authenticator(
                call -> {
                  if (call.method().equals("add")) {
                    asked.complete(null);
                    shop.gate("password").join();
                  }
                  return Optional.of(() -> "me");
                });
    ShopClient client = connect(Internals.withClock(slow, clock), RpcChannel.builder());
    CompletableFuture<Integer> late = client.async().add(1, 2);
    asked.join();
    clock.advance(Duration.ofMinutes(1));
    assertThat(Await.failure(late).code()).isEqualTo(RpcException.DEADLINE_EXCEEDED);

    shop.gate("password").complete("checked");
    client.ping();
    assertThat(shop.calls).hasValue(0);
  }
}
