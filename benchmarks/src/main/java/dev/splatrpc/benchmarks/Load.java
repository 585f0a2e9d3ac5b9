package dev.splatrpc.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

/** Keeps calls in flight, one in each lane: when it ends, it is made again. */
final class Load {
  private static final Executor THREADS = Executors.newCachedThreadPool();
  private static final long POLL_NANOS = 100_000;

  private final LongAdder completed = new LongAdder();
  private final List<CompletableFuture<Void>> lanes = new ArrayList<>();
  private final CompletableFuture<Void> started = new CompletableFuture<>();
  private volatile boolean running = true;

  private Load() {}

  /** Each call is made by the callback of the one before it. */
  static Load chained(List<Call> calls) {
    Load load = new Load();
    for (Call call : calls) {
      CompletableFuture<Void> lane = new CompletableFuture<>();
      load.lanes.add(lane);
      load.chain(call, lane);
    }
    return load;
  }

  /** Each lane is a thread that blocks. */
  static Load blocking(List<Call> calls) {
    Load load = new Load();
    for (Call call : calls) {
      load.lanes.add(CompletableFuture.runAsync(() -> load.repeat(call), THREADS));
    }
    // Busy lanes would starve the thread that starts the rest.
    load.started.complete(null);
    return load;
  }

  private void chain(Call call, CompletableFuture<Void> lane) {
    if (!running) {
      lane.complete(null);
      return;
    }
    call.async()
        .get()
        .whenComplete(
            (right, error) -> {
              if (error != null || !right) {
                lane.completeExceptionally(
                    new IllegalStateException("a call gave a wrong result", error));
              } else {
                completed.increment();
                chain(call, lane);
              }
            });
  }

  private void repeat(Call call) {
    started.join();
    while (running) {
      call.make();
      completed.increment();
    }
  }

  /**
   * Returns how many calls have ended, just after one does. A turn is then a whole number of calls,
   * which matters when they are few.
   */
  long awaitCompleted() {
    long before = completed.sum();
    while (completed.sum() == before && lanes.stream().noneMatch(CompletableFuture::isDone)) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    return completed.sum();
  }

  /** Stops, and returns how many calls there were. Throws if any result was wrong. */
  long stop() {
    running = false;
    lanes.forEach(CompletableFuture::join);
    return completed.sum();
  }
}
