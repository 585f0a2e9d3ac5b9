package dev.splatrpc.internal.thread;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** Real time, with one daemon thread that only hands each task on when it is due. */
public final class SystemClock implements Clock {
  public static final Clock INSTANCE = new SystemClock();

  private final long start = System.nanoTime();
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, task -> Threads.daemon("splat-timer", task));

  private SystemClock() {
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(1, MINUTES);
    timer.allowCoreThreadTimeOut(true);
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
