package dev.splatrpc.internal.thread;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Runs one channel's callbacks on the threads that all channels share, up to a limit at a time.
 * With a pool for each channel, a program that has many would wake a thread for nearly every
 * answer.
 *
 * <p>A callback that waits for a call's future or a stream gives up its place meanwhile, because
 * the task that it waits for may be queued behind it. Any thread may use this class.
 */
public final class Callbacks implements TaskRunner {
  private static final ThreadLocal<@Nullable Callbacks> CURRENT = new ThreadLocal<>();

  private final Executor shared;
  private final Queue<Runnable> queued = new ConcurrentLinkedQueue<>();

  /** It is negative while callbacks that have waited run past the limit. */
  private final AtomicInteger freePlaces;

  public Callbacks(Executor shared, int limit) {
    this.shared = shared;
    freePlaces = new AtomicInteger(limit);
  }

  /** Says that this thread starts to wait for a future or a stream, or has stopped. */
  public static void setWaiting(boolean waiting) {
    Callbacks current = CURRENT.get();
    if (current != null && waiting) {
      current.freePlace();
    } else if (current != null) {
      current.freePlaces.decrementAndGet();
    }
    if (waiting) {
      WorkerPool.beforeWaiting();
    }
  }

  @Override
  public void execute(Runnable task) {
    if (queued.isEmpty() && takePlace()) {
      start(task);
    } else {
      queued.add(task);
      startQueued();
    }
  }

  private boolean takePlace() {
    return freePlaces.getAndUpdate(free -> free > 0 ? free - 1 : free) > 0;
  }

  private void freePlace() {
    freePlaces.incrementAndGet();
    startQueued();
  }

  private void startQueued() {
    while (!queued.isEmpty() && takePlace()) {
      Runnable task = queued.poll();
      if (task != null) {
        start(task);
      } else {
        freePlaces.incrementAndGet();
      }
    }
  }

  private void start(Runnable task) {
    shared.execute(
        () -> {
          CURRENT.set(this);
          try {
            task.run();
          } finally {
            CURRENT.set(null);
            freePlace();
          }
        });
  }
}
