package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.thread.WorkerPool;
import dev.splatrpc.internal.value.Limits;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What the connections of one server, or of one channel, share. */
public final class Host {
  /** About what a call costs in memory beside its message. */
  private static final int CALL_BYTES = 256;

  final Settings settings;
  final Limits limits;
  final Clock clock;
  final Executor workers;

  /** Where the futures of calls made from here complete. */
  final Executor callbacks;

  final Caller caller;
  final AtomicLong streamTokens = new AtomicLong();
  private final boolean server;
  private final @Nullable WorkerPool ownPool;
  private final long capacity;
  private final AtomicInteger working = new AtomicInteger();
  private final AtomicLong heldBytes = new AtomicLong();
  private volatile boolean healthy = true;
  private volatile boolean draining;

  public Host(Settings settings, boolean server) {
    this.settings = settings;
    this.server = server;
    limits = settings.limits();
    clock = settings.clock();
    Executor given = settings.executor();
    ownPool =
        given == null ? new WorkerPool("splat-worker", limits.getInt(Limit.WORKER_THREADS)) : null;
    workers = given == null ? requireNonNull(ownPool) : given;
    callbacks = given == null || server ? Threads.CALLBACKS : given;
    capacity = limits.get(Limit.WORKER_THREADS) + limits.get(Limit.QUEUED_CALLS);
    caller = new Caller(limits, clock);
  }

  public Settings settings() {
    return settings;
  }

  public boolean isServer() {
    return server;
  }

  /**
   * Takes a place among the calls that run or wait for a worker, if one is free or {@code force} is
   * set.
   */
  boolean enterWork(boolean force) {
    if (working.incrementAndGet() > capacity && !force) {
      leaveWork();
      return false;
    }
    return true;
  }

  void leaveWork() {
    working.decrementAndGet();
  }

  void hold(int messageBytes) {
    heldBytes.addAndGet((long) messageBytes + CALL_BYTES);
  }

  void release(int messageBytes) {
    heldBytes.addAndGet(-((long) messageBytes + CALL_BYTES));
  }

  /** Returns whether notifications, which are let in past the limits, have doubled them. */
  boolean isSwamped() {
    return working.get() > 2 * capacity || heldBytes.get() / 2 > limits.get(Limit.QUEUED_BYTES);
  }

  boolean isFull() {
    return heldBytes.get() >= limits.get(Limit.QUEUED_BYTES);
  }

  /** Returns whether every call, received or made, has ended. */
  public boolean isIdle() {
    return heldBytes.get() == 0 && caller.pendingCount() == 0;
  }

  public boolean isHealthy() {
    return healthy;
  }

  public void markUnhealthy() {
    healthy = false;
  }

  public boolean isDraining() {
    return draining;
  }

  /** Refuses new requests from now on. */
  public void drain() {
    healthy = false;
    draining = true;
  }

  public void close(String reason) {
    caller.close(reason);
    if (ownPool != null) {
      ownPool.close();
    }
  }
}
