package dev.splatrpc.internal.memory;

import java.util.concurrent.atomic.AtomicLong;

/** The part of a {@link Budget} that one connection holds. */
public final class Account {
  /** Gives up what it can when it is the heaviest, and the budget is spent. */
  public interface Holder {
    /** Frees memory on any thread, and then runs {@code done}. */
    void shed(Runnable done);
  }

  private static final long STEP_BYTES = 1 << 10;

  final Budget budget;
  private final Holder holder;
  private final AtomicLong used = new AtomicLong();

  /** What shedding could not free, such as the arguments of a handler that is running. */
  private volatile long unsheddable;

  Account(Budget budget, Holder holder) {
    this.budget = budget;
    this.holder = holder;
  }

  public Budget budget() {
    return budget;
  }

  public long used() {
    return used.get();
  }

  /** Counts bytes that are taken or, if negative, given back. */
  public void add(long bytes) {
    long now = used.addAndGet(bytes);
    if (now < unsheddable) {
      unsheddable = now;
    }
    long change = roundedUp(now) - roundedUp(now - bytes);
    if (change != 0) {
      budget.add(change);
    }
  }

  /** The budget is told in steps, so that connections seldom write to what they share. */
  private static long roundedUp(long bytes) {
    return (bytes + STEP_BYTES - 1) & -STEP_BYTES;
  }

  long weight() {
    return used.get() - unsheddable;
  }

  void shed(Runnable done) {
    long before = used.get();
    holder.shed(
        () -> {
          long after = used.get();
          unsheddable = after > before - before / 8 ? after : unsheddable;
          done.run();
        });
  }

  /** Takes the account out of reach of shedding. What it still holds stays counted. */
  public void close() {
    budget.close(this);
  }
}
