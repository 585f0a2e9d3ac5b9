package dev.splatrpc.internal.net;

import dev.splatrpc.Framing;
import dev.splatrpc.internal.balance.Balancer;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.http.HttpClientLink;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.msgpack.LengthFramer;
import dev.splatrpc.internal.socket.Dial;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.socket.Preamble;
import dev.splatrpc.internal.socket.SocketSource;
import dev.splatrpc.internal.socket.StreamLink;
import dev.splatrpc.internal.socket.TlsContext;
import dev.splatrpc.internal.websocket.WebSocketLink;
import dev.splatrpc.internal.websocket.WebSocketUpgrade;
import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The way to one server. The URI gives the protocol, the path, and the name that the server's
 * certificate must have; the address says where the server is.
 */
public record Connector(URI uri, InetSocketAddress address, Options options)
    implements Balancer.Dialer {
  /**
   * What the connections of one channel share.
   *
   * @param headers metadata that a WebSocket sends once, with its upgrade
   */
  public record Options(
      EventLoops loops,
      @Nullable Supplier<TlsContext> tls,
      Framing framing,
      boolean gzip,
      Map<String, String> headers) {}

  @Override
  public Link dial() {
    EventLoop loop = options.loops.next();
    SocketSource plain = new Dial(loop, address, options.tls, Scheme.hostOf(uri));
    return switch (Scheme.of(uri).protocol()) {
      case TCP -> new StreamLink(loop, plain, toString(), JsonFormat.framer(options.framing));
      case SPLAT ->
          new StreamLink(
              loop,
              (ready, failed) ->
                  plain.open(socket -> Preamble.exchange(socket, ready, failed), failed),
              toString(),
              LengthFramer::new);
      case WEBSOCKET ->
          new WebSocketLink(
              loop,
              (ready, failed) ->
                  plain.open(
                      socket ->
                          WebSocketUpgrade.request(socket, uri, options.headers, ready, failed),
                      failed),
              toString());
      case HTTP, XML_RPC -> new HttpClientLink(loop, plain, toString(), uri, options.gzip);
    };
  }

  /**
   * Written out, because JDK 17 keeps the loader of the last record whose own method it links. One
   * channel's connectors all have the same options.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Connector that && uri.equals(that.uri) && address.equals(that.address);
  }

  @Override
  public int hashCode() {
    return address.hashCode();
  }

  /** Leaves out the user, the path and the query, any of which may be a secret. */
  @Override
  public String toString() {
    String host =
        address.isUnresolved() ? address.getHostString() : address.getAddress().getHostAddress();
    return uri.getScheme()
        + "://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + address.getPort();
  }
}
