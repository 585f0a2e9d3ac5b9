package dev.splatrpc.internal.server;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.value.Limits;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Decides, for all the connections of a server or a channel, which calls are taken in. */
public final class Admission {
  /** About what a call takes beside its message, while it waits or runs. */
  static final int CALL_BYTES = 640;

  /** A connection that holds less than this may use the room that is kept back from the others. */
  private static final int LIGHT_BYTES = 16 << 10;

  private final Limits limits;
  private final long maxNotified;
  private final long maxQueued;
  private final Limit queueLimit;
  private final AtomicLong queued = new AtomicLong();

  /** The part of what is queued that is notifications. */
  private final AtomicLong notified = new AtomicLong();

  private volatile boolean draining;

  public Admission(Limits limits) {
    this.limits = limits;
    long memory = limits.get(Limit.MEMORY_BYTES);
    maxNotified = memory - memory / 8;
    queueLimit =
        limits.get(Limit.QUEUED_BYTES) <= memory - memory / 4 + CALL_BYTES
            ? Limit.QUEUED_BYTES
            : Limit.MEMORY_BYTES;
    maxQueued =
        queueLimit == Limit.QUEUED_BYTES ? limits.get(Limit.QUEUED_BYTES) : memory - memory / 4;
  }

  /** Returns why a request cannot be taken from a connection that has this much, if it cannot. */
  @Nullable RpcException refuseRequest(int unanswered, long connectionBytes) {
    if (draining) {
      return Errors.draining();
    } else if (unanswered >= limits.get(Limit.CALLS_IN_FLIGHT)) {
      return limits.exceeded(Limit.CALLS_IN_FLIGHT);
    }
    boolean full = connectionBytes < LIGHT_BYTES ? isExhausted() : isFull();
    return full ? limits.exceeded(queueLimit) : null;
  }

  /**
   * A notification cannot be told of a refusal, so its connection is slowed instead. That is no
   * brake on one who opens a connection for each, so in the end it is refused all the same.
   */
  @Nullable RpcException refuseNotification() {
    return queued.get() >= maxNotified ? limits.exceeded(Limit.MEMORY_BYTES) : null;
  }

  /** Returns whether only the room for light connections is left. */
  public boolean isFull() {
    return queued.get() >= maxQueued - maxQueued / 8;
  }

  /** Returns whether no request at all is taken in. Notifications cannot take the last room. */
  public boolean isExhausted() {
    long all = queued.get();
    return all >= maxQueued && all - notified.get() >= maxQueued / 8;
  }

  void add(long bytes, boolean notification) {
    queued.addAndGet(bytes);
    if (notification) {
      notified.addAndGet(bytes);
    }
  }

  /** Returns whether every call that was taken in has ended. */
  public boolean isIdle() {
    return queued.get() == 0;
  }

  public boolean isDraining() {
    return draining;
  }

  /** Refuses new requests from now on. */
  public void drain() {
    draining = true;
  }
}
