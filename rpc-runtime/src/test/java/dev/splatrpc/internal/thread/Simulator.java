package dev.splatrpc.internal.thread;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.value.Limits;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** A clock and any number of threads, on one real thread. A seed decides which runs next. */
public final class Simulator implements Clock, TaskRunner {
  private record Timer(long due, long order, FutureTask<?> task) {}

  public final Random random;
  private final List<Runnable> runnable = new ArrayList<>();
  private final Queue<Timer> timers =
      new PriorityQueue<>(Comparator.comparingLong(Timer::due).thenComparingLong(Timer::order));
  private long now;
  private long scheduled;

  public Simulator(long seed) {
    random = new Random(seed);
  }

  public Settings settings(Limits limits) {
    return new Settings(
        limits,
        0,
        MINUTES.toNanos(5),
        SECONDS.toNanos(30),
        SECONDS.toNanos(60),
        this,
        this,
        ContextLoader.current(),
        false);
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public Future<?> schedule(Runnable task, long delayNanos) {
    // A FutureTask would swallow a failure, so it only stands for the cancel.
    FutureTask<?> timer = new FutureTask<>(() -> execute(task), null);
    timers.add(new Timer(after(delayNanos), scheduled++, timer));
    return timer;
  }

  /** Runs a task in any order with the others, as a pool does. */
  @Override
  public void execute(Runnable task) {
    runnable.add(task);
  }

  /** Returns an executor whose tasks keep their order, as one thread's do. */
  public Executor newLoop() {
    Queue<Runnable> tasks = new ArrayDeque<>();
    return task -> {
      tasks.add(task);
      execute(() -> tasks.remove().run());
    };
  }

  /** Runs one task, and returns false if there was none. */
  public boolean step() {
    if (runnable.isEmpty()) {
      return false;
    }
    Collections.swap(runnable, random.nextInt(runnable.size()), runnable.size() - 1);
    runnable.remove(runnable.size() - 1).run();
    return true;
  }

  public void settle() {
    for (int steps = 0; step(); steps++) {
      assertThat(steps).as("steps before the tasks run out").isLessThan(1_000_000);
    }
  }

  /** Makes timers due, and runs nothing. */
  public void advance(Duration time) {
    now += time.toNanos();
    while (!timers.isEmpty() && timers.element().due <= now) {
      timers.remove().task.run();
    }
  }

  /** Lets time pass, and runs each task when it is due. */
  public void pass(Duration time) {
    long end = now + time.toNanos();
    do {
      settle();
      advance(
          Duration.ofNanos((timers.isEmpty() ? end : Math.min(end, timers.element().due)) - now));
    } while (now < end);
    settle();
  }
}
