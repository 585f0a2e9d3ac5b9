package dev.splatrpc.internal.connection;

import dev.splatrpc.internal.message.Encoded;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** An encoded frame in an {@link Outbox}. It leaves once: it is either sent or withdrawn. */
public class OutboundFrame {
  private enum Fate {
    QUEUED,
    SENT,
    WITHDRAWN
  }

  /** About what a queued frame takes beside its bytes. */
  private static final int OVERHEAD_BYTES = 160;

  private static final AtomicReferenceFieldUpdater<OutboundFrame, @Nullable Fate> FATE =
      AtomicReferenceFieldUpdater.newUpdater(OutboundFrame.class, Fate.class, "fate");

  private static final Encoded GONE = Encoded.of(new byte[0]);

  /** The memory that the outbox is charged for. */
  final long footprint;

  final int length;

  /** Null until the outbox has counted it. */
  private volatile @Nullable Fate fate;

  private Encoded bytes;

  /** Whether it counts as control traffic. */
  boolean urgent;

  public OutboundFrame(Encoded bytes) {
    this(bytes, 0);
  }

  /** Some of the frame's memory may have been charged to its sender already. */
  protected OutboundFrame(Encoded bytes, long chargedElsewhere) {
    this.bytes = bytes;
    length = bytes.length();
    footprint = Math.max(0, bytes.footprint() - chargedElsewhere) + OVERHEAD_BYTES;
  }

  /** Returns the bytes, until the outbox is told that the transport has them. */
  public final Encoded bytes() {
    return bytes;
  }

  /** Called by the link's thread as it takes the frame, before any byte is written. */
  protected void leaving() {}

  public final boolean wasSent() {
    return fate == Fate.SENT;
  }

  public final boolean wasWithdrawn() {
    return fate == Fate.WITHDRAWN;
  }

  final boolean isQueued() {
    return fate == Fate.QUEUED;
  }

  /** Returns false if the frame was withdrawn before it came to the outbox. */
  final boolean markQueued() {
    return FATE.compareAndSet(this, null, Fate.QUEUED);
  }

  final boolean markSent() {
    boolean leaves = FATE.compareAndSet(this, Fate.QUEUED, Fate.SENT);
    if (leaves) {
      leaving();
    }
    return leaves;
  }

  /**
   * Keeps the frame from being sent, unless it has been. Returns whether that took it out of a
   * queue.
   */
  final boolean markWithdrawn() {
    return !FATE.compareAndSet(this, null, Fate.WITHDRAWN)
        && FATE.compareAndSet(this, Fate.QUEUED, Fate.WITHDRAWN);
  }

  final void dropBytes() {
    bytes = GONE;
  }

  /** Returns whether {@link #written} must be called. */
  public boolean awaitsWrite() {
    return false;
  }

  /** Called once the last byte has gone. */
  public void written() {}
}
