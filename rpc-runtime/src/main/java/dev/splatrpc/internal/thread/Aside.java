package dev.splatrpc.internal.thread;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Does a step of starting on a thread that then ends. Netty leaves thread-locals on a thread that
 * sets it up, and keeps exceptions with that thread's stack. Either would hold a class loader.
 */
public final class Aside {
  private Aside() {}

  /** Waits for the step, and returns or throws what it does. */
  public static <T> T get(Supplier<T> step) {
    CompletableFuture<Supplier<T>> outcome = new CompletableFuture<>();
    Threads.daemon("splat-start", () -> outcome.complete(outcomeOf(step))).start();
    return outcome.join().get();
  }

  private static <T> Supplier<T> outcomeOf(Supplier<T> step) {
    try {
      T value = step.get();
      return () -> value;
    } catch (RuntimeException | Error e) {
      return () -> {
        throw e;
      };
    }
  }
}
