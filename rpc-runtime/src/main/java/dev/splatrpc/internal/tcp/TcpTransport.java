package dev.splatrpc.internal.tcp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.splatrpc.Framing;
import dev.splatrpc.Protocol;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.socket.StreamLink;
import dev.splatrpc.internal.transport.Accepting;
import dev.splatrpc.internal.transport.Dialing;
import dev.splatrpc.internal.transport.Transport;
import io.netty.buffer.ByteBuf;

/** JSON messages in a row. A server tells the two framings apart by a connection's first bytes. */
public final class TcpTransport implements Transport {
  private static final String HEADER_START = "content-";

  @Override
  public Protocol protocol() {
    return Protocol.TCP;
  }

  @Override
  public String scheme(boolean tls) {
    return tls ? "tcp+tls" : "tcp";
  }

  @Override
  public Link dial(Dialing dialing) {
    return new StreamLink(
        dialing.loop(),
        dialing.aside(dialing::toHome),
        dialing.name(),
        JsonFormat.framer(dialing.options().framing()));
  }

  /** It takes whatever no other transport does, so that the sender is told that it is not JSON. */
  @Override
  public Match recognize(String firstBytes) {
    return Match.YES;
  }

  @Override
  public boolean accept(Accepting accepting, ByteBuf firstBytes) {
    if (!accepting.isEnabled(this)) {
      return false;
    }
    int length = Math.min(firstBytes.readableBytes(), HEADER_START.length());
    boolean hasHeaders =
        firstBytes
            .toString(firstBytes.readerIndex(), length, ISO_8859_1)
            .equalsIgnoreCase(HEADER_START);
    Framer.Factory framing =
        JsonFormat.framer(hasHeaders ? Framing.CONTENT_LENGTH : Framing.NEWLINE);
    accepting.serve(
        new StreamLink(
            accepting.socket().eventLoop(), accepting.source(), accepting.name(), framing),
        accepting.endpoints().rootSource());
    return true;
  }
}
