package dev.splatrpc.internal.net;

import dev.splatrpc.Framing;
import dev.splatrpc.HostedEndpoint;
import dev.splatrpc.Protocol;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.http.HostedPath;
import dev.splatrpc.internal.http.HttpTransport;
import dev.splatrpc.internal.http.WebSocketTransport;
import dev.splatrpc.internal.pipe.ChildLink;
import dev.splatrpc.internal.pipe.MemoryLink;
import dev.splatrpc.internal.pipe.PipeLink;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.splat.SplatTransport;
import dev.splatrpc.internal.tcp.TcpTransport;
import dev.splatrpc.internal.transport.Endpoints;
import dev.splatrpc.internal.transport.Transport;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The one list of transports. The public API reaches every kind of link through this class. */
public final class Transports {
  /** A server offers each new connection to these in turn. The last takes whatever is left. */
  static final List<Transport> ALL =
      List.of(
          new SplatTransport(),
          new HttpTransport(Protocol.HTTP),
          new HttpTransport(Protocol.XML_RPC),
          new WebSocketTransport(),
          new TcpTransport());

  private Transports() {}

  /** Connects a channel to a server in this process, and returns the channel's end. */
  public static Peer inProcess(
      Host client, RequestSource clientSource, Host server, RequestSource serverSource) {
    return MemoryLink.connect(client, clientSource, server, serverSource);
  }

  /** Returns a link over two streams, which it closes when it ends if it {@code owns} them. */
  public static Link pipes(InputStream in, OutputStream out, Framing framing, boolean owns) {
    return owns ? PipeLink.owning(in, out, framing) : new PipeLink(in, out, framing);
  }

  /**
   * Starts a child process, and returns the link to it. {@code awaitEnd} is given the way to wait
   * for its end.
   */
  public static Link child(ProcessBuilder command, Framing framing, Consumer<Runnable> awaitEnd) {
    ChildLink link = ChildLink.spawn(command, framing);
    awaitEnd.accept(link::awaitEnd);
    return link;
  }

  /** Returns an endpoint for another HTTP server to hand its requests to. */
  public static HostedEndpoint hosted(
      Host host, Endpoints endpoints, String path, @Nullable EventLoops loops) {
    return new HostedPath(host, endpoints, path, loops);
  }
}
