package dev.splatrpc.internal.connection;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.memory.Budget;
import dev.splatrpc.internal.thread.Alarm;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Holds back work that would add to what one connection has yet to send, or to a budget that is
 * nearly spent. Work waits before it starts, so that no result has to be thrown away.
 */
public final class FlowControl {
  /** A call, or the drawing of a stream's next item. */
  public interface Work {
    /** Returns about how much memory it will take. */
    long need();

    /** Returns whether the budget lets large work start. If not, {@code retry} runs later. */
    boolean reserve(Runnable retry);

    /** Starts work that had to wait, on another thread. */
    void resume();
  }

  /** Work is let go in small groups, so that what it produces is seen before more starts. */
  private static final int GROUP = 16;

  private static final long GROUP_NANOS = MILLISECONDS.toNanos(10);

  private final Outbox outbox;
  private final Budget budget;
  private final Settings settings;
  private final long mostBacklog;
  private final Alarm alarm;
  private final Runnable retry = this::resumeSome;
  private final AtomicBoolean waking = new AtomicBoolean();

  /** Guarded by itself. */
  private final Set<Work> waiting = new LinkedHashSet<>();

  private volatile boolean hasWaiting;

  FlowControl(Outbox outbox, Budget budget, Settings settings) {
    this.outbox = outbox;
    this.budget = budget;
    this.settings = settings;
    mostBacklog = settings.limits().get(Limit.OUTBOUND_BYTES) / 2;
    alarm = new Alarm(settings.clock(), retry);
  }

  /** Returns whether work may start now. If not, it is resumed later. */
  public boolean admit(Work work) {
    if ((!hasWaiting || work.need() <= Budget.SMALL_BYTES) && mayStart(work)) {
      return true;
    }
    synchronized (waiting) {
      waiting.add(work);
      hasWaiting = true;
    }
    wake();
    return false;
  }

  private boolean mayStart(Work work) {
    long backlog = outbox.backlog();
    if (work.need() <= Budget.SMALL_BYTES) {
      return backlog <= mostBacklog && (backlog <= budget.limit() / 16 || !budget.isNear());
    }
    // Near the limit, a peer must take one large answer before it gets the next.
    return backlog <= mostBacklog
        && (backlog <= Budget.SMALL_BYTES || !budget.isNear())
        && work.reserve(retry);
  }

  /** Drops work that has ended, if it was waiting. */
  public void forget(Work work) {
    if (hasWaiting) {
      synchronized (waiting) {
        waiting.remove(work);
      }
      wake();
    }
  }

  void wake() {
    if (hasWaiting && waking.compareAndSet(false, true)) {
      settings.background().execute(retry);
    }
  }

  private void resumeSome() {
    waking.set(false);
    List<Work> group = new ArrayList<>();
    synchronized (waiting) {
      Iterator<Work> each = waiting.iterator();
      while (group.size() < GROUP && each.hasNext()) {
        Work work = each.next();
        if (!mayStart(work)) {
          break;
        }
        each.remove();
        group.add(work);
      }
      hasWaiting = !waiting.isEmpty();
    }
    group.forEach(Work::resume);
    if (hasWaiting && group.size() == GROUP) {
      alarm.ringBy(settings.clock().after(GROUP_NANOS));
    }
  }
}
