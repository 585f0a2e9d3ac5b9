package dev.splatrpc.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Invocation;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Alice's and Bob's handlers, and the backend that they share. */
class SharedFutureTest {
  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();
  private final ShopClient backend =
      new ShopClient(
          resources.add(
              Transport.SPLAT.connect(resources.start(shop.server()), RpcChannel.builder())));
  private final Map<String, CompletableFuture<String>> cache = new ConcurrentHashMap<>();
  private final Queue<CallContext> attached = new ConcurrentLinkedQueue<>();
  private final ServerBuilder frontBuilder = RpcServer.builder();
  private RpcServer front;

  private static String who() {
    try {
      return CallContext.current().identity().orElseThrow().getName();
    } catch (IllegalStateException none) {
      return "nobody";
    }
  }

  private void serve(Callable<Object> handler) {
    front =
        resources.start(
            frontBuilder
                .authenticator(Authenticator.bearer(Map.of("alice", "alice", "bob", "bob")))
                .add(
                    Signature.named("get").returning(Codecs.STRING),
                    args -> {
                      Object result = handler.call();
                      attached.add(CallContext.current());
                      return result;
                    }));
  }

  private CompletableFuture<Object> callAs(String user, Duration timeout) {
    int before = attached.size();
    CompletableFuture<Object> call =
        resources
            .add(Transport.TCP.connect(front, RpcChannel.builder().bearer(user).timeout(timeout)))
            .callAsync("get", List.of(), Map.of());
    Await.until(() -> attached.size() > before || call.isDone());
    return call;
  }

  private CompletableFuture<Object> callAs(String user) {
    return callAs(user, Duration.ofSeconds(30));
  }

  private CompletableFuture<String> shared() {
    return cache.computeIfAbsent("gate", backend::later).copy();
  }

  static Stream<Object[]> stages() {
    Map<String, UnaryOperator<CompletableFuture<String>>> own =
        Map.of(
            "thenApply", future -> future.thenApply(value -> who()),
            "handle", future -> future.handle((value, error) -> who()),
            "thenCompose",
                future -> future.thenCompose(value -> CompletableFuture.completedFuture(who())),
            "thenCombine",
                future -> future.thenCombine(CompletableFuture.completedFuture(1), (a, b) -> who()),
            "exceptionally",
                future ->
                    future.thenApply(value -> value.substring(99)).exceptionally(error -> who()));
    Map<String, UnaryOperator<CompletableFuture<String>>> none =
        Map.of(
            "allOf", future -> CompletableFuture.allOf(future).thenApply(value -> who()),
            "direct executor", future -> future.thenApplyAsync(value -> who(), Runnable::run),
            "minimal",
                future ->
                    future.minimalCompletionStage().thenApply(value -> who()).toCompletableFuture(),
            "composed into",
                future ->
                    CompletableFuture.completedFuture(1)
                        .thenCompose(one -> future)
                        .thenApply(value -> who()));
    return Stream.concat(
        own.entrySet().stream().map(stage -> new Object[] {stage.getKey(), stage.getValue(), true}),
        none.entrySet().stream()
            .map(stage -> new Object[] {stage.getKey(), stage.getValue(), false}));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("stages")
  void aStageSeesWhoeverAttachedItOrNobody(
      String name, UnaryOperator<CompletableFuture<String>> stage, boolean keepsContext) {
    serve(() -> stage.apply(shared()));
    CompletableFuture<Object> alice = callAs("alice");
    CompletableFuture<Object> bob = callAs("bob");
    shop.gate("gate").complete("value");
    assertThat(List.of(alice.join(), bob.join()))
        .as(name)
        .isEqualTo(keepsContext ? List.of("alice", "bob") : List.of("nobody", "nobody"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFutureThatHandlersReturnOutlivesTheDeadlineOfOneCall(boolean intercepted) {
    CompletableFuture<String> value = new CompletableFuture<>();
    if (intercepted) {
      frontBuilder.intercept(Invocation::proceed);
    }
    serve(() -> value);
    CompletableFuture<Object> bob = callAs("bob");
    assertThat(Await.failure(callAs("alice", Duration.ofMillis(300))).code())
        .isEqualTo(RpcException.DEADLINE_EXCEEDED);
    CompletableFuture<Object> afterwards = callAs("alice");
    value.complete("value");
    assertThat(List.of(bob.join(), afterwards.join())).containsOnly("value");
  }

  @Test
  void herCancelDoesNotFailHisCall() {
    serve(this::shared);
    CompletableFuture<Object> alice = callAs("alice");
    CompletableFuture<Object> bob = callAs("bob");
    alice.cancel(true);
    Await.until(attached.element()::isCancelled);
    shop.gate("gate").complete("value");
    assertThat(bob.join()).isEqualTo("value");
  }

  @Test
  void norDoesItWhenAnInterceptorDoesTheSharing() {
    Map<String, CompletableFuture<Object>> calls = new ConcurrentHashMap<>();
    ChannelBuilder caching =
        RpcChannel.builder()
            .intercept(call -> calls.computeIfAbsent(call.method(), method -> call.proceed()));
    ShopClient client =
        new ShopClient(
            resources.add(Transport.SPLAT.connect(resources.start(shop.server()), caching)));
    serve(() -> client.later("gate").copy());
    CompletableFuture<Object> alice = callAs("alice");
    CompletableFuture<Object> bob = callAs("bob");
    alice.cancel(true);
    Await.until(attached.element()::isCancelled);
    shop.gate("gate").complete("value");
    assertThat(bob.join()).isEqualTo("value");
  }

  @Test
  void aDetachedCallOutlivesTheDeadlineOfTheCallThatMadeIt() {
    serve(
        () ->
            cache
                .computeIfAbsent("gate", gate -> CallContext.detached(() -> backend.later(gate)))
                .copy());
    assertThat(Await.failure(callAs("alice", Duration.ofMillis(500))).code())
        .isEqualTo(RpcException.DEADLINE_EXCEEDED);
    CompletableFuture<Object> bob = callAs("bob");
    shop.gate("gate").complete("value");
    assertThat(bob.join()).isEqualTo("value");
  }

  @Test
  void cleaningUpAfterACancelIsSentOnlyIfDetached() {
    CompletableFuture<RpcException> tied = new CompletableFuture<>();
    serve(
        () -> {
          attached.add(CallContext.current());
          try {
            return backend.block("gate");
          } finally {
            tied.complete(Await.failure(() -> backend.add(1, 1)));
            CallContext.detached(() -> backend.append(7));
          }
        });
    CompletableFuture<Object> call = callAs("alice");
    shop.awaitCall("gate");
    call.cancel(true);
    assertThat(tied.join().delivery()).isEqualTo(RpcException.Delivery.NOT_SENT);
    Await.until(() -> shop.appended().equals(List.of(7)));
  }
}
