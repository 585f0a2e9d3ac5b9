package dev.splatrpc.internal.transport;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.socket.Pipelines;
import dev.splatrpc.internal.socket.SocketSource;
import io.netty.channel.Channel;

/**
 * What a {@link Transport} is given to serve one socket that a server has accepted.
 *
 * @param refused whether the socket is past the limit on connections, so that every call is refused
 */
public record Accepting(Channel socket, Host host, Endpoints endpoints, boolean refused) {
  public SocketSource source() {
    return new SocketSource.Accepted(socket);
  }

  /** Returns the client, as errors and logs call it. */
  public String name() {
    return Pipelines.peerOf(socket);
  }

  public boolean isEnabled(Transport transport) {
    return endpoints.protocols().contains(transport.protocol());
  }

  /** Starts a connection over a link. */
  public Peer serve(Link link, RequestSource source) {
    Peer peer = host.accept(link, source);
    if (refused) {
      peer.refuseAll(host.settings().limits().exceeded(Limit.CONNECTIONS));
    }
    return peer;
  }
}
