package dev.splatrpc.internal.memory;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.Meter;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.BooleanSupplier;

/**
 * The memory of one message: its bytes, the values that are read from it, and the result that is
 * written for it. Whoever keeps any of those calls {@link #retain}, and the memory is given back at
 * the last {@link #release}. Any thread may use it.
 */
public final class Charge implements Meter {
  /** A message of this size is never refused. */
  private static final int TINY_BYTES = 4 << 10;

  private static final long ONE_HOLDER = 1L << 40;
  private static final AtomicLongFieldUpdater<Charge> STATE =
      AtomicLongFieldUpdater.newUpdater(Charge.class, "state");

  private final Account account;

  /** The number of holders in the high bits, and the bytes in the low ones. */
  private volatile long state;

  public Charge(Account account) {
    this(account, 0);
  }

  /** Starts with one holder, and some bytes that exist already. */
  public Charge(Account account, long bytes) {
    this.account = account;
    state = ONE_HOLDER + bytes;
    account.add(bytes);
  }

  public long bytes() {
    return state % ONE_HOLDER;
  }

  /** Counts bytes that exist already. It does nothing once the charge has been released. */
  public void add(long more) {
    for (long old = state; old >= ONE_HOLDER; old = state) {
      if (STATE.compareAndSet(this, old, old + more)) {
        account.add(more);
        return;
      }
    }
  }

  /**
   * Counts bytes that are about to be taken. Off the I/O threads, a large message waits for room.
   */
  @Override
  public void charge(long more) {
    chargeWhen(() -> true, more);
  }

  /** As {@link #charge}, but a large message also waits for a condition of the caller's. */
  public void chargeWhen(BooleanSupplier hasRoom, long more) {
    if (bytes() + more <= Budget.SMALL_BYTES || Threads.isIo()) {
      chargeNow(more);
    } else {
      checkFits(more);
      account.budget().grow(this, more, hasRoom);
    }
  }

  /**
   * Counts bytes that are about to be taken, and never waits.
   *
   * @throws RpcException if twice the budget would be in use, which is the last guard of the heap
   */
  public void chargeNow(long more) {
    Budget budget = account.budget();
    checkFits(more);
    if (bytes() + more > TINY_BYTES && (budget.used() + more) / 2 > budget.limit) {
      throw budget.limits.exceeded(Limit.MEMORY_BYTES);
    }
    add(more);
  }

  private void checkFits(long more) {
    Budget budget = account.budget();
    if (bytes() + more > Math.max(TINY_BYTES, budget.limit - budget.limit / 8)) {
      throw budget.limits.neverFits();
    }
  }

  /** Adds a holder. Only a holder may call it. */
  public Charge retain() {
    STATE.addAndGet(this, ONE_HOLDER);
    return this;
  }

  public void release() {
    long left = STATE.addAndGet(this, -ONE_HOLDER);
    if (left >= 0 && left < ONE_HOLDER) {
      account.add(-left);
      account.budget().endTurn(this);
    }
  }
}
