package dev.splatrpc.internal.thread;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkerPoolTest {
  @Test
  void aWorkerThatDiesIsReplaced() {
    AtomicInteger started = new AtomicInteger();
    WorkerPool pool =
        new WorkerPool(
            "doomed",
            1,
            () -> {
              if (started.incrementAndGet() == 1) {
                Thread.currentThread().setUncaughtExceptionHandler((thread, error) -> {});
                throw new OutOfMemoryError("pretended");
              }
            });
    assertThat(CompletableFuture.supplyAsync(() -> Thread.currentThread().getName(), pool).join())
        .isEqualTo("doomed-2");
    pool.close();
  }

  @Test
  void noTaskIsStuckBehindOnesThatBlock() throws InterruptedException {
    WorkerPool pool = new WorkerPool("blocking", 50);
    Phaser all = new Phaser(51);
    IntStream.range(0, 50).forEach(i -> pool.execute(all::arriveAndAwaitAdvance));
    assertThat(all.awaitAdvanceInterruptibly(all.arrive())).isEqualTo(1);
    pool.close();
  }

  @Test
  void aTimerThatBlocksHoldsUpNoOther() {
    CompletableFuture<Void> second = new CompletableFuture<>();
    CompletableFuture<String> first = new CompletableFuture<>();
    SystemClock.INSTANCE.schedule(
        () -> {
          SystemClock.INSTANCE.schedule(() -> second.complete(null), 1);
          second.join();
          first.complete(Thread.currentThread().getName());
        },
        1);
    assertThat(first.join()).startsWith("splat-callback");
  }
}
