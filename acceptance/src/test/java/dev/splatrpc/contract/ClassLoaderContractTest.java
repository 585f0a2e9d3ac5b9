package dev.splatrpc.contract;

import static dev.splatrpc.testing.Loaders.under;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.splatrpc.CallContext;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcFunction;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.SubmissionPublisher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Users' code runs under the context class loader of whoever built its server or channel. */
class ClassLoaderContractTest extends OverEachTransport {
  private final Map<String, String> seen = new ConcurrentHashMap<>();

  private void note(String where) {
    seen.put(where, String.valueOf(Thread.currentThread().getContextClassLoader().getName()));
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

  private void assertStreamsOne(Codec<Integer> item, RpcFunction source) {
    assumeTrue(transport.isTwoWay());
    Signature<Flow.Publisher<Integer>> one =
        Signature.named("count")
            .param("to", Codecs.INT)
            .param("failAt", Codecs.INT)
            .returning(Codecs.stream(item));
    ServerBuilder builder = RpcServer.builder().add(one, source);
    assertThat(
            RpcStreams.blocking(
                under("server", () -> connect(builder, RpcChannel.builder())).count(1, -1)))
        .containsExactly(1);
  }

  @Test
  void inAStreamsSource() {
    assertStreamsOne(
        Codecs.INT,
        arguments ->
            RpcStreams.publisher(
                () -> {
                  note("source");
                  return List.of(1).iterator();
                }));
    assertThat(seen).containsEntry("source", "server");
  }

  @Test
  void inTheCodecOfAnItemFromAnotherThread() {
    Codec<Integer> noting =
        new Codec<>() {
          @Override
          public Integer read(ValueReader in) {
            return Codecs.INT.read(in);
          }

          @Override
          public void write(ValueWriter out, Integer value) {
            note("codec");
            Codecs.INT.write(out, value);
          }
        };
    Flow.Publisher<Integer> foreign =
        subscriber -> {
          try (SubmissionPublisher<Integer> items =
              new SubmissionPublisher<>(
                  task -> under("foreign", () -> new Thread(task)).start(), 1)) {
            items.subscribe(subscriber);
            items.submit(1);
          }
        };
    assertStreamsOne(noting, arguments -> foreign);
    assertThat(seen).containsEntry("codec", "server");
  }

  /** Runs a task under another loader, once the thread that hands it over has nothing to do. */
  private static void elsewhere(Runnable task) {
    Thread worker = Thread.currentThread();
    under(
            "foreign",
            () ->
                new Thread(
                    () -> {
                      Await.until(() -> worker.getState() == Thread.State.TIMED_WAITING);
                      task.run();
                    }))
        .start();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onAThreadThatCompletesAFuture(boolean intercepted) {
    Executor foreign = ClassLoaderContractTest::elsewhere;
    ServerBuilder builder =
        RpcServer.builder()
            .mapError(
                ArithmeticException.class,
                failure -> {
                  note("mapper");
                  return new RpcException(7, "mapped");
                })
            .fallback(
                (method, args, kwargs) -> {
                  note("handler");
                  CompletableFuture<?> result = new CompletableFuture<>();
                  Executor completer = intercepted ? Runnable::run : foreign;
                  completer.execute(() -> result.completeExceptionally(new ArithmeticException()));
                  return result;
                });
    if (intercepted) {
      builder
          .intercept(call -> call.proceed().whenComplete((result, failure) -> note("stage")))
          .intercept(
              call ->
                  CompletableFuture.supplyAsync(call::proceed, foreign).thenCompose(next -> next));
    }
    ShopClient client = under("server", () -> connect(builder, RpcChannel.builder()));
    assertThat(Await.failure(client::ping).code()).isEqualTo(7);
    assertThat(seen.values()).hasSize(intercepted ? 3 : 2).containsOnly("server");
  }
}
