package dev.splatrpc.contract;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.CallObserver;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStats;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Logs;
import dev.splatrpc.testing.Shop;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;

/** An observer hears what the caller was told, once for every call. */
class ObserverContractTest extends OverEachTransport {
  private final BlockingQueue<String> told = new LinkedBlockingQueue<>();
  private final CallObserver observer =
      call ->
          error ->
              told.add(
                  (call.signature().isPresent() ? "" : "?")
                      + call.method()
                      + " "
                      + (error == null ? 0 : error.code()));

  private ShopClient observed(ServerBuilder builder) {
    return connect(builder.observe(observer), RpcChannel.builder().retries(0));
  }

  @Test
  void resultsAndErrors() {
    ShopClient client = observed(shop.server());
    client.add(1, 2);
    assertThatThrownBy(() -> client.buy(1)).isInstanceOf(Shop.SoldOut.class);
    Await.failure(client.fail("bug"));
    Await.failure(() -> channel.call("add", List.of("one"), Map.of()));
    Await.failure(() -> channel.call("nothing", List.of(), Map.of()));
    assertThat(told)
        .containsExactly("add 0", "buy 409", "fail -32603", "add -32602", "?nothing -32601");
  }

  @Test
  void whatNoInterceptorSees() {
    ShopClient client =
        observed(
            RpcServer.builder()
                .add(new ShopDispatcher(shop).guardedBy(call -> false, "sum"))
                .authenticator(
                    call ->
                        call.method().equals("ping")
                            ? Optional.empty()
                            : Optional.of(() -> "someone"))
                .limit(Limit.MESSAGE_BYTES, 4_000)
                .timeout(Duration.ofMillis(300)));
    int unauthenticated = Await.failure(client::ping).code();
    int forbidden = Await.failure(() -> client.sum(1)).code();
    int late = Await.failure(client.later("never")).code();
    int large = Await.failure(() -> client.repeat("x", 5_000)).code();
    assertThat(List.of(unauthenticated, forbidden, late, large))
        .containsExactly(-32052, -32053, -32051, -32054);
    assertThat(told).containsExactly("ping -32052", "sum -32053", "later -32051", "repeat -32054");
  }

  @Test
  void aResultThatCannotBeWritten() {
    observed(shop.server().fallback((method, args, kwargs) -> new Object()));
    assertThat(Await.failure(() -> channel.call("odd", List.of(), Map.of())).code())
        .isEqualTo(-32603);
    assertThat(told).containsExactly("?odd -32603");
  }

  @Test
  void aRequestThatIsTooLargeToRead() {
    ShopClient client = observed(shop.server().limit(Limit.MESSAGE_BYTES, 4_000));
    assertThat(Await.failure(() -> client.repeat("x".repeat(5_000), 0)).code()).isEqualTo(-32054);
    assertThat(told).containsExactly("? -32054");
  }

  @Test
  void eachCallOfABatch() {
    ShopClient client = observed(shop.server());
    RpcBatch batch = channel.newBatch();
    CompletableFuture<?> sum = client.async(batch).add(1, 2);
    CompletableFuture<?> failed = client.async(batch).fail("throw");
    batch.send();
    sum.join();
    Await.failure(failed);
    assertThat(told).containsExactly("add 0", "fail 42");
  }

  @Test
  void notificationsEndWhenTheyHaveRun() throws InterruptedException {
    observed(shop.server()).append(1);
    assertThat(told.poll(20, SECONDS)).isEqualTo("append 0");
    channel.sendNotification("buy", List.of(1), Map.of());
    assertThat(told.poll(20, SECONDS)).isEqualTo("buy 409");
  }

  @Test
  void aCallerThatLeaves() throws InterruptedException {
    CompletableFuture<String> call = observed(shop.server()).later("gate");
    shop.awaitCall("gate");
    assertThat(RpcStats.of(server).callsInFlight()).isEqualTo(1);
    assertThat(RpcStats.of(channel).callsInFlight()).isEqualTo(1);
    assertThat(RpcStats.of(server).connections()).isEqualTo(1);
    assertThat(RpcStats.of(channel).connections()).isEqualTo(1);
    call.cancel(false);
    assertThat(told.poll(20, SECONDS)).isEqualTo("later -32800");
    Await.until(() -> RpcStats.of(server).callsInFlight() == 0);
  }

  @Test
  void anObserverThatThrowsHarmsNobody() {
    CallObserver early =
        call -> {
          throw new IllegalStateException("early");
        };
    CallObserver late =
        call ->
            error -> {
              throw new IllegalStateException("late");
            };
    try (Logs logs = new Logs("dev.splatrpc")) {
      assertThat(observed(shop.server().observe(early).observe(late)).add(1, 2)).isEqualTo(3);
      assertThat(logs.take()).contains("early", "late");
    }
    assertThat(told).containsExactly("add 0");
  }
}
