package dev.splatrpc.internal.thread;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.util.function.BooleanSupplier;

/**
 * Keeps a thread awake for something that is about to happen, because putting a core to sleep and
 * waking it takes longer than many small calls do. It spends only the time that calls have earned
 * it. Each time that it waits in vain, it sits out twice as many turns, so it costs next to nothing
 * where the peer is far away or the cores are busy.
 */
public final class Spin {
  private static final int MAX_TURNS_OUT = 1 << 12;

  private final long maxNanos;

  // Threads race on these, and any value will do.
  private long savedNanos;
  private int penalty;
  private int turnsOut;

  /** No one wait is longer than this. */
  public Spin(long maxMicros) {
    maxNanos = MICROSECONDS.toNanos(maxMicros);
  }

  /** Earns some time, and returns once something is so, or when it is not worth waiting for. */
  @SuppressWarnings("ThreadPriorityCheck") // The thread that it waits for may need this core.
  public void until(long earnedMicros, BooleanSupplier isSo) {
    long allowed = Math.min(savedNanos + MICROSECONDS.toNanos(earnedMicros), maxNanos);
    if (turnsOut > 0) {
      turnsOut--;
      savedNanos = allowed;
      return;
    }
    // Taken out, so that threads which wait together do not each spend it.
    savedNanos = 0;
    long end = System.nanoTime() + allowed;
    long left = allowed;
    while (left > 0 && !isSo.getAsBoolean()) {
      Thread.yield();
      left = end - System.nanoTime();
    }
    savedNanos = Math.max(left, 0);
    penalty = left > 0 ? penalty / 2 : Math.min(2 * penalty + 1, MAX_TURNS_OUT);
    turnsOut = left > 0 ? 0 : penalty;
  }
}
