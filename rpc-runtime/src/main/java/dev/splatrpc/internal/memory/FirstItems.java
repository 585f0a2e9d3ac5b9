package dev.splatrpc.internal.memory;

import java.util.concurrent.atomic.AtomicLong;

/** What the first items of one method's streams have taken, as a guess for its next stream. */
public final class FirstItems {
  private final RecentPeak peak = new RecentPeak();
  private final AtomicLong asked = new AtomicLong();

  /**
   * Until an item has come, the guess is high, so that few streams draw at once. It falls with each
   * that has asked, so that a crowd with nothing to give is soon let in.
   */
  public long guess(Budget budget) {
    long known = peak.get();
    return known > 0 ? known : budget.limit() / (4 + asked.get());
  }

  public void asked() {
    asked.incrementAndGet();
  }

  public void record(long taken) {
    peak.record(taken);
  }
}
