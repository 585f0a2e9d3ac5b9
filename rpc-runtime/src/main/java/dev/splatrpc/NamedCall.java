package dev.splatrpc;

import java.util.concurrent.CompletableFuture;

/**
 * A call whose arguments are set, ready to be made any number of times, like Python's {@code
 * functools.partial}. Immutable. Only the runtime and generated code implement this interface.
 */
public interface NamedCall<R> {
  /** Makes the call and waits for its result. */
  R call();

  /** Makes the call without waiting. */
  CompletableFuture<R> callAsync();
}
