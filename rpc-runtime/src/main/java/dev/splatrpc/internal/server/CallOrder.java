package dev.splatrpc.internal.server;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the order of one connection's calls. A notification holds back what came after it, until it
 * has finished. Requests overlap.
 */
final class CallOrder {
  /** Guarded by this. */
  private final Set<ServerCall> held = new LinkedHashSet<>();

  /** Only the connection's loop sets it, so that loop can trust it to be false without the lock. */
  private volatile boolean blocked;

  /** Starts a call, unless it must wait. Called on the connection's loop. */
  void add(ServerCall call) {
    if (blocked || call.keepsOrder) {
      synchronized (this) {
        if (blocked) {
          held.add(call);
          return;
        }
        blocked = call.keepsOrder;
      }
    }
    if (!call.start(true) && call.keepsOrder) {
      advance();
    }
  }

  /** Starts the calls that were held back, up to the next one that holds back others. */
  void advance() {
    for (ServerCall next = next(); next != null; next = next()) {
      if (next.start(false) && next.keepsOrder) {
        return;
      }
    }
  }

  private synchronized @Nullable ServerCall next() {
    ServerCall first = held.isEmpty() ? null : held.iterator().next();
    held.remove(first);
    blocked = first != null;
    return first;
  }

  /** Drops a call that has ended while it was held back. */
  synchronized void forget(ServerCall call) {
    held.remove(call);
  }

  synchronized boolean isHoldingCalls() {
    return !held.isEmpty();
  }
}
