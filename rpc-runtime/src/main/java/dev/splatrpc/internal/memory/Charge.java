package dev.splatrpc.internal.memory;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.value.Meter;

/**
 * The memory of one message: its bytes, the values read from it, and the answer that is written for
 * it. It is given back when the last of its holders releases it.
 */
public final class Charge implements Meter {
  /** A message of this size is never refused. */
  private static final int TINY_BYTES = 4 << 10;

  private final Account account;

  /** Work that has had its turn does not wait again. Written under the budget's lock. */
  volatile boolean hadTurn;

  // Guarded by this.
  private long bytes;
  private long expecting;
  private int holders = 1;

  public Charge(Account account) {
    this.account = account;
  }

  /** Counts bytes that exist already, and returns the total. */
  public synchronized long add(long more) {
    if (holders > 0) {
      bytes += more;
      account.add(more);
    }
    return bytes;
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
    if (holders == 0) {
      return true;
    }
    boolean admitted = account.budget.admit(this, need, need, retry);
    expecting += admitted ? need : 0;
    return admitted;
  }

  /** Frees what was set aside for some work, and passes its turn on. */
  public synchronized void finishWork(long need) {
    long freed = Math.min(need, expecting);
    if (freed > 0 || hadTurn) {
      expecting -= freed;
      account.budget.done(this, freed);
    }
  }

  /** Adds a holder. Only a holder may call it. */
  public synchronized Charge retain() {
    holders++;
    return this;
  }

  public synchronized void release() {
    if (--holders == 0) {
      account.add(-bytes);
      bytes = 0;
      finishWork(expecting);
    }
  }
}
