package dev.splatrpc.internal.server;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.TaskRunner;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The threads that run handlers, the places in their queue, and whether they still get anything
 * done.
 */
public final class Workers {
  /** A call that has waited this long, while no other started, finds the workers stalled. */
  private static final long STALL_NANOS = MILLISECONDS.toNanos(200);

  /** A job that a user's executor has not come to, this long after its call ended, was dropped. */
  private static final long DROPPED_NANOS = SECONDS.toNanos(30);

  private final TaskRunner threads;
  private final Clock clock;
  private final long places;
  private final long threadCount;
  private final AtomicInteger taken = new AtomicInteger();

  /** Handlers that run on after their calls have ended. */
  private final AtomicInteger overdue = new AtomicInteger();

  /** Changes whenever a job starts. Threads race on it, and any change will do. */
  private int starts;

  private volatile boolean starved;

  public Workers(TaskRunner threads, Settings settings) {
    this.threads = threads;
    clock = settings.clock();
    long count = settings.limits().get(Limit.WORKER_THREADS);
    places = count + settings.limits().get(Limit.QUEUED_CALLS);
    threadCount = threads.mayDrop() ? Long.MAX_VALUE : count;
  }

  /**
   * Takes a place for some work. Returns null if none is free, unless {@code force} is set.
   *
   * @param own where the work runs if that takes it, in place of the workers
   */
  @Nullable Job reserve(Runnable work, boolean force, @Nullable TaskRunner own) {
    if (taken.incrementAndGet() > places && !force) {
      taken.decrementAndGet();
      return null;
    }
    return new Job(work, own);
  }

  /** Returns whether a new call would not be started. */
  public boolean isStalled() {
    if (starved) {
      // If there is room again, this shows it, though no call may come to a server that is
      // unhealthy.
      threads.offer(() -> starved = false, () -> {});
    }
    return starved || overdue.get() >= threadCount || threads.isShutDown();
  }

  private enum Phase {
    QUEUED,
    RUNNING,
    OVERDUE,
    DONE
  }

  /**
   * A place among the work that waits or runs. It lets go of work that ends, as it may stay queued
   * for long.
   */
  final class Job implements Runnable {
    private final int startsBefore = starts;
    private final @Nullable TaskRunner own;

    // Guarded by this.
    private @Nullable Runnable work;
    private @Nullable Future<?> dropped;
    private volatile @Nullable Runnable rejection;
    private volatile Phase phase = Phase.QUEUED;

    private Job(Runnable work, @Nullable TaskRunner own) {
      this.own = own;
      this.work = work;
    }

    /**
     * Queues the job. With no alternative, it runs on a thread of ours if the executor refuses it.
     */
    void submit(@Nullable Runnable ifRejected) {
      if (own == null) {
        submitToWorkers(ifRejected);
      } else {
        own.offer(this, () -> submitToWorkers(ifRejected));
      }
    }

    private void submitToWorkers(@Nullable Runnable ifRejected) {
      if (ifRejected == null) {
        threads.execute(this);
      } else {
        rejection = ifRejected;
        threads.offer(this, this::reject);
      }
    }

    private void reject() {
      Runnable refuse;
      synchronized (this) {
        refuse = rejection;
        leave();
      }
      if (refuse != null) {
        refuse.run();
      }
    }

    @Override
    public void run() {
      starts++;
      if (starved) {
        starved = false;
      }
      Runnable taken;
      synchronized (this) {
        taken = work;
        work = null;
        phase = phase == Phase.QUEUED ? Phase.RUNNING : phase;
      }
      try {
        if (taken != null) {
          taken.run();
        }
      } finally {
        if (phase != Phase.DONE) {
          leave();
        }
      }
    }

    /** Says that the call has ended, which arrived at that time. */
    synchronized void callEnded(long arrivedAt) {
      work = null;
      rejection = null;
      if (own != null) {
        // That a thread which is not ours is held up says nothing about the workers.
        leave();
      } else if (phase == Phase.RUNNING) {
        phase = Phase.OVERDUE;
        overdue.incrementAndGet();
      } else if (phase == Phase.QUEUED) {
        if (starts == startsBefore && clock.now() - arrivedAt >= STALL_NANOS) {
          starved = true;
        }
        if (threads.mayDrop()) {
          dropped = clock.schedule(this::leave, DROPPED_NANOS);
        }
      }
    }

    /** Gives up the place, once. */
    synchronized void leave() {
      if (dropped != null) {
        dropped.cancel(false);
      }
      if (phase == Phase.OVERDUE) {
        overdue.decrementAndGet();
      }
      if (phase != Phase.DONE) {
        phase = Phase.DONE;
        taken.decrementAndGet();
      }
    }
  }
}
