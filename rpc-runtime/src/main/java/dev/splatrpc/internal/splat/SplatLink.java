package dev.splatrpc.internal.splat;

import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.msgpack.LengthFramer;
import dev.splatrpc.internal.socket.SocketSource;
import dev.splatrpc.internal.socket.StreamLink;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;

/** A {@code splat://} socket, once its {@link Preamble} has been exchanged. */
final class SplatLink extends StreamLink {
  SplatLink(EventLoop loop, SocketSource source, String name) {
    super(loop, source, name, LengthFramer::new);
  }

  @Override
  protected void addCodecs(ChannelPipeline pipeline) {
    CompactFormat.Session session = ((CompactFormat) connection().format()).newSession();
    connection().speak(session.format());
    setFraming(session.framing());
  }

  /** Tools such as nc half-close and then read. No client of this protocol does. */
  @Override
  protected boolean answersHalfClosed() {
    return false;
  }
}
