package dev.splatrpc.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.Interceptor;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Shop;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CallContractTest extends OverEachTransport {
  @Test
  void carriesValues() {
    ShopClient client = connect();
    List<Shop.Item> items =
        List.of(
            new Shop.Item(
                "<é & \"😀\">\r\n",
                Long.MIN_VALUE,
                Shop.Size.LARGE,
                Arrays.asList("", null),
                Optional.of(Instant.parse("2026-01-31T09:00:00.123456Z"))),
            new Shop.Item(null, 0, null, null, Optional.empty()));
    assertThat(client.echo(items)).isEqualTo(items);
    assertThat(client.sum()).isZero();
    assertThat(client.sum(Integer.MAX_VALUE, 1)).isEqualTo(1L << 31);
    assertThat(client.bytes(new byte[] {0, -1})).containsExactly(0, -1);
    List<Object> dynamic =
        List.of(
            9007199254740993L,
            BigInteger.TEN.pow(70),
            0.1,
            2.0,
            new BigDecimal("0.12345678901234567890123"),
            Map.of("k", true));
    assertThat(client.any(dynamic)).isEqualTo(dynamic);
    assertThat(client.repeat("x".repeat(200 << 10), 2)).hasSize(400 << 10);
    client.ping();
  }

  @Test
  void bindsNamedVariadicAndKeywordArguments() {
    ShopClient client = connect();
    List<String> tags = new ArrayList<>(List.of("t"));
    assertThat(client.search("q", 5, tags, true, Map.of("year", 2026)))
        .isEqualTo("q 5 [t] true {year=2026}");
    assertThat(tags).containsExactly("t");
    ShopClient.SearchCall partial = client.named().search("q").kwarg("z", 1);
    assertThat(partial.exact(true).kwargs(Map.of("a", 2)).call())
        .isEqualTo("q 20 [] true {z=1, a=2}");
    assertThat(partial.callAsync().join()).isEqualTo("q 20 [] false {z=1}");
    assertThat(client.named().search("q").tags(tags).call()).isEqualTo("q 20 [t] false {}");
    assertThat(channel.call("search", List.of("q", 1, "x", "y"), Map.of("exact", true)))
        .isEqualTo("q 1 [x, y] true {}");
    assertThat(channel.call("add", List.of(1, 2), Map.of())).isEqualTo(3L);
  }

  @Test
  void refusesACollidingKeywordBeforeSending() {
    ShopClient client = connect();
    for (String key : List.of("limit", "tags", "*")) {
      RpcException error = Await.failure(() -> client.named().search("q").kwarg(key, 1).call());
      assertThat(error.delivery()).isEqualTo(RpcException.Delivery.NOT_SENT);
      assertThat(error).hasMessageContaining("'" + key + "'");
    }
  }

  @Test
  void matchesManyCallsToTheirAnswers() {
    ShopClient client = connect();
    List<CompletableFuture<Integer>> calls =
        IntStream.range(0, 300).mapToObj(i -> client.async().add(i, i)).toList();
    assertThat(calls.stream().map(CompletableFuture::join))
        .isEqualTo(IntStream.range(0, 300).map(i -> 2 * i).boxed().toList());
    assertNothingIsLeft();
  }

  @Test
  void aFastCallDoesNotWaitForASlowOne() {
    ShopClient client = connect();
    CompletableFuture<String> slow = client.async().block("slow");
    shop.awaitCall("slow");
    assertThat(client.add(1, 2)).isEqualTo(3);
    shop.gate("slow").complete("done");
    assertThat(slow.join()).isEqualTo("done");
  }

  @Test
  void notificationsRunInOrderBeforeALaterRequest() {
    ShopClient client = connect();
    IntStream.range(0, 1000).forEach(client.async()::append);
    client.append(1000);
    assertThat(client.appended()).isEqualTo(IntStream.rangeClosed(0, 1000).boxed().toList());
  }

  @Test
  void eachCallOfABatchHasItsOwnOutcome() {
    ShopClient client = connect();
    RpcBatch batch = channel.newBatch();
    CompletableFuture<Void> note = client.async(batch).append(7);
    CompletableFuture<List<Integer>> seen = client.async(batch).appended();
    CompletableFuture<Void> failed = client.async(batch).fail("throw");
    CompletableFuture<String> named =
        new ShopClient(channel.in(batch)).named().search("q").exact(true).callAsync();
    assertThatThrownBy(() -> new ShopClient(channel.in(batch)).ping())
        .isInstanceOf(IllegalStateException.class);
    assertThat(seen).isNotDone();
    batch.send();
    note.join();
    assertThat(seen.join()).containsExactly(7);
    assertThat(Await.failure(failed).code()).isEqualTo(42);
    assertThat(named.join()).isEqualTo("q 20 [] true {}");
  }

  @Test
  void aBlockingCallInsideACallbackFinishes() {
    ShopClient client = connect();
    CompletableFuture<Integer> nested = client.later("gate").thenApply(value -> client.add(1, 2));
    shop.gate("gate").complete("");
    assertThat(nested.join()).isEqualTo(3);
  }

  @Test
  void interceptorsSeeAndChangeCallsOnBothSides() {
    List<String> seen = new CopyOnWriteArrayList<>();
    Interceptor onServer =
        call -> {
          seen.add(call.method() + call.arguments().asMap() + call.metadata().get("trace"));
          return switch (call.method()) {
            case "add" -> call.withArguments(call.arguments().with("b", 10)).proceed();
            case "later" -> call.proceed().thenApply(result -> result + "!");
            case "ping" -> throw new RpcException(7, "refused");
            default -> call.proceed();
          };
        };
    Interceptor onClient =
        call ->
            (call.method().equals("add")
                    ? call.withArguments(call.arguments().with("a", 100))
                    : call)
                .withMetadata("trace", "T")
                .proceed();
    ShopClient client =
        connect(shop.server().intercept(onServer), RpcChannel.builder().intercept(onClient));
    assertThat(client.add(1, 2)).isEqualTo(110);
    shop.gate("g").complete("done");
    assertThat(client.later("g").join()).isEqualTo("done!");
    assertThat(Await.failure(client::ping).code()).isEqualTo(7);
    client.named().search("q").kwarg("k", 1).call();
    assertThat(seen)
        .containsExactly(
            "add{a=100, b=2}T",
            "later{gate=g}T",
            "ping{}T",
            "search{query=q, limit=20, tags=[], exact=false, k=1}T");
    assertThatThrownBy(() -> client.buy(1)).isInstanceOf(Shop.SoldOut.class);
    CompletableFuture<String> cancelled = client.later("never");
    shop.awaitCall("never");
    cancelled.cancel(true);
    Await.until(shop.gate("never")::isCancelled);
  }

  @Test
  void lambdasAndAFallbackServeBesideDispatchers() {
    Signature<Integer> scale =
        Signature.named("scale")
            .param("x", Codecs.INT)
            .paramFrom("by", Codecs.INT, "x")
            .returning(Codecs.INT);
    connect(
        shop.server()
            .add(scale, args -> args.<Integer>get("x") * args.<Integer>get("by"))
            .fallback((method, args, kwargs) -> method + args + kwargs),
        RpcChannel.builder());
    assertThat(channel.call("scale", List.of(3), Map.of())).isEqualTo(9L);
    assertThat(Await.failure(() -> channel.call("scale", List.of(3), Map.of("x", 1))))
        .hasMessage("scale() got multiple values for 'x'");
    assertThat(channel.call("other", List.of(1), Map.of("k", "v"))).isEqualTo("other[1]{k=v}");
  }

  @Test
  void aHandlerSeesItsContext() {
    ShopClient client = connect(shop.server(), RpcChannel.builder().metadata("Tenant", "a"));
    Map<String, String> seen =
        client.withMetadata("request", "b").withTimeout(Duration.ofSeconds(90)).context();
    assertThat(seen).containsEntry("tenant", "a").containsEntry("request", "b");
    assertThat(Integer.parseInt(seen.get("seconds"))).isBetween(80, 90);
    assertThat(seen.get("thread")).startsWith("splat-worker");
    assertThat(seen.get("peer")).isEqualTo(transport.hasSocket() ? "127.0.0.1" : null);
    assertThat(client.context()).doesNotContainKeys("request", "splat-timeout-ms");
    assertThatThrownBy(() -> client.withMetadata("k", "a\r\nb: c"))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aNonBlockingHandlerStaysOnTheIoThreadWhereBlockingThrows() {
    Dispatcher blocking =
        Dispatcher.of(
            Signature.named("nested").returning(Codecs.STRING),
            args ->
                catchThrowableOfType(
                        IllegalStateException.class,
                        () -> channel.call("ping", List.of(), Map.of()))
                    .getMessage());
    ShopClient client =
        connect(
            RpcServer.builder()
                .add(new ShopDispatcher(shop).nonBlocking("context"))
                .add(blocking.nonBlocking()),
            RpcChannel.builder());
    assertThat(client.context().get("thread")).matches("splat-(io|in-process|pipe).*");
    assertThat((String) channel.call("nested", List.of(), Map.of())).contains("I/O thread");
  }
}
