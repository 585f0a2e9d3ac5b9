package dev.splatrpc.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Keeps a number of calls in flight: each one that ends starts the next. */
final class Load {
  private final LongAdder completed = new LongAdder();
  private final List<CompletableFuture<Void>> lanes = new ArrayList<>();
  private volatile boolean running = true;

  Load(int inFlight, IntFunction<CompletableFuture<Boolean>> call) {
    for (int i = 0; i < inFlight; i++) {
      int lane = i;
      lanes.add(new CompletableFuture<>());
      run(() -> call.apply(lane), lanes.get(i));
    }
  }

  private void run(Supplier<CompletableFuture<Boolean>> call, CompletableFuture<Void> lane) {
    if (!running) {
      lane.complete(null);
      return;
    }
    call.get()
        .whenComplete(
            (right, error) -> {
              if (error != null || !right) {
                lane.completeExceptionally(
                    new IllegalStateException("a call gave a wrong result", error));
              } else {
                completed.increment();
                run(call, lane);
              }
            });
  }

  long completed() {
    return completed.sum();
  }

  /** Stops, and throws if any result was wrong. */
  void stop() {
    running = false;
    lanes.forEach(CompletableFuture::join);
  }
}
