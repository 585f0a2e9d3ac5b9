package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.CallContext;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InterceptorChainTest {
  @RegisterExtension final Resources resources = new Resources();

  @Test
  void aServersInterceptorHasTheContextBehindOneThatChangesThreads() {
    RpcServer server =
        resources.start(
            new SimpleShop()
                .server()
                .intercept(
                    call ->
                        CompletableFuture.supplyAsync(call::proceed).thenCompose(stage -> stage))
                .intercept(
                    call -> CompletableFuture.completedFuture(CallContext.current().method())));
    assertThat(new ShopClient(resources.add(RpcChannel.inProcess(server))).repeat("x", 1))
        .isEqualTo("repeat");
  }

  @Test
  void aClientsInterceptorSeesTheEndThoughALaterOneNeverAnswers() {
    CompletableFuture<Throwable> seen = new CompletableFuture<>();
    RpcChannel channel =
        RpcChannel.builder()
            .timeout(Duration.ofMillis(50))
            .intercept(
                call -> call.proceed().whenComplete((result, failure) -> seen.complete(failure)))
            .intercept(call -> new CompletableFuture<>())
            .inProcess(resources.start(new SimpleShop().server()));
    RpcException error = Await.failure(new ShopClient(resources.add(channel))::ping);
    assertThat(error.code()).isEqualTo(RpcException.DEADLINE_EXCEEDED);
    assertThat(seen.join()).hasMessage(error.getMessage());
  }
}
