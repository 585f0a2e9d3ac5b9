package dev.splatrpc.internal.thread;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.util.function.BooleanSupplier;

/**
 * Keeps a thread awake for something that is about to happen, because putting a core to sleep and
 * waking it takes longer than a small call does. Each time that it waits in vain, it sits out twice
 * as many turns, so it costs next to nothing where the peer is far away or the cores are busy.
 */
public final class Spin {
  private static final int MOST_TURNS_OUT = 1 << 12;

  private final long nanos;

  // Threads race on these, and any value will do.
  private int penalty;
  private int turnsOut;

  public Spin(long micros) {
    nanos = MICROSECONDS.toNanos(micros);
  }

  /** Returns once something is so, or when it is not worth waiting for. */
  @SuppressWarnings("ThreadPriorityCheck") // The thread that it waits for may need this core.
  public void until(BooleanSupplier isSo) {
    if (turnsOut > 0) {
      turnsOut--;
      return;
    }
    long end = System.nanoTime() + nanos;
    boolean inTime = true;
    while (inTime && !isSo.getAsBoolean()) {
      Thread.yield();
      inTime = System.nanoTime() - end < 0;
    }
    penalty = inTime ? penalty / 2 : Math.min(2 * penalty + 1, MOST_TURNS_OUT);
    turnsOut = inTime ? 0 : penalty;
  }
}
