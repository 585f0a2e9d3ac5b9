package dev.splatrpc.internal.thread;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** Real time, with one daemon thread that only hands each task on when it is due. */
public final class SystemClock implements Clock {
  public static final SystemClock INSTANCE = new SystemClock();

  private static final long LINGER_MILLIS = 60_000;
  private static final long BRIEF_MILLIS = 20;

  private final long start = System.nanoTime();
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, task -> Threads.daemon("splat-timer", task));

  private SystemClock() {
    timer.setRemoveOnCancelPolicy(true);
    setLingering(false);
    timer.allowCoreThreadTimeOut(true);
  }

  /** Sets whether the thread waits long for further timers, once none is left. */
  void setLingering(boolean lingering) {
    timer.setKeepAliveTime(lingering ? LINGER_MILLIS : BRIEF_MILLIS, MILLISECONDS);
  }

  @Override
  public long now() {
    return System.nanoTime() - start;
  }

  @Override
  public Future<?> schedule(Runnable task, long delayNanos) {
    return timer.schedule(() -> Threads.BACKGROUND.execute(task), delayNanos, NANOSECONDS);
  }
}
