package dev.splatrpc.benchmarks;

import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * A call whose request is ready, to be made again and again in either of two forms. Each says
 * whether the result was right.
 */
record Call(Supplier<CompletableFuture<Boolean>> async, BooleanSupplier blocking) {
  /** For a library that has only futures. */
  static Call onlyAsync(Supplier<CompletableFuture<Boolean>> async) {
    return new Call(async, () -> async.get().join());
  }

  /** For a library that only blocks. */
  static Call onlyBlocking(BooleanSupplier blocking) {
    return new Call(
        () -> CompletableFuture.failedFuture(new UnsupportedOperationException("it only blocks")),
        blocking);
  }

  /** Makes the call in its blocking form, and throws if the result is wrong. */
  void make() {
    check(blocking.getAsBoolean());
  }

  static void check(boolean right) {
    if (!right) {
      throw new IllegalStateException("a call gave a wrong result");
    }
  }
}
