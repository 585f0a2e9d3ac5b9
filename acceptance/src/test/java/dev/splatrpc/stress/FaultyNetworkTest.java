package dev.splatrpc.stress;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Calls through a faulty proxy while the server restarts. */
@Tag("extended")
class FaultyNetworkTest {
  private static final int ROUNDS = 5;

  @RegisterExtension final Resources resources = new Resources();

  @ParameterizedTest
  @Timeout(300)
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  void everyCallEndsOnceWithItsOwnAnswer(Transport transport) throws Exception {
    int calls = 20_000;
    AtomicIntegerArray runs = new AtomicIntegerArray(calls);
    ServerBuilder builder =
        RpcServer.builder()
            .listen(FakeServer.freePort())
            .add(
                Signature.named("add")
                    .param("a", Codecs.INT)
                    .param("b", Codecs.INT)
                    .returning(Codecs.INT),
                args -> args.<Integer>get("a") + runs.incrementAndGet(args.get("a")));
    RpcServer server = resources.add(builder.start());
    FaultyProxy proxy = resources.add(new FaultyProxy(server.port(), 1, 300));
    ShopClient client =
        new ShopClient(resources.add(transport.connect(proxy.port(), RpcChannel.builder())));
    Semaphore window = new Semaphore(32);
    Queue<String> wrong = new ConcurrentLinkedQueue<>();
    AtomicInteger answered = new AtomicInteger();
    List<Long> megabytes = new ArrayList<>();
    for (int i = 0; i < calls; i++) {
      int id = i;
      assertThat(window.tryAcquire(20, SECONDS)).as("a call hangs").isTrue();
      client
          .async()
          .add(id, 0)
          .whenComplete(
              (sum, error) -> {
                boolean lost =
                    error instanceof RpcException e
                        && e.code() == RpcException.UNAVAILABLE
                        && (e.delivery() != RpcException.Delivery.NOT_SENT || runs.get(id) == 0);
                if (error == null ? sum != id + 1 : !lost) {
                  wrong.add(id + " got " + sum + " " + error);
                }
                answered.addAndGet(error == null ? 1 : 0);
                window.release();
              });
      if ((i + 1) % (calls / ROUNDS) == 0) {
        server.close();
        server = resources.add(builder.start());
        System.gc();
        long direct =
            ((ByteBufAllocatorMetricProvider) ByteBufAllocator.DEFAULT).metric().usedDirectMemory();
        megabytes.add(
            (ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() + direct) >> 20);
      }
    }
    assertThat(window.tryAcquire(32, 20, SECONDS)).as("a call hangs").isTrue();
    System.out.printf(
        "%s: %d of %d answered, %d cuts, heap and direct MB %s%n",
        transport, answered.get(), calls, proxy.cuts.get(), megabytes);
    assertThat(wrong).isEmpty();
    assertThat(IntStream.range(0, calls).map(runs::get).max()).hasValue(1);
    assertThat(proxy.cuts).hasPositiveValue();
    assertThat(answered).hasValueGreaterThan(calls / 2);
    assertThat(megabytes.get(ROUNDS - 1) - megabytes.get(0)).isLessThan(16);
  }
}
