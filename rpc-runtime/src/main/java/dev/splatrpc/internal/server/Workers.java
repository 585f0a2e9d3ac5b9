package dev.splatrpc.internal.server;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.thread.TaskRunner;
import dev.splatrpc.internal.thread.UserExecutor;
import dev.splatrpc.internal.value.Limits;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The threads that run the handlers of one server or channel. It counts the places in their queue,
 * and knows whether they still get anything done. Any thread may use it.
 */
public final class Workers {
  /** A call that has waited this long, while no other started, finds the workers stalled. */
  private static final long STALL_NANOS = MILLISECONDS.toNanos(200);

  final TaskRunner threads;
  private final long places;
  private final long threadCount;
  private final AtomicInteger taken = new AtomicInteger();

  /** Handlers that run on after their calls have ended. */
  private final AtomicInteger overdue = new AtomicInteger();

  /** Changes whenever a call is started. Threads race on it, and any change will do. */
  private int starts;

  private volatile boolean starved;

  public Workers(TaskRunner threads, Limits limits) {
    this.threads = threads;
    places = limits.get(Limit.WORKER_THREADS) + limits.get(Limit.QUEUED_CALLS);
    threadCount = areUsers() ? Long.MAX_VALUE : limits.get(Limit.WORKER_THREADS);
  }

  boolean areUsers() {
    return threads instanceof UserExecutor;
  }

  /**
   * Takes a place among the calls that wait or run. Returns false if none is free, unless forced.
   */
  boolean takePlace(boolean force) {
    if (taken.incrementAndGet() > places && !force) {
      leavePlace();
      return false;
    }
    return true;
  }

  void leavePlace() {
    taken.decrementAndGet();
  }

  void addOverdue(int handlers) {
    overdue.addAndGet(handlers);
  }

  int starts() {
    return starts;
  }

  /** Notes that a worker has come to a call. */
  void started() {
    starts++;
    if (starved) {
      starved = false;
    }
  }

  /**
   * Notes that a call has ended in the queue, which it joined when {@link #starts} had this value.
   */
  void endedInQueue(int startsBefore, long waitedNanos) {
    if (starts == startsBefore && waitedNanos >= STALL_NANOS) {
      starved = true;
    }
  }

  /** Returns whether a new call would not be started. */
  public boolean isStalled() {
    if (starved) {
      // An unhealthy server may get no call that could show its recovery, so this task does.
      threads.offer(this::started);
    }
    return starved || overdue.get() >= threadCount || threads.isShutDown();
  }
}
