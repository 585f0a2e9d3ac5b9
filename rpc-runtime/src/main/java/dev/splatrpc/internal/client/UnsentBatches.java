package dev.splatrpc.internal.client;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The batches whose calls have passed interceptors, which must hear if the channel closes first.
 */
final class UnsentBatches {
  /** Older ones are forgotten, so that a program that drops its batches does not fill the heap. */
  private static final int MOST = 100;

  // Guarded by this.
  private final Set<Batch> batches = new LinkedHashSet<>();
  private boolean closed;

  /** Returns false if the channel has closed. */
  synchronized boolean add(Batch batch) {
    if (!closed && batches.add(batch) && batches.size() > MOST) {
      batches.remove(batches.iterator().next());
    }
    return !closed;
  }

  synchronized void remove(Batch batch) {
    batches.remove(batch);
  }

  /** Starts their calls, which a closed channel then fails. */
  void close() {
    List<Batch> left;
    synchronized (this) {
      closed = true;
      left = List.copyOf(batches);
    }
    left.forEach(Batch::release);
  }
}
