package dev.splatrpc.internal.stream;

import org.jspecify.annotations.Nullable;

/** A publisher of ours, which holds something even if nobody ever subscribes to it. */
public interface Discardable {
  /** Lets go of it, unless there has been a subscriber. It is quick, and runs no user code here. */
  void discard();

  /** Discards a handler's result that will not be sent, if it is such a publisher. */
  static void discard(@Nullable Object result) {
    if (result instanceof Discardable stream) {
      stream.discard();
    }
  }
}
