package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Logs;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.Shop;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ErrorMappingTest {
  @RegisterExtension final Resources resources = new Resources();

  interface Failing {
    @RpcMethod
    void now();

    @RpcMethod(errors = Shop.SoldOut.class)
    CompletableFuture<Void> later();

    @RpcMethod
    Flow.Publisher<Integer> streamed();
  }

  private record Throwing(RuntimeException failure) implements Failing {
    @Override
    public void now() {
      throw failure;
    }

    @Override
    public CompletableFuture<Void> later() {
      return CompletableFuture.runAsync(this::now);
    }

    @Override
    public Flow.Publisher<Integer> streamed() {
      return RpcStreams.publisher(
          () -> {
            throw failure;
          });
    }
  }

  private RpcChannel serve(ServerBuilder builder) {
    return resources.add(RpcChannel.inProcess(resources.start(builder)));
  }

  private RpcException failureOf(RuntimeException thrown, ServerBuilder builder) {
    Failing client =
        new ErrorMappingTest_FailingClient(
            serve(builder.add(new ErrorMappingTest_FailingDispatcher(new Throwing(thrown)))));
    RpcException error = Await.failure(client::now);
    assertThat(Await.failure(client.later())).hasToString(error.toString());
    assertThat(Await.failure(() -> RpcStreams.blocking(client.streamed()).forEach(item -> {})))
        .hasToString(error.toString());
    return error;
  }

  private static ServerBuilder mapping() {
    return RpcServer.builder()
        .mapError(RuntimeException.class, e -> new RpcException(1, "any"))
        .mapError(
            NumberFormatException.class,
            e ->
                "pass".equals(e.getMessage())
                    ? null
                    : new RpcException(3, "number", Map.of("text", e.getMessage())))
        .mapError(IllegalArgumentException.class, e -> new RpcException(2, "argument"));
  }

  @Test
  void theNearestTypeWinsInAnyOrderAndMayPass() {
    assertThat(failureOf(new IllegalStateException(), mapping()).code()).isEqualTo(1);
    assertThat(failureOf(new IllegalArgumentException(), mapping()).code()).isEqualTo(2);
    assertThat(failureOf(new NumberFormatException("x"), mapping()).data())
        .isEqualTo(Map.of("text", "x"));
    assertThat(failureOf(new NumberFormatException("pass"), mapping()).code()).isEqualTo(2);
  }

  @Test
  void deliberateErrorsAreLeftAlone() {
    assertThat(failureOf(new RpcException(7, "meant"), mapping()).code()).isEqualTo(7);
    RpcChannel channel =
        serve(new SimpleShop().server().mapError(Throwable.class, e -> new RpcException(1, "any")));
    assertThatThrownBy(() -> new ShopClient(channel).buy(1)).isInstanceOf(Shop.SoldOut.class);
    assertThat(Await.failure(() -> channel.call("add", List.of(), Map.of())).code())
        .isEqualTo(RpcException.INVALID_PARAMS);
  }

  @Test
  void aMapperThatFailsShowsNothing() {
    ServerBuilder builder =
        RpcServer.builder()
            .mapError(
                RuntimeException.class,
                e -> {
                  throw new IllegalStateException("private");
                });
    try (Logs logs = new Logs("dev.splatrpc")) {
      assertThat(failureOf(new IllegalArgumentException("secret"), builder))
          .hasMessage("Internal error");
      assertThat(logs.take()).contains("private", "secret");
    }
  }

  @Test
  void anEndpointsOwnGoBeforeTheServers() {
    Function<RuntimeException, Dispatcher> failing =
        e -> new ErrorMappingTest_FailingDispatcher(new Throwing(e));
    RpcServer server =
        resources.start(
            mapping()
                .endpoint(
                    "/own",
                    at ->
                        at.add(failing.apply(new IllegalArgumentException()))
                            .mapError(
                                IllegalArgumentException.class, e -> new RpcException(9, "own")))
                .endpoint("/plain", at -> at.add(failing.apply(new IllegalArgumentException()))));
    Function<String, Integer> codeAt =
        path ->
            Await.failure(
                    new ErrorMappingTest_FailingClient(
                            resources.add(
                                RpcChannel.connect(Transport.HTTP.uri(server.port()) + path)))
                        ::now)
                .code();
    assertThat(Stream.of("/own", "/plain").map(codeAt)).containsExactly(9, 2);
  }
}
