package dev.splatrpc.internal.call;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.thread.Alarm;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The calls that one connection has received and that have not ended. It keeps their order: a
 * notification holds back whatever came after it, and requests overlap.
 */
final class Inbox {
  /** With this many calls held back, the connection stops reading. */
  private static final int MOST_WAITING = 1024;

  private final Peer peer;
  private final Host host;
  private final Alarm alarm;

  /** By id; or by the call itself, when it has no id or one that is in use. */
  private final ConcurrentHashMap<Object, InboundCall> active = new ConcurrentHashMap<>();

  /** Requests that count against the limit. One leaves just before its answer does. */
  private final AtomicInteger unanswered = new AtomicInteger();

  // Guarded by this.
  private final Queue<InboundCall> waiting = new ArrayDeque<>();
  private boolean blocked;
  private volatile int waitingCount;

  Inbox(Peer peer, Host host) {
    this.peer = peer;
    this.host = host;
    alarm = new Alarm(host.clock, this::expire);
  }

  /** Returns why a request cannot be taken now, if it cannot. */
  @Nullable RpcException refusal() {
    if (host.isDraining()) {
      return Errors.draining();
    } else if (unanswered.get() >= host.limits.get(Limit.CALLS_IN_FLIGHT)) {
      return host.limits.exceeded(Limit.CALLS_IN_FLIGHT);
    }
    return host.isFull() ? host.limits.exceeded(Limit.QUEUED_BYTES) : null;
  }

  void add(InboundCall call) {
    host.hold(call.bytes);
    if (call.id != null) {
      unanswered.incrementAndGet();
    }
    if (call.id == null || active.putIfAbsent(call.id, call) != null) {
      active.put(call, call);
    }
    watch(call);
    synchronized (this) {
      if (blocked) {
        waiting.add(call);
        waitingCount++;
        return;
      }
      blocked = call.holdsBackOthers;
    }
    if (!call.start(true) && call.holdsBackOthers) {
      unblock();
    }
  }

  void watch(InboundCall call) {
    alarm.ringBy(call.context.deadline);
  }

  void answering() {
    unanswered.decrementAndGet();
  }

  void remove(InboundCall call) {
    if (call.id == null || !active.remove(call.id, call)) {
      active.remove(call);
    }
    host.release(call.bytes);
    if (peer.isClosed() && active.isEmpty()) {
      stopAlarm();
    }
    peer.checkQuiet();
  }

  /** Starts the calls that were held back, up to the next one that holds back others. */
  void unblock() {
    while (true) {
      InboundCall next;
      synchronized (this) {
        next = waiting.poll();
        if (next == null) {
          blocked = false;
          return;
        }
        waitingCount--;
      }
      if (waitingCount == 0) {
        peer.link.resumeInput();
      }
      if (next.start(false) && next.holdsBackOthers) {
        return;
      }
    }
  }

  /** Notifications cannot be refused, so a connection that has too many must wait instead. */
  boolean isCongested() {
    int count = waitingCount;
    // A handler at the front may be waiting for an answer that lies behind them all.
    return (count >= MOST_WAITING && peer.outstanding() == 0) || (count > 0 && host.isFull());
  }

  boolean hasRequests() {
    return active.values().stream().anyMatch(call -> call.id != null);
  }

  boolean isEmpty() {
    return active.isEmpty();
  }

  void cancel(Object id) {
    InboundCall call = active.get(id);
    if (call != null) {
      call.cancel(RpcException.CANCELLED, "Cancelled");
    }
  }

  /**
   * Cancels every request. Notifications need no connection, so they run on unless {@code all} is
   * set.
   */
  void cancelAll(boolean all) {
    for (InboundCall call : active.values()) {
      if (all || call.id != null) {
        call.cancel(RpcException.CANCELLED, "The connection has closed");
      }
    }
    stopAlarm();
  }

  private void stopAlarm() {
    alarm.cancel();
    active.values().forEach(this::watch);
  }

  private void expire() {
    long now = host.clock.now();
    for (InboundCall call : active.values()) {
      if (call.context.deadline <= now) {
        call.expire();
      } else {
        watch(call);
      }
    }
  }
}
