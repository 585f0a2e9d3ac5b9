package dev.splatrpc.internal.net;

import dev.splatrpc.internal.balance.Balancer;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.http.Proxies;
import dev.splatrpc.internal.socket.Dial;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.socket.Location;
import dev.splatrpc.internal.socket.SocketSource;
import dev.splatrpc.internal.socket.TlsContext;
import dev.splatrpc.internal.socket.TlsHandshake;
import dev.splatrpc.internal.transport.Dialing;
import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The way to one server. The target gives the protocol, the path, and the name that the server's
 * certificate must have; the address says where the server is.
 */
public record Connector(Target target, SocketAddress address, Options options)
    implements Balancer.Dialer {
  /**
   * What the connections of one channel share. The suppliers may block.
   *
   * @param tlsAbroad for wherever a redirect to another origin leads
   * @param proxies or null for the JVM's own selector
   */
  public record Options(
      EventLoops loops,
      Executor background,
      Supplier<TlsContext> tls,
      Supplier<TlsContext> tlsAbroad,
      @Nullable ProxySelector proxies,
      Dialing.Options forTransport) {}

  @Override
  public Link dial() {
    EventLoop loop = options.loops.next();
    return target
        .scheme()
        .transport()
        .dial(
            new Dialing(
                loop,
                options.background,
                toString(),
                target.location(),
                (place, abroad) -> route(loop, place, abroad),
                options.forTransport));
  }

  /** Returns the way to a socket that is ready for the first bytes of the protocol. */
  private SocketSource route(EventLoop loop, Location place, boolean abroad) {
    boolean home = place.origin().equals(target.location().origin());
    SocketAddress direct = home ? address : place.address();
    // A proxy goes by the name, so it cannot reach one of the addresses that a resolver gave.
    SocketSource bare =
        target.scheme().transport().isWeb() && direct.equals(place.address())
            ? new Proxies(options.proxies)
                .route(loop, place, place.tls() || target.scheme().transport().isTwoWay())
            : new Dial(loop, direct);
    return place.tls()
        ? bare.then(TlsHandshake.with((abroad ? options.tlsAbroad : options.tls).get(), place))
        : bare;
  }

  /**
   * Written out, because JDK 17 keeps the loader of the last record whose own method it links. One
   * channel's connectors all have the same options.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Connector that
        && target.location().url().equals(that.target.location().url())
        && address.equals(that.address);
  }

  @Override
  public int hashCode() {
    return address.hashCode();
  }

  /** Leaves out the user, the path and the query, any of which may be a secret. */
  @Override
  public String toString() {
    if (!(address instanceof InetSocketAddress inet)) {
      return target.scheme().name() + "://" + address;
    }
    String host = inet.isUnresolved() ? inet.getHostString() : inet.getAddress().getHostAddress();
    return target.scheme().name()
        + "://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + inet.getPort();
  }
}
