package dev.splatrpc.internal.memory;

/** The most that something has taken lately, as a guess at what it will take next. */
public final class RecentPeak {
  /** Threads race on this, and any value will do. */
  private volatile long bytes;

  public long get() {
    return bytes;
  }

  public void record(long taken) {
    long last = bytes;
    long next = Math.max(taken, last - (last + 7) / 8);
    if (next != last) {
      bytes = next;
    }
  }
}
