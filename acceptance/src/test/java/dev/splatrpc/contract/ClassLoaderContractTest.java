package dev.splatrpc.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.splatrpc.CallContext;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Users' code runs under the context class loader of whoever built its server or channel. */
class ClassLoaderContractTest extends OverEachTransport {
  private final Map<String, String> seen = new ConcurrentHashMap<>();

  private void note(String where) {
    seen.put(where, String.valueOf(Thread.currentThread().getContextClassLoader().getName()));
  }

  private static <T> T under(String loader, Supplier<T> build) {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(new ClassLoader(loader, own) {});
    try {
      return build.get();
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"workers", "executor", "inline"})
  void onEveryThread(String threads) {
    Dispatcher dispatcher = new ShopDispatcher(shop);
    ServerBuilder builder =
        RpcServer.builder()
            .add(threads.equals("inline") ? dispatcher.nonBlocking() : dispatcher)
            .observe(
                call -> {
                  note("server arrival");
                  return error -> note("server end");
                })
            .intercept(
                call -> {
                  note("server handler");
                  CallContext.current().onCancel(() -> note("server cancel"));
                  return call.proceed();
                });
    ChannelBuilder client = RpcChannel.builder();
    if (threads.equals("executor")) {
      builder.executor(ForkJoinPool.commonPool());
      client.executor(ForkJoinPool.commonPool());
    }
    server = under("server", () -> resources.start(builder));
    channel = under("client", () -> resources.add(transport.connect(server, client)));

    new ShopClient(channel)
        .withTimeout(Duration.ofMillis(250))
        .later("never")
        .whenComplete((value, error) -> note("client callback"));
    channel.closed().thenRun(() -> note("client closed"));
    Await.until(() -> seen.containsKey("client callback") && seen.containsKey("server cancel"));
    channel.close();

    Await.until(() -> seen.size() == 6);
    assertThat(seen).allSatisfy((where, loader) -> assertThat(where).startsWith(loader));
  }

  @Test
  void inAStreamsSource() {
    assumeTrue(transport.isTwoWay());
    Signature<Flow.Publisher<Integer>> one =
        Signature.named("count")
            .param("to", Codecs.INT)
            .param("failAt", Codecs.INT)
            .returning(Codecs.stream(Codecs.INT));
    ServerBuilder builder =
        RpcServer.builder()
            .add(
                one,
                arguments ->
                    RpcStreams.publisher(
                        () -> {
                          note("source");
                          return List.of(1).iterator();
                        }));
    assertThat(
            RpcStreams.blocking(
                under("server", () -> connect(builder, RpcChannel.builder())).count(1, -1)))
        .containsExactly(1);
    assertThat(seen).containsEntry("source", "server");
  }
}
