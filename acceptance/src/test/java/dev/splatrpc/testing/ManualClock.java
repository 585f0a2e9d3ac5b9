package dev.splatrpc.testing;

import dev.splatrpc.internal.thread.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;

/** Time that passes only when a test says so. */
public final class ManualClock implements Clock {
  private final Map<FutureTask<?>, Long> timers = new ConcurrentHashMap<>();
  private final AtomicLong now = new AtomicLong();

  @Override
  public long now() {
    return now.get();
  }

  @Override
  public Future<?> schedule(Runnable task, long delayNanos) {
    FutureTask<?> timer = new FutureTask<>(task, null);
    timers.put(timer, now() + delayNanos);
    return timer;
  }

  public void advance(Duration time) {
    now.addAndGet(time.toNanos());
    for (FutureTask<?> timer : List.copyOf(timers.keySet())) {
      if (timers.get(timer) <= now()) {
        timers.remove(timer);
        timer.run();
      }
    }
  }

  public boolean hasTimers() {
    return timers.keySet().stream().anyMatch(timer -> !timer.isDone());
  }
}
