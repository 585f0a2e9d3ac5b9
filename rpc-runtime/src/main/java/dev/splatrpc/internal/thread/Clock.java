package dev.splatrpc.internal.thread;

import java.util.concurrent.Future;

/** Time, in nanoseconds from some start that is not in the future. Tests control it. */
public interface Clock {
  /** Later than every deadline. */
  long NEVER = Long.MAX_VALUE;

  long now();

  /** Runs a task after a delay, on a background thread. Whatever it does, other timers go on. */
  Future<?> schedule(Runnable task, long delayNanos);

  /** Returns the time a while from now, without overflowing. */
  default long after(long nanos) {
    return Math.min(nanos, NEVER / 2) + now();
  }
}
