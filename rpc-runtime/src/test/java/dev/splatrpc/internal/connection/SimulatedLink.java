package dev.splatrpc.internal.connection;

import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.FrameBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;

/** One end of a wire that holds a few frames, and can be frozen or cut. */
public final class SimulatedLink extends Link {
  private static final int WINDOW = 3;

  private final Queue<Encoded> arriving = new ArrayDeque<>();
  private final Runnable dial;
  private SimulatedLink other;
  private FrameBuffer buffer;
  private boolean frozen;
  private boolean broken;
  private boolean otherClosed;

  /** {@code dial} is run when the link starts, and is null for one that was accepted. */
  public SimulatedLink(Executor loop, Runnable dial) {
    super(loop, loop);
    this.dial = dial;
  }

  public void join(SimulatedLink far) {
    other = far;
    far.other = this;
  }

  /** A frozen end neither reads nor writes. */
  public void setFrozen(boolean value) {
    frozen = value;
    wake();
  }

  /** Loses what is on the wire, and closes this end. The other finds out later. */
  public void cut() {
    broken = true;
    arriving.clear();
    if (other != null) {
      other.broken = true;
      other.arriving.clear();
    }
    connection().abort("The wire was cut");
  }

  @Override
  protected void start() {
    buffer = connection().arrivals().newBuffer(() -> {});
    if (dial != null) {
      dial.run();
    }
    if (other == null) {
      connection().closed("Could not connect", null);
    } else {
      connection().connected();
    }
  }

  /** Moves one frame each way, so that anything can happen between two. */
  @Override
  protected void flush() {
    Outbox outbox = connection().outbox();
    if (frozen || buffer == null) {
      return;
    }
    OutboundFrame frame = other.arriving.size() < WINDOW || otherClosed ? outbox.take() : null;
    if (frame != null) {
      if (!broken) {
        other.arriving.add(frame.bytes());
      }
      outbox.done(frame);
      frame.written();
    }
    Encoded next = connection().wantsInput() ? arriving.poll() : null;
    if (next != null) {
      buffer.append(next.toArray(), 0, next.length());
      buffer.end();
    }
    if (frame != null || next != null) {
      wake();
      other.wake();
    } else if ((otherClosed && arriving.isEmpty())
        || (connection().state() == State.CLOSING && !outbox.hasNext())) {
      connection().closed("The connection was closed", null);
    }
  }

  @Override
  protected void release() {
    if (other != null) {
      other.otherClosed = true;
      other.wake();
    }
  }

  @Override
  protected boolean isSocket() {
    return true;
  }

  @Override
  public String toString() {
    return "a simulated wire";
  }
}
