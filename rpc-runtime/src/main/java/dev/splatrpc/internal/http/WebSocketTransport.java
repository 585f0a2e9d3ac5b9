package dev.splatrpc.internal.http;

import dev.splatrpc.Protocol;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.transport.Dialing;
import dev.splatrpc.internal.transport.Transport;
import dev.splatrpc.internal.websocket.WebSocketLink;

/**
 * JSON messages in a WebSocket. A server's end starts as HTTP, so {@link HttpTransport} accepts it.
 */
public final class WebSocketTransport implements Transport {
  @Override
  public Protocol protocol() {
    return Protocol.WEBSOCKET;
  }

  @Override
  public String scheme(boolean tls) {
    return tls ? "wss" : "ws";
  }

  @Override
  public boolean isWeb() {
    return true;
  }

  @Override
  public Link dial(Dialing dialing) {
    UserAgent agent = new UserAgent(dialing.options());
    return new WebSocketLink(
        dialing.loop(),
        dialing.aside(
            () ->
                dialing
                    .toHome()
                    .then(agent.upgrade(dialing.home(), dialing.options().headers().get()))),
        dialing.name());
  }
}
