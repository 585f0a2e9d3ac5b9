package dev.splatrpc.internal.connection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.msgpack.CompactFormat;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** One end of a {@code splat://} wire that holds a few frames, and can be frozen or cut. */
public final class SimulatedLink extends Link {
  /**
   * What the two ends share.
   *
   * @param random decides where a frame is split on its way
   * @param tap sees each frame that is sent, with all that its framer put before it
   */
  public record Wire(Random random, Consumer<byte[]> tap) {}

  private static final int WINDOW = 3;

  private final Queue<byte[]> arriving = new ArrayDeque<>();
  private final Runnable dial;
  private SimulatedLink other;
  private Wire wire;
  private Framer framer;
  private boolean frozen;
  private boolean broken;
  private boolean otherClosed;

  /** {@code dial} is run when the link starts, and is null for one that was accepted. */
  public SimulatedLink(Executor loop, Runnable dial) {
    super(loop, loop);
    this.dial = dial;
  }

  public void join(SimulatedLink far, Wire shared) {
    wire = shared;
    far.wire = shared;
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
    if (dial != null) {
      dial.run();
    }
    if (other == null) {
      connection().closed("Could not connect", null);
    } else {
      CompactFormat.Session session = ((CompactFormat) connection().format()).newSession();
      connection().speak(session.format());
      framer = session.framing().create(connection().arrivals().newBuffer(() -> {}));
      connection().connected();
    }
  }

  /** Moves one frame each way, so that anything can happen between two. */
  @Override
  protected void flush() {
    Outbox outbox = connection().outbox();
    if (frozen || framer == null) {
      return;
    }
    OutboundFrame frame = other.arriving.size() < WINDOW || otherClosed ? outbox.take() : null;
    if (frame != null) {
      byte[] bytes = framed(frame.bytes());
      wire.tap.accept(bytes);
      if (!broken) {
        other.arriving.add(bytes);
      }
      outbox.done(frame);
      frame.written();
    }
    byte[] next = connection().arrivals().mayRead(null) ? arriving.poll() : null;
    if (next != null) {
      read(next);
    }
    if (frame != null || next != null) {
      wake();
      other.wake();
    } else if ((otherClosed && arriving.isEmpty())
        || (connection().state() == State.CLOSING && !outbox.hasNext())) {
      connection().closed("The connection was closed", null);
    }
  }

  private byte[] framed(Encoded body) {
    ByteBuf header = Unpooled.buffer();
    framer.writeHeader(header, body.length());
    ByteBuffer all = ByteBuffer.allocate(header.readableBytes() + body.length());
    all.put(header.nioBuffer());
    body.copy(0, body.length(), all::put);
    return all.array();
  }

  /** The split falls in a definition, a length or a body, or after a short frame. */
  private void read(byte[] bytes) {
    int split = Math.min(bytes.length, wire.random.nextInt(100));
    byte[] rest = Arrays.copyOfRange(bytes, split, bytes.length);
    assertThat(
            framer.decode(Unpooled.wrappedBuffer(bytes, 0, split))
                && framer.decode(Unpooled.wrappedBuffer(rest)))
        .as("the framing holds")
        .isTrue();
  }

  @Override
  protected void release(Throwable cause) {
    if (other != null) {
      other.otherClosed = true;
      other.wake();
    }
  }

  @Override
  public String toString() {
    return "a simulated wire";
  }
}
