package dev.splatrpc.faults;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.io.IOException;
import java.time.Duration;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Whatever users' code throws, blocks or returns, every call ends. */
class UserCodeTest {
  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();
  private final ManualClock clock = new ManualClock();

  private RpcChannel connect(ServerBuilder server, ChannelBuilder channel) {
    return resources.add(Transport.TCP.connect(resources.start(server), channel));
  }

  private static Object health(RpcChannel channel) {
    return ((Map<?, ?>) channel.call("rpc.health", List.of(), Map.of())).get("status");
  }

  /** Returns a pool whose one thread is busy until the shop's gate "pool" opens. */
  private ThreadPoolExecutor fullPool(RejectedExecutionHandler policy) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(1, 1, 1, SECONDS, new SynchronousQueue<>(), policy);
    pool.execute(shop.gate("pool")::join);
    resources.<AutoCloseable>add(
        () -> {
          shop.gate("pool").complete("");
          pool.shutdown();
        });
    return pool;
  }

  @Test
  void anInterceptorThatNeverCompletesEndsAtTheDeadlineOrTheClose() {
    for (boolean proceeds : new boolean[] {false, true}) {
      RpcChannel channel =
          connect(
              shop.server(),
              Internals.withClock(RpcChannel.builder(), clock)
                  .intercept(
                      call ->
                          proceeds
                              ? call.proceed().thenCompose(result -> new CompletableFuture<>())
                              : new CompletableFuture<>()));
      CompletableFuture<Void> late = new ShopClient(channel).async().ping();
      clock.advance(Duration.ofSeconds(31));
      assertThat(Await.failure(late).code()).isEqualTo(RpcException.DEADLINE_EXCEEDED);

      CompletableFuture<Void> open = new ShopClient(channel).async().ping();
      channel.close();
      clock.advance(Duration.ofSeconds(1));
      assertThat(Await.failure(open)).hasMessageStartingWith("The channel is closed");
    }
  }

  @Test
  void aCallThatEndsWhileItsInterceptorBacksOffIsNotSaidToBeUnsent() {
    CompletableFuture<Throwable> first = new CompletableFuture<>();
    ChannelBuilder builder =
        RpcChannel.builder()
            .intercept(
                call ->
                    call.proceed()
                        .exceptionallyCompose(
                            error -> {
                              first.complete(error);
                              return new CompletableFuture<>();
                            }));
    RpcChannel channel =
        resources.add(
            Transport.HTTP.connect(
                resources.start(shop.server()), builder.limit(Limit.MESSAGE_BYTES, 1_000)));
    CompletableFuture<String> call = new ShopClient(channel).async().repeat("x", 5_000);
    first.join();
    channel.close();
    assertThat(Await.failure(call).delivery()).isEqualTo(RpcException.Delivery.OUTCOME_UNKNOWN);
  }

  @Test
  void anInterceptorMayStillAnswerForACallThatTimedOut() {
    RpcChannel channel =
        connect(
            shop.server(),
            Internals.withClock(RpcChannel.builder(), clock)
                .intercept(call -> call.proceed().exceptionally(error -> "cached")));
    CompletableFuture<String> call = new ShopClient(channel).later("gate");
    shop.awaitCall("gate");
    clock.advance(Duration.ofSeconds(30));
    assertThat(call.join()).isEqualTo("cached");
  }

  @Test
  void aCallbackThatAFullPoolRunsItselfStopsNoOtherDeadline() {
    ShopClient client =
        new ShopClient(
            connect(
                shop.server(),
                RpcChannel.builder()
                    .timeout(Duration.ofMillis(200))
                    .executor(fullPool(new ThreadPoolExecutor.CallerRunsPolicy()))));
    CompletableFuture<String> thread = new CompletableFuture<>();
    client
        .later("first")
        .whenComplete(
            (result, error) -> {
              thread.complete(Thread.currentThread().getName());
              shop.gate("pool").join();
            });
    assertThat(thread.join()).startsWith("splat-callback");
    assertThat(Await.failure(client.later("second")).code())
        .isEqualTo(RpcException.DEADLINE_EXCEEDED);
  }

  @Test
  void aServersFullPoolIsARejectionWhateverItsPolicy() {
    for (RejectedExecutionHandler policy :
        List.<RejectedExecutionHandler>of(
            new ThreadPoolExecutor.CallerRunsPolicy(),
            new ThreadPoolExecutor.AbortPolicy(),
            (task, pool) -> {
              throw new IllegalStateException("no room");
            })) {
      ShopClient client =
          new ShopClient(connect(shop.server().executor(fullPool(policy)), RpcChannel.builder()));
      assertThat(Await.failure(() -> client.add(1, 2)).code()).isEqualTo(RpcException.OVERLOADED);
    }
    assertThat(shop.calls).hasValue(0);
  }

  @Test
  void aDirectExecutorsHandlersStillRunButNotOnTheIoThread() {
    assertThat(
            new ShopClient(connect(shop.server().executor(Runnable::run), RpcChannel.builder()))
                .context()
                .get("thread"))
        .startsWith("splat-callback");
  }

  private static final class Unprintable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    @Override
    public String getMessage() {
      throw new IllegalStateException();
    }
  }

  @Test
  void oneWorkerSurvivesAllThatHandlersThrowOrReturn() {
    List<Callable<Object>> faults =
        List.of(
            () -> {
              throw new OutOfMemoryError("pretended");
            },
            () -> {
              throw new Unprintable();
            },
            () -> {
              Thread.currentThread().interrupt();
              throw new InterruptedException();
            },
            () ->
                new CompletableFuture<Object>() {
                  @Override
                  public CompletableFuture<Object> whenComplete(
                      BiConsumer<? super Object, ? super Throwable> action) {
                    throw new AssertionError();
                  }
                },
            () ->
                new AbstractList<Object>() {
                  @Override
                  public Object get(int index) {
                    throw new StackOverflowError();
                  }

                  @Override
                  public int size() {
                    return 1;
                  }
                });
    RpcChannel channel =
        connect(
            shop.server()
                .limit(Limit.WORKER_THREADS, 1)
                .fallback((method, args, kwargs) -> faults.get(Integer.parseInt(method)).call()),
            RpcChannel.builder());
    for (int i = 0; i < faults.size(); i++) {
      assertThat(Await.failure(channel.callAsync(Integer.toString(i), List.of(), Map.of())).code())
          .isEqualTo(-32603);
      assertThat(new ShopClient(channel).add(i, 1)).isEqualTo(i + 1);
    }
  }

  @Test
  void healthIsStalledWhileEveryWorkerIsLost() {
    RpcChannel channel =
        connect(
            shop.server()
                .limit(Limit.WORKER_THREADS, 1)
                .fallback((method, args, kwargs) -> shop.gate(method).join()),
            RpcChannel.builder());
    CompletableFuture<Object> stuck = channel.callAsync("gate", List.of(), Map.of());
    shop.awaitCall("gate");
    assertThat(health(channel)).isEqualTo("serving");
    stuck.cancel(true);
    Await.until(() -> health(channel).equals("stalled"));
    shop.gate("gate").complete("");
    Await.until(() -> health(channel).equals("serving"));
  }

  @Test
  void healthIsStalledWhileTheExecutorStartsNothingOrIsShutDown() throws IOException {
    ThreadPoolExecutor pool = fullPool(new ThreadPoolExecutor.DiscardPolicy());
    RpcServer server = resources.start(shop.server().executor(pool));
    RpcChannel channel = resources.add(Transport.TCP.connect(server, RpcChannel.builder()));
    Await.until(
        () ->
            Await.failure(new ShopClient(channel).withTimeout(Duration.ofMillis(400))::ping) != null
                && health(channel).equals("stalled"));
    assertThat(resources.add(new Line(server.port())).ask("GET /health HTTP/1.0\r\n\r"))
        .contains("503");
    shop.gate("pool").complete("");
    Await.until(() -> health(channel).equals("serving"));
    pool.shutdown();
    assertThat(health(channel)).isEqualTo("stalled");
  }

  @Test
  void aServerWhoseEventLoopsEndShutsDownAndItsCallsEnd() {
    EventLoopGroup loops = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    RpcServer server = resources.start(shop.server().eventLoops(loops));
    CompletableFuture<String> call =
        new ShopClient(resources.add(Transport.TCP.connect(server, RpcChannel.builder())))
            .later("gate");
    shop.awaitCall("gate");
    loops.shutdownGracefully(0, 1, SECONDS);
    server.closed().join();
    assertThat(Await.failure(call).code()).isEqualTo(RpcException.UNAVAILABLE);
  }

  @Test
  void channelsShareTheThreadsOfTheirCallbacks() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    List<RpcChannel> channels = new ArrayList<>();
    try (RpcServer echo = RpcServer.builder().fallback((method, args, kwargs) -> method).start()) {
      while (channels.size() < 40) {
        RpcChannel each = RpcChannel.inProcess(echo);
        channels.add(each);
        // In a batch, so that the stage is attached before the answer comes.
        RpcBatch batch = each.newBatch();
        CompletableFuture<Void> called =
            each.in(batch)
                .callAsync("ping", List.of(), Map.of())
                .thenRun(() -> threads.add(Thread.currentThread()));
        batch.send();
        called.join();
      }
    } finally {
      channels.forEach(RpcChannel::close);
    }
    assertThat(threads).hasSizeLessThan(20);
  }
}
