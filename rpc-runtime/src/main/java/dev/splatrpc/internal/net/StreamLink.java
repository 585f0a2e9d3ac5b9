package dev.splatrpc.internal.net;

import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.msgpack.LengthFramer;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.FastThreadLocal;
import org.jspecify.annotations.Nullable;

/** Frames straight on a socket: {@code tcp://} and {@code splat://}. */
final class StreamLink extends SocketLink {
  private static final FastThreadLocal<byte[]> CHUNK =
      new FastThreadLocal<>() {
        @Override
        protected byte[] initialValue() {
          return new byte[PIECE_BYTES];
        }
      };

  private final Framer.Factory framing;
  private @Nullable Framer framer;
  private @Nullable ByteBuf held;
  private boolean broken;

  StreamLink(EventLoop loop, Source source, String name, Framer.Factory framing) {
    super(loop, source, name);
    this.framing = framing;
  }

  private Framer framer() {
    if (framer == null) {
      framer = framing.create(inbound(liveness()::messageEnded));
    }
    return framer;
  }

  @Override
  void read(Channel channel, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    byte[] chunk = CHUNK.get();
    while (bytes.isReadable() && !broken) {
      int length = Math.min(bytes.readableBytes(), chunk.length);
      bytes.readBytes(chunk, 0, length);
      if (!framer().decode(chunk, length)) {
        broken = true;
        peer().inputClosed();
      }
    }
    if (framer().isMidFrame() && !broken) {
      liveness().midMessage();
    } else {
      liveness().messageEnded();
    }
  }

  @Override
  void write(Channel channel, Encoded frame, int offset, int length) {
    ByteBuf out =
        held != null
            ? held
            : channel.alloc().ioBuffer((int) Math.min(backlog() + backlog() / 8, PIECE_BYTES) + 64);
    held = out;
    if (offset == 0) {
      framer().writeHeader(out, frame.length());
    }
    frame.copy(offset, offset + length, out::writeBytes);
    if (offset + length == frame.length()) {
      framer().writeTrailer(out);
    }
    if (out.readableBytes() >= PIECE_BYTES / 2) {
      writeHeld(channel);
      channel.flush();
    }
  }

  @Override
  void writeHeld(Channel channel) {
    ByteBuf out = held;
    if (out != null) {
      held = null;
      channel.write(out, channel.voidPromise());
    }
  }

  @Override
  boolean endOfInput() {
    // Tools such as nc half-close and then read. No splat:// client does.
    framer().endOfInput();
    liveness().messageEnded();
    return !(framer instanceof LengthFramer);
  }

  @Override
  void endOutput(Channel channel) {
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    if (tls != null) {
      tls.closeOutbound();
    } else {
      ((SocketChannel) channel).shutdownOutput();
    }
  }
}
