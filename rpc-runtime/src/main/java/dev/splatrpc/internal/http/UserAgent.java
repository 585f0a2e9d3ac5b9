package dev.splatrpc.internal.http;

import dev.splatrpc.internal.socket.Location;
import dev.splatrpc.internal.socket.SocketSource;
import dev.splatrpc.internal.transport.Dialing;
import dev.splatrpc.internal.websocket.WebSocketUpgrade;
import io.netty.buffer.ByteBufUtil;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;
import java.util.Map;

/** How one channel presents itself over HTTP, in its POSTs and its WebSocket upgrades alike. */
final class UserAgent {
  static final String NAME = "splat-rpc";

  final boolean gzip;
  final Cookies cookies;
  private final List<String> subprotocols;

  UserAgent(Dialing.Options options) {
    gzip = options.gzip();
    cookies = new Cookies(options.cookies());
    subprotocols = options.subprotocols();
  }

  static HttpHeaders headers(Location place, Map<String, String> metadata) {
    HttpHeaders headers = new DefaultHttpHeaders();
    headers.set(HttpHeaderNames.HOST, place.hostHeader());
    metadata.forEach(headers::set);
    // Our servers write more for our clients, so they must know one that goes by another name.
    return headers.contains(HttpHeaderNames.USER_AGENT)
        ? headers.set("splat-agent", NAME)
        : headers.set(HttpHeaderNames.USER_AGENT, NAME);
  }

  /** Returns the step that turns a socket into a WebSocket. */
  SocketSource.Step upgrade(Location place, Map<String, String> metadata) {
    HttpHeaders headers = headers(place, metadata);
    cookies.addTo(headers, place);
    return WebSocketUpgrade.request(
        place.target(),
        headers,
        subprotocols,
        gzip,
        response -> {
          cookies.takeFrom(response.headers(), place);
          if (!response.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS)) {
            throw Statuses.of(
                response,
                ByteBufUtil.getBytes(response.content()),
                "in answer to the WebSocket upgrade");
          }
        });
  }
}
