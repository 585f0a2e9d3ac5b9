package dev.splatrpc.internal.connection;

import dev.splatrpc.internal.memory.Account;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The frames that wait to leave one connection. Any thread adds to it, and the link takes from it.
 * Control frames have a lane of their own, and go first.
 */
public final class Outbox {
  /**
   * A withdrawn frame leaves a shell in its queue. Shells are swept out when there are this many.
   */
  private static final int SWEEP_EVERY = 1024;

  private final Connection connection;
  private final Account account;
  private final Queue<OutboundFrame> control = new ConcurrentLinkedQueue<>();
  private final Queue<OutboundFrame> bulk = new ConcurrentLinkedQueue<>();
  private final AtomicLong backlog = new AtomicLong();
  private final AtomicLong controlBytes = new AtomicLong();
  private final AtomicInteger withdrawals = new AtomicInteger();
  private long unwrittenBytes;

  /** Only the link's thread changes it, and a reader that sees an old value looks again soon. */
  private long progress;

  Outbox(Connection connection, Account account) {
    this.connection = connection;
    this.account = account;
  }

  public void send(OutboundFrame frame) {
    add(frame, bulk);
  }

  /** Sends a small frame ahead of all but other such frames, and the one that is being written. */
  public void sendFirst(OutboundFrame frame) {
    frame.urgent = true;
    controlBytes.addAndGet(frame.footprint);
    add(frame, control);
  }

  private void add(OutboundFrame frame, Queue<OutboundFrame> lane) {
    backlog.addAndGet(frame.length);
    account.addOutgoing(frame.footprint);
    if (!frame.markQueued()) {
      done(frame);
      return;
    }
    lane.add(frame);
    if (connection.state() == State.CLOSED) {
      clear();
    } else if (frame.urgent) {
      connection.link().wake();
    } else {
      connection.link().wakeAfterTurn();
    }
  }

  /** Takes a frame back. Returns false if it was not in the queue. */
  public boolean withdraw(OutboundFrame frame) {
    if (!frame.markWithdrawn()) {
      return false;
    }
    done(frame);
    if (withdrawals.incrementAndGet() % SWEEP_EVERY == 0) {
      bulk.removeIf(other -> !other.isQueued());
    }

    return true;
  }

  /** Withdraws every frame that has not left, and returns them. */
  public List<OutboundFrame> clear() {
    List<OutboundFrame> unsent = new ArrayList<>();
    for (OutboundFrame frame; (frame = control.poll()) != null || (frame = bulk.poll()) != null; ) {
      if (frame.markWithdrawn()) {
        done(frame);
        unsent.add(frame);
      }
    }
    return unsent;
  }

  /** Returns the next frame, which now counts as sent. The link must then call {@link #done}. */
  public @Nullable OutboundFrame take() {
    for (OutboundFrame frame;
        (frame = control.poll()) != null || (!holdsCalls() && (frame = bulk.poll()) != null); ) {
      if (frame.markSent()) {
        progressed();
        return frame;
      }
    }
    return null;
  }

  /** Returns whether {@link #take} has something to give. */
  public boolean hasNext() {
    return hasControl() || (!holdsCalls() && hasQueued(bulk));
  }

  /** Returns whether a control frame is next. */
  public boolean hasControl() {
    return hasQueued(control);
  }

  private boolean holdsCalls() {
    return connection.state() == State.PROBING;
  }

  private static boolean hasQueued(Queue<OutboundFrame> lane) {
    OutboundFrame first;
    while ((first = lane.peek()) != null && !first.isQueued()) {
      lane.remove(first);
    }
    return first != null;
  }

  /** Notes that the transport has all of a frame, or that it never will. */
  public void done(OutboundFrame frame) {
    frame.dropBytes();
    backlog.addAndGet(-frame.length);
    account.addOutgoing(-frame.footprint);
    if (frame.urgent) {
      controlBytes.addAndGet(-frame.footprint);
    }
  }

  /** Returns the bytes of the frames that are queued or being written. */
  public long backlog() {
    return backlog.get();
  }

  long controlBytes() {
    return controlBytes.get();
  }

  /**
   * Notes that the peer has made room for more. The link calls it for each piece of a large frame.
   */
  public void progressed() {
    progress++;
  }

  public long progress() {
    return progress;
  }

  /** Sets how much the link has been given, and has yet to write. Called on the loop. */
  public void setUnwrittenBytes(long bytes) {
    long held = connection.state() == State.CLOSED ? 0 : bytes;
    if (held != unwrittenBytes) {
      long change = held - unwrittenBytes;
      unwrittenBytes = held;
      account.addOutgoing(change);
    }
  }
}
