package dev.splatrpc;

import org.jspecify.annotations.Nullable;

/** The body of a method whose {@link Signature} was built in code. */
@FunctionalInterface
public interface RpcFunction {
  /** Returns the result, or a {@code CompletionStage} of it. */
  @Nullable Object apply(Arguments arguments) throws Exception;
}
