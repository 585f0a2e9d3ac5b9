package dev.splatrpc.internal.thread;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * Lets one worker run a pool's quick tasks by itself, and hold back the writes that they cause, so
 * that they share one. Waking a thread costs more than a small call does. Others join at once while
 * tasks are slow, and a lookout sees to it that nothing waits for long behind one that blocks.
 */
final class Pace {
  /** With the time that it takes to wake the lookout and a worker, this is about a millisecond. */
  private static final long MAX_WAIT_NANOS = MICROSECONDS.toNanos(800);

  /** A task that takes this long is worth another thread. */
  private static final long SLOW_NANOS = MICROSECONDS.toNanos(250);

  /** A write waits for so many tasks, as it costs more than they do, unless one is slow. */
  private static final int TASKS_PER_LOOK = 4;

  /** Then it goes if it has waited this long, so that the peer has work meanwhile. */
  private static final long HOLD_NANOS = MICROSECONDS.toNanos(50);

  /** After a slow task, so many quick ones must follow before one worker is left to them. */
  private static final int QUICK_TASKS = 16;

  /** The lookout leaves once it has found nothing waiting so many times in a row. */
  private static final int IDLE_LOOKS = 16;

  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private static final long TIME_SLICE_NANOS = MILLISECONDS.toNanos(20);
  private static final Set<Thread.State> ON_CORE =
      Set.of(Thread.State.RUNNABLE, Thread.State.BLOCKED);
  private static final int YIELDS = 8;
  private static final long NOTHING_WAITS = Long.MIN_VALUE;

  private final Queue<Runnable> tasks;
  private final Runnable wakeWorker;
  private final LongSupplier clock;
  private final Queue<Runnable> writes = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean watched = new AtomicBoolean();

  /** Since when a task or a write has been waiting for a worker that is busy. */
  private volatile long waitingSince = NOTHING_WAITS;

  // Threads race on these, and any value will do.
  private int quickTasksDue;
  private int finished;
  private long heldSince;

  Pace(Queue<Runnable> tasks, Runnable wakeWorker, LongSupplier clock) {
    this.clock = clock;
    this.tasks = tasks;
    this.wakeWorker = wakeWorker;
  }

  /**
   * Holds back a worker that has just been woken, while the others keep every core busy. It would
   * finish no task sooner, and each handler that is half done holds memory. The wait is about one
   * round of the system's scheduler.
   */
  void awaitCore(List<Thread> workers) {
    long start = clock.getAsLong();
    while (!tasks.isEmpty()
        && clock.getAsLong() - start < TIME_SLICE_NANOS * computing(workers) / CORES) {
      LockSupport.parkNanos(this, MAX_WAIT_NANOS);
    }
  }

  /**
   * Returns how many workers compete for the cores, or zero if the cores have time to spare. A
   * thread that waits on a socket counts as runnable too, so a slow yield has to confirm the count.
   */
  @SuppressWarnings("ThreadPriorityCheck")
  private long computing(List<Thread> workers) {
    long runnable =
        workers.size() <= 2 * CORES
            ? 0
            : workers.stream().map(Thread::getState).filter(ON_CORE::contains).count();
    long before = clock.getAsLong();
    for (int i = 0; i < YIELDS && runnable > 2L * CORES; i++) {
      Thread.yield();
      if (clock.getAsLong() - before > SLOW_NANOS) {
        return runnable;
      }
    }
    return 0;
  }

  /** A worker is about to run a task. */
  void starting(long now) {
    if (tasks.isEmpty()) {
      if (writes.isEmpty()) {
        caughtUp();
      }
    } else if (quickTasksDue > 0) {
      wakeWorker.run();
    } else {
      watch(now);
    }
  }

  /** A worker has run a task. */
  void finished(long start, long now) {
    boolean slow = now - start > SLOW_NANOS;
    if (slow) {
      quickTasksDue = QUICK_TASKS;
    } else if (quickTasksDue > 0) {
      quickTasksDue--;
    }
    if (slow || (++finished % TASKS_PER_LOOK == 0 && now - heldSince > HOLD_NANOS)) {
      write();
    }
  }

  /** A worker has found no task. */
  void drained() {
    write();
    caughtUp();
  }

  /** A worker is about to wait, or has not come back in time. */
  void blocked() {
    write();
    if (!tasks.isEmpty()) {
      quickTasksDue = QUICK_TASKS;
      wakeWorker.run();
    }
  }

  /** Returns whether a write should wait for those of the next tasks. */
  boolean holdsWrites() {
    return !tasks.isEmpty();
  }

  void hold(Runnable write) {
    long now = clock.getAsLong();
    heldSince = writes.isEmpty() ? now : heldSince;
    writes.add(write);
    watch(now);
  }

  private void write() {
    for (Runnable write; (write = writes.poll()) != null; ) {
      Threads.runLogged(write);
    }
  }

  private void caughtUp() {
    if (waitingSince != NOTHING_WAITS) {
      waitingSince = NOTHING_WAITS;
      // Another worker may have left something just now, and relied on the watch that was set.
      if (!tasks.isEmpty() || !writes.isEmpty()) {
        watch(clock.getAsLong());
      }
    }
  }

  private void watch(long now) {
    if (waitingSince == NOTHING_WAITS) {
      waitingSince = now;
      callLookout();
    }
  }

  private void callLookout() {
    if (!watched.get() && watched.compareAndSet(false, true)) {
      Threads.LOOKOUTS.execute(this::lookOut);
    }
  }

  private void lookOut() {
    for (int idle = 0; idle < IDLE_LOOKS; ) {
      long since = waitingSince;
      idle = since == NOTHING_WAITS ? idle + 1 : 0;
      long left = idle > 0 ? MAX_WAIT_NANOS : since + MAX_WAIT_NANOS - clock.getAsLong();
      if (left > 0) {
        LockSupport.parkNanos(this, left);
      } else {
        waitingSince = NOTHING_WAITS;
        blocked();
      }
    }
    watched.set(false);
    if (waitingSince != NOTHING_WAITS) {
      callLookout();
    }
  }
}
