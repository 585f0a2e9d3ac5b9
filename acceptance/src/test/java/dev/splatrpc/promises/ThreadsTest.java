package dev.splatrpc.promises;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.splatrpc.CallContext;
import dev.splatrpc.Dispatcher;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStats;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** "Threads", in docs/operating.md. */
class ThreadsTest extends Fixture {
  private static final Signature<String> WORK = Signature.named("work").returning(Codecs.STRING);

  /** An exception that cannot even be described. */
  private static final class Unspeakable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    @Override
    public String getMessage() {
      throw new IllegalStateException("no message");
    }
  }

  private static String raise(String kind) {
    switch (kind) {
      case "overflow" -> throw new StackOverflowError();
      case "memory" -> throw new OutOfMemoryError("thrown on purpose");
      case "linkage" -> throw new NoClassDefFoundError("thrown on purpose");
      default -> throw new Unspeakable();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"overflow", "memory", "linkage", "unspeakable"})
  void whateverIsThrownItsCallEndsAndTheThreadGoesOn(String kind) {
    Consumer<String> step =
        name -> {
          if (CallContext.current().metadata().containsKey(name)) {
            raise(kind);
          }
        };
    Dispatcher work =
        Dispatcher.of(
                WORK,
                args -> {
                  step.accept("handler");
                  return "fine";
                })
            .guardedBy(call -> !call.metadata().containsKey("guard") || raise(kind).isEmpty());
    for (Dispatcher dispatcher : List.of(work, work.nonBlocking())) {
      connect(
          Transport.SPLAT,
          RpcServer.builder()
              .limit(Limit.WORKER_THREADS, 1)
              .add(dispatcher)
              .intercept(
                  call -> {
                    step.accept("interceptor");
                    return call.proceed();
                  }),
          RpcChannel.builder());
      for (String where : List.of("guard", "interceptor", "handler")) {
        assertThat(
                Await.failure(Packer.of(channel.withMetadata(where, "1"), WORK).callAsync()).code())
            .as(where)
            .isEqualTo(RpcException.INTERNAL_ERROR);
        assertThat(Packer.of(channel, WORK).call()).isEqualTo("fine");
      }
    }
  }

  @Test
  void aHandlerThatLeavesItsThreadInterruptedHarmsNoLaterCall() {
    Dispatcher work =
        Dispatcher.of(
            WORK,
            args -> {
              boolean was = Thread.currentThread().isInterrupted();
              Thread.currentThread().interrupt();
              return "interrupted: " + was;
            });
    connect(
        Transport.SPLAT,
        RpcServer.builder().limit(Limit.WORKER_THREADS, 1).add(work),
        RpcChannel.builder());
    List<CompletableFuture<String>> calls =
        IntStream.range(0, 20).mapToObj(i -> Packer.of(channel, WORK).callAsync()).toList();
    assertThat(calls).map(Fixture::result).containsOnly("interrupted: false");
  }

  @ParameterizedTest
  @ValueSource(strings = {"join", "get", "derived", "cursor"})
  void everyWayToWaitThrowsOnAnIoThread(String how) {
    ShopClient backend = connect(Transport.SPLAT);
    Flow.Publisher<String> stream = watch();
    Dispatcher work =
        Dispatcher.of(
            WORK,
            args ->
                String.valueOf(
                    catchThrowable(
                        () -> {
                          switch (how) {
                            case "join" -> backend.later("gate").join();
                            case "get" -> backend.later("gate").get(5, SECONDS);
                            case "derived" ->
                                backend.later("gate").thenApply(String::length).get(5, SECONDS);
                            default -> RpcStreams.blocking(stream).forEach(item -> {});
                          }
                        })));
    connect(
        Transport.IN_PROCESS, RpcServer.builder().add(work.nonBlocking()), RpcChannel.builder());
    assertThat(result(Packer.of(channel, WORK).callAsync())).contains("I/O thread");
  }

  @Test
  void callbacksThatBlockDoNotHoldUpOtherAnswers() {
    ShopClient client = connect(Transport.SPLAT);
    CompletableFuture<Void> release = new CompletableFuture<>();
    resources.<AutoCloseable>add(() -> release.complete(null));
    AtomicInteger blocked = new AtomicInteger();
    for (int i = 0; i < 50; i++) {
      client
          .later("gate")
          .thenRun(
              () -> {
                blocked.incrementAndGet();
                release.join();
              });
    }
    shop.gate("gate").complete("");
    Await.until(() -> blocked.get() == 50);
    assertThat(result(client.async().add(1, 2))).isEqualTo(3);
  }

  @Test
  void callbacksThatBlockTakeNoMoreThanTheWorkerThreads() {
    RpcChannel channel =
        resources.add(
            Transport.SPLAT.connect(
                resources.start(shop.server()),
                RpcChannel.builder().limit(Limit.WORKER_THREADS, 4)));
    ShopClient client = new ShopClient(channel);
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    CompletableFuture<Void> release = new CompletableFuture<>();
    List<CompletableFuture<Void>> callbacks =
        Stream.generate(
                () ->
                    client
                        .later("gate")
                        .thenRun(
                            () -> {
                              threads.add(Thread.currentThread());
                              release.join();
                            }))
            .limit(50)
            .toList();
    shop.gate("gate").complete("");
    Await.until(() -> threads.size() >= 4 && RpcStats.of(channel).callsInFlight() == 0);
    release.completeOnTimeout(null, 100, TimeUnit.MILLISECONDS);
    callbacks.forEach(CompletableFuture::join);
    assertThat(threads).hasSize(4);
  }

  @Test
  void callbacksThatWaitForFurtherFuturesDoNotDeadlock() {
    ShopClient client =
        connect(Transport.SPLAT, serving(), RpcChannel.builder().limit(Limit.WORKER_THREADS, 2));
    List<CompletableFuture<Integer>> sums =
        Stream.generate(
                () -> client.later("gate").thenApply(open -> client.async().add(1, 2).join()))
            .limit(10)
            .toList();
    shop.gate("gate").complete("");
    assertThat(sums).map(Fixture::result).containsOnly(3);
  }
}
