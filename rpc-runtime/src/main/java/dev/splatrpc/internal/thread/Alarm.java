package dev.splatrpc.internal.thread;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * One timer for many deadlines. It rings at the earliest one that it was told of, and its owner
 * then looks for what has expired. So a call that ends in time costs one volatile read.
 */
public final class Alarm {
  /** Deadlines this close together share a sweep. */
  private static final long GRAIN = MILLISECONDS.toNanos(5);

  private static final long RETRY = MILLISECONDS.toNanos(100);

  private final Clock clock;
  private final Runnable sweep;
  private volatile long ringsAt = Clock.NEVER;
  private @Nullable Future<?> timer;

  /** The sweep must call {@link #ringBy} again for each deadline that is still to come. */
  public Alarm(Clock clock, Runnable sweep) {
    this.clock = clock;
    this.sweep = sweep;
  }

  public void ringBy(long deadline) {
    if (deadline < ringsAt - GRAIN) {
      set(deadline);
    }
  }

  private synchronized void set(long deadline) {
    if (deadline < ringsAt - GRAIN) {
      cancel();
      ringsAt = deadline;
      timer = clock.schedule(this::ring, Math.max(deadline - clock.now(), GRAIN));
    }
  }

  private void ring() {
    cancel();
    try {
      sweep.run();
    } catch (RuntimeException | Error e) {
      // The deadlines that the sweep did not reach must still be met.
      ringBy(clock.after(RETRY));
      throw e;
    }
  }

  public synchronized void cancel() {
    ringsAt = Clock.NEVER;
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }
}
