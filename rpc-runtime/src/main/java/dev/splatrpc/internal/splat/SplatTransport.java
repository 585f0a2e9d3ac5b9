package dev.splatrpc.internal.splat;

import dev.splatrpc.Protocol;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.transport.Accepting;
import dev.splatrpc.internal.transport.Dialing;
import dev.splatrpc.internal.transport.Transport;
import io.netty.buffer.ByteBuf;
import java.util.Locale;
import java.util.Map;

/** MessagePack frames, once both ends have exchanged a {@link Preamble}. */
public final class SplatTransport implements Transport {
  private static final String MARK = Preamble.MARK.toLowerCase(Locale.ROOT);

  @Override
  public Protocol protocol() {
    return Protocol.SPLAT;
  }

  @Override
  public String scheme(boolean tls) {
    return tls ? "splat+tls" : "splat";
  }

  @Override
  public Format format(Format json, Format xmlRpc) {
    return new CompactFormat(json.limits());
  }

  @Override
  public Link dial(Dialing dialing) {
    return new SplatLink(
        dialing.loop(),
        dialing.aside(() -> dialing.toHome().then(Preamble::exchange)),
        dialing.name());
  }

  @Override
  public Match recognize(String firstBytes) {
    // The version comes after the mark.
    return MARK.startsWith(firstBytes)
        ? Match.NEEDS_MORE
        : firstBytes.startsWith(MARK) ? Match.YES : Match.NO;
  }

  @Override
  public boolean accept(Accepting accepting, ByteBuf firstBytes) {
    if (!accepting.isEnabled(this)
        || !Preamble.answer(
            accepting.socket(), firstBytes.skipBytes(MARK.length()).readUnsignedByte())) {
      return false;
    }
    // Each client has a table of its own, so that it learns no name from another's answers.
    Format format = new CompactFormat(accepting.host().settings().limits());
    accepting.serve(
        new SplatLink(accepting.socket().eventLoop(), accepting.source(), accepting.name()),
        new RequestSource(accepting.endpoints().rootSource().endpoint(), format, Map.of()));
    return true;
  }
}
