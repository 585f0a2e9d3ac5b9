package dev.splatrpc.internal.stream;

import dev.splatrpc.internal.call.Context;
import org.jspecify.annotations.Nullable;

/** The call that a stream belongs to, which hears how the stream is getting on. */
interface StreamOwner {
  /** Runs a step of the stream's source, which is users' code. */
  default void runSource(Runnable step) {
    Context.run(null, step);
  }

  /** Says that an item has been asked for, or taken. */
  default void moved() {}

  /** Says once that the stream is ending: with an error, or with null if it is whole. */
  default void ending(@Nullable Throwable error) {}

  /** Says once that the stream has ended, and has left its table. */
  default void ended() {}
}
