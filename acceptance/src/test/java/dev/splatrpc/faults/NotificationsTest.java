package dev.splatrpc.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.CallContext;
import dev.splatrpc.Internals;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Logs;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class NotificationsTest {
  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();

  @ParameterizedTest
  @EnumSource(names = {"TCP", "HTTP"})
  void thoseThatDoNotBindGetOneWarningForEachMethod(Transport transport) {
    Logs logs = resources.add(new Logs("dev.splatrpc"));
    RpcChannel channel =
        resources.add(transport.connect(resources.start(shop.server()), RpcChannel.builder()));
    for (int i = 0; i < 3; i++) {
      channel.sendNotification("append", List.of(), Map.of());
      channel.sendNotification("add", List.of(1, 2, 3), Map.of());
      channel.sendNotification("apend\n", List.of(), Map.of());
      channel.sendNotification("$/setTrace", List.of(), Map.of());
    }
    new ShopClient(channel).ping();
    List<String> warnings =
        logs.take().lines().filter(line -> line.contains("Further such")).toList();
    assertThat(warnings).hasSize(3);
    assertThat(warnings.get(0)).contains("append() missing", "'value'");
    assertThat(warnings.get(1)).contains("add() takes");
    assertThat(warnings.get(2)).contains("'apend\\u000a'", "-32601");
  }

  @ParameterizedTest
  @CsvSource({
    "TCP, blocks",
    "TCP, future",
    "TCP, intercepted",
    "HTTP, blocks",
    "IN_PROCESS, future"
  })
  void oneThatOutlastsItsDeadlineStillHoldsBackTheNext(Transport transport, String how) {
    ManualClock clock = new ManualClock();
    CompletableFuture<CallContext> slow = new CompletableFuture<>();
    ServerBuilder builder =
        shop.server()
            .add(
                Signature.named("slow").notification(),
                args -> {
                  slow.complete(CallContext.current());
                  CompletableFuture<Void> work = shop.gate("gate").thenRun(() -> shop.append(1));
                  return how.equals("future") ? work : work.join();
                });
    if (how.equals("intercepted")) {
      builder.intercept(
          call -> CompletableFuture.supplyAsync(call::proceed).thenCompose(result -> result));
    }
    RpcChannel channel =
        resources.add(
            transport.connect(
                resources.start(Internals.withClock(builder, clock)), RpcChannel.builder()));
    channel.sendNotification("slow", List.of(), Map.of());
    ShopClient client = new ShopClient(channel);
    client.async().append(2);
    slow.join();
    clock.advance(Duration.ofMinutes(1));
    Await.until(slow.join()::isCancelled);
    assertThat(Await.failure(client.withTimeout(Duration.ofMillis(100))::ping).code())
        .isEqualTo(RpcException.DEADLINE_EXCEEDED);
    shop.gate("gate").complete("");
    assertThat(client.appended()).containsExactly(1, 2);
  }
}
