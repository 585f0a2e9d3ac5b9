package dev.splatrpc.internal.http;

import dev.splatrpc.Protocol;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.transport.Accepting;
import dev.splatrpc.internal.transport.Dialing;
import dev.splatrpc.internal.transport.Transport;
import io.netty.buffer.ByteBuf;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One POST for each frame, in JSON-RPC or in XML-RPC. A server's end takes both, and hands an
 * upgrade request on to a WebSocket.
 */
public record HttpTransport(Protocol protocol) implements Transport {
  /** A method that we know and a space, or any other method and the start of a target. */
  private static final Pattern REQUEST =
      Pattern.compile(
          "(get|post|put|head|options|delete|patch|connect|trace|pri) |[\\w!#$%&'*+.^`|~-]{1,32} (/|\\*|https?:)");

  @Override
  public String scheme(boolean tls) {
    return (protocol == Protocol.XML_RPC ? "xmlrpc+" : "") + (tls ? "https" : "http");
  }

  @Override
  public boolean isTwoWay() {
    return false;
  }

  @Override
  public boolean isWeb() {
    return true;
  }

  @Override
  public Format format(Format json, Format xmlRpc) {
    return protocol == Protocol.XML_RPC ? xmlRpc : json;
  }

  @Override
  public Link dial(Dialing dialing) {
    return new HttpClientLink(dialing);
  }

  @Override
  public Match recognize(String firstBytes) {
    // If a request line is stranger still, the JSON framer stops at its end.
    Matcher request = REQUEST.matcher(firstBytes);
    return request.lookingAt() ? Match.YES : request.hitEnd() ? Match.NEEDS_MORE : Match.NO;
  }

  /** It accepts even if it is switched off, because a health check is always answered. */
  @Override
  public boolean accept(Accepting accepting, ByteBuf firstBytes) {
    HttpServerLink link =
        new HttpServerLink(
            accepting.socket(),
            new HttpGate(accepting.endpoints(), accepting.host()),
            accepting::serve);
    link.setPeer(accepting.serve(link, accepting.endpoints().rootSource()));
    return true;
  }
}
