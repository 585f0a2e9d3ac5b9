package dev.splatrpc.internal.connection;

import static java.util.concurrent.TimeUnit.SECONDS;

/** Measures how long a peer has made no progress, from a count that is looked at now and then. */
final class StallWatch {
  /** A peer that sends no more of a message for this long, while memory is tight, has stopped. */
  static final long STOPPED_SENDING_NANOS = SECONDS.toNanos(1);

  /** This is longer, because the kernel tells of a reader's progress only in large steps. */
  static final long STOPPED_READING_NANOS = SECONDS.toNanos(2);

  private long lastCount = -1;
  private long since;

  /**
   * Returns the nanoseconds for which the count has stood still.
   *
   * @param awaited whether the peer owes any progress just now
   */
  long stalledFor(long now, long count, boolean awaited) {
    if (count != lastCount || !awaited) {
      lastCount = awaited ? count : -1;
      since = now;
    }
    return now - since;
  }
}
