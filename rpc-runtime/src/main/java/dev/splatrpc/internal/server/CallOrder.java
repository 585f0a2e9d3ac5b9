package dev.splatrpc.internal.server;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the order of one connection's calls: a notification holds back what came after it, and
 * requests overlap.
 */
final class CallOrder {
  // Guarded by this.
  private final Set<InboundCall> held = new LinkedHashSet<>();
  private boolean blocked;
  private volatile long heldBytes;

  /** Starts a call, unless it must wait. Called on the connection's loop. */
  void add(InboundCall call) {
    synchronized (this) {
      if (blocked) {
        held.add(call);
        addBytes(call.bytes);
        return;
      }
      blocked = call.keepsOrder;
    }
    if (!call.start(true) && call.keepsOrder) {
      advance();
    }
  }

  /** Starts the calls that were held back, up to the next one that holds back others. */
  void advance() {
    for (InboundCall next = next(); next != null; next = next()) {
      if (next.start(false) && next.keepsOrder) {
        return;
      }
    }
  }

  private synchronized @Nullable InboundCall next() {
    blocked = !held.isEmpty();
    InboundCall first = blocked ? held.iterator().next() : null;
    if (first != null) {
      forget(first);
    }
    return first;
  }

  /** Drops a call that has ended, if it was held back. */
  synchronized void forget(InboundCall call) {
    if (held.remove(call)) {
      addBytes(-call.bytes);
    }
  }

  private synchronized void addBytes(long bytes) {
    heldBytes += bytes;
  }

  long heldBytes() {
    return heldBytes;
  }
}
