package dev.splatrpc.internal.socket;

import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.msgpack.LengthFramer;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;

/** A {@code splat://} socket, which speaks the version that its {@link Preamble} has agreed. */
public final class SplatLink extends StreamLink {
  public SplatLink(EventLoop loop, SocketSource source, String name) {
    super(loop, source, name, LengthFramer::new);
  }

  @Override
  protected void addCodecs(ChannelPipeline pipeline) {
    CompactFormat.Agreement agreed =
        ((CompactFormat) connection().format()).agree(Preamble.versionOf(pipeline.channel()));
    connection().speak(agreed.format());
    setFraming(agreed.framing());
  }

  /** Tools such as nc half-close and then read. No client of this protocol does. */
  @Override
  boolean answersHalfClosed() {
    return false;
  }
}
