package dev.splatrpc.internal.socket;

import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.message.Framer;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import org.jspecify.annotations.Nullable;

/** A link whose frames lie straight on a socket, marked off by a {@link Framer}. */
public class StreamLink extends SocketLink {

  private Framer.Factory framing;
  private @Nullable Framer framer;
  private @Nullable ByteBuf held;
  private boolean broken;

  public StreamLink(EventLoop loop, SocketSource source, String name, Framer.Factory framing) {
    super(loop, source, name);
    this.framing = framing;
  }

  /** Replaces the framing, before the first frame. */
  protected final void setFraming(Framer.Factory agreed) {
    framing = agreed;
  }

  /** Returns whether a peer that has ended its output may still be waiting for answers. */
  protected boolean answersHalfClosed() {
    return true;
  }

  @Override
  protected long decoderBytes() {
    return framer().footprint();
  }

  private Framer framer() {
    if (framer == null) {
      framer = framing.create(connection().arrivals().newBuffer(this::frameArrived));
    }
    return framer;
  }

  @Override
  protected FrameBuffer buffer() {
    return framer().buffer();
  }

  @Override
  protected void read(Channel socket, Object message) {
    if (!broken && !framer().decode((ByteBuf) message)) {
      broken = true;
      connection().inputEnded();
    }
    if (framer().isMidFrame() && !broken) {
      liveness().midMessage();
    } else {
      liveness().messageEnded();
    }
  }

  @Override
  protected void write(Channel socket, OutboundFrame frame, int offset, int length) {
    Encoded bytes = frame.bytes();
    long backlog = connection().outbox().backlog();
    ByteBuf out =
        held != null
            ? held
            : socket.alloc().ioBuffer((int) Math.min(backlog + backlog / 8, PIECE_BYTES) + 64);
    held = out;
    if (offset == 0) {
      framer().writeHeader(out, bytes.length());
    }
    bytes.copy(offset, offset + length, out::writeBytes);
    if (offset + length == bytes.length()) {
      framer().writeTrailer(out);
    }
    if (out.readableBytes() >= PIECE_BYTES / 2) {
      writeHeld(socket);
      socket.flush();
    }
  }

  @Override
  protected void writeHeld(Channel socket) {
    ByteBuf out = held;
    if (out != null) {
      held = null;
      socket.write(out, socket.voidPromise());
    }
  }

  @Override
  protected boolean endOfInput() {
    framer().endOfInput();
    liveness().messageEnded();
    if (!answersHalfClosed()) {
      return false;
    }
    connection().inputEnded();
    return true;
  }
}
