package dev.splatrpc.internal.memory;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.value.Meter;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * The memory of one message: its bytes, the values read from it, and the answer that is written for
 * it. It is given back when the last of its holders releases it.
 */
public final class Charge implements Meter {
  /** A message of this size is never refused. */
  private static final int TINY_BYTES = 4 << 10;

  /** The account is not told of less, so that a small answer costs no shared write. */
  private static final int REPORTED_FROM_BYTES = 512;

  private static final AtomicIntegerFieldUpdater<Charge> OTHERS =
      AtomicIntegerFieldUpdater.newUpdater(Charge.class, "others");

  private final Account account;

  /** Work that has had its turn does not wait again. Written under the budget's lock. */
  volatile boolean hadTurn;

  // Guarded by this.
  private long bytes;
  private long expecting;
  private long reported;

  /** The holders beside the first, so negative once all have let go. */
  private volatile int others;

  public Charge(Account account) {
    this(account, 0);
  }

  /** Starts with some bytes that exist already. */
  public Charge(Account account, int first) {
    this.account = account;
    bytes = first;
    report();
  }

  /** Counts bytes that exist already, and returns the total. */
  public synchronized long add(long more) {
    if (others >= 0) {
      bytes += more;
      report();
    }
    return bytes;
  }

  private void report() {
    if (bytes >= REPORTED_FROM_BYTES || reported > 0) {
      account.add(bytes - reported);
      reported = bytes;
    }
  }

  @Override
  public void charge(long more) {
    long total = add(more);
    Budget budget = account.budget;
    if (total <= TINY_BYTES) {
      return;
    } else if (total > budget.limit() - budget.limit() / 8) {
      add(-more);
      throw budget.limits.neverFits();
    } else if (budget.refuses(account, total > Budget.SMALL_BYTES)) {
      add(-more);
      throw budget.limits.exceeded(Limit.MEMORY_BYTES);
    }
  }

  /** Returns whether more of a large frame may be read. If not, {@code retry} runs later. */
  public boolean mayGrow(Runnable retry) {
    return hadTurn || account.budget.admit(this, account.budget.limit() / 4, 0, retry);
  }

  /**
   * Returns whether work may start that is expected to take this much. If so, it must call {@link
   * #finishWork}; if not, {@code retry} runs later.
   */
  public synchronized boolean startWork(long need, Runnable retry) {
    if (others < 0) {
      return true;
    }
    boolean admitted = account.budget.admit(this, need, need, retry);
    expecting += admitted ? need : 0;
    return admitted;
  }

  /** Frees what was set aside for some work, and passes its turn on. */
  public void finishWork(long need) {
    if (need > 0 || hadTurn) {
      synchronized (this) {
        long freed = Math.min(need, expecting);
        expecting -= freed;
        account.budget.done(this, freed);
      }
    }
  }

  /** Adds a holder. Only a holder may call it. */
  public Charge retain() {
    OTHERS.incrementAndGet(this);
    return this;
  }

  public void release() {
    if (OTHERS.getAndDecrement(this) == 0) {
      giveBack();
    }
  }

  private synchronized void giveBack() {
    if (reported > 0) {
      account.add(-reported);
    }
    bytes = 0;
    reported = 0;
    finishWork(expecting);
  }
}
