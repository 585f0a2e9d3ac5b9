package dev.splatrpc.internal.memory;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The part of a {@link Budget} that one connection holds. It keeps the two directions apart: what
 * has come in is relieved by reading no more, and what is going out by making no more.
 *
 * <p>Any thread may use it.
 */
public final class Account {
  /** The connection that an account belongs to. Its methods are called on any thread. */
  public interface Holder {
    /** Looks again at whatever was waiting for room. It must be quick, and take no lock. */
    void resume();

    /** Gives up the peer's memory, if the peer has stopped reading or sending. */
    default void shedIfStopped() {}
  }

  /**
   * The budget is told in steps of this size, so that connections seldom write to what they share.
   */
  private static final long STEP_BYTES = 1 << 10;

  private final Budget budget;
  private final Holder holder;
  private final AtomicLong incoming = new AtomicLong();
  private final AtomicLong outgoing = new AtomicLong();
  private final AtomicBoolean waiting = new AtomicBoolean();

  Account(Budget budget, Holder holder) {
    this.budget = budget;
    this.holder = holder;
  }

  public Budget budget() {
    return budget;
  }

  /** Returns the bytes of frames that are arriving, calls in progress, and items that are held. */
  public long incoming() {
    return incoming.get();
  }

  /** Returns the bytes of the frames that the peer has yet to take. */
  public long outgoing() {
    return outgoing.get();
  }

  public long used() {
    return incoming() + outgoing();
  }

  /** Returns how much the connection may hold in each direction: what is free of the first half. */
  public long share() {
    return Math.max(Budget.SMALL_BYTES, budget.limit / 2 - budget.used());
  }

  /** Returns whether streams may fetch items that nobody has asked for yet. */
  public boolean mayReadAhead() {
    return used() <= Budget.SMALL_BYTES || hasPlenty(0);
  }

  /**
   * Returns whether what this connection holds, and {@code more} bytes, would fit in what is free
   * of the first quarter of the budget.
   */
  public boolean hasPlenty(long more) {
    return used() + more <= budget.limit / 4 - budget.used();
  }

  /** Counts incoming bytes that are taken or, if negative, given back. */
  public void add(long bytes) {
    add(incoming, bytes, false);
  }

  /** Counts outgoing bytes that are taken or, if negative, given back. */
  public void addOutgoing(long bytes) {
    add(outgoing, bytes, true);
  }

  private void add(AtomicLong total, long bytes, boolean areOutgoing) {
    if (bytes == 0) {
      return;
    }
    long now = total.addAndGet(bytes);
    long change = roundedUp(now) - roundedUp(now - bytes);
    if (change != 0) {
      budget.add(change, areOutgoing);
    }
    if (bytes < 0) {
      wake();
    }
  }

  private static long roundedUp(long bytes) {
    return (bytes + STEP_BYTES - 1) & -STEP_BYTES;
  }

  /**
   * Asks for one call of {@link Holder#resume}, when there may be room again. The caller must look
   * once more afterwards, because the room may have come just before.
   */
  public void resumeWhenRoom() {
    waiting.set(true);
    budget.noteWaiter();
  }

  /** Resumes the holder, if it is waiting. */
  public void wake() {
    if (waiting.get() && waiting.getAndSet(false)) {
      holder.resume();
    }
  }

  void shedIfStopped() {
    if (used() > 0) {
      holder.shedIfStopped();
    }
  }

  /**
   * Says that the connection has closed. What it still holds stays counted until it is released.
   */
  public void close() {
    budget.close(this);
  }
}
