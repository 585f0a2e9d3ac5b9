package dev.splatrpc.internal.memory;

import dev.splatrpc.Limit;
import java.util.concurrent.atomic.AtomicLong;

/** The memory that a method's next result, or the first item of its next stream, will take. */
public final class Forecast {
  /** A result is held as a value, encoded, and in the frame that carries it. */
  public static final long COPIES = 3;

  private final AtomicLong started = new AtomicLong();

  /** The most that one has taken lately; negative before the first. Any racer's value will do. */
  private volatile long peak = -1;

  public boolean isKnown() {
    return peak >= 0;
  }

  /** Returns the most that one has taken lately, or zero. */
  public long peak() {
    return Math.max(0, peak);
  }

  /**
   * Until one has come, the guess is high, so that few are made at once. It falls with each that is
   * started, so that a crowd with nothing to give yet is soon let in.
   */
  public long guess(Budget budget) {
    return isKnown()
        ? peak
        : Math.min(
            COPIES * budget.limits.get(Limit.MESSAGE_BYTES), budget.limit() / (2 + started.get()));
  }

  /** Returns true once: the first of all needs no guess, because it is alone. */
  public boolean startFirst() {
    return started.compareAndSet(0, 1);
  }

  /** Returns whether it is among the first few, whose guesses hold the others back. */
  public boolean startAnother() {
    return started.incrementAndGet() <= 4;
  }

  public void record(long taken) {
    long last = peak;
    long next = Math.max(taken, last - (last + 7) / 8);
    if (next != last) {
      peak = next;
    }
  }
}
