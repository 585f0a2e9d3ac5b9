package dev.splatrpc.internal.net;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.Framing;
import dev.splatrpc.Limit;
import dev.splatrpc.Protocol;
import dev.splatrpc.internal.call.Connections;
import dev.splatrpc.internal.call.Ingress;
import dev.splatrpc.internal.call.Link;
import dev.splatrpc.internal.call.Peer;
import dev.splatrpc.internal.call.Settings;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.msgpack.LengthFramer;
import dev.splatrpc.internal.msgpack.PackFormat;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.Texts;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A server's port. It gives each connection the link that its protocol needs. */
public final class Acceptor {
  /**
   * Past the limit, this many connections are still taken in, briefly, to be told why they are
   * refused.
   */
  private static final int MOST_BEING_REFUSED = 128;

  private final Connections connections;
  private final Site site;
  private final @Nullable SslContext tls;
  private final Settings settings;
  private final Format pack;
  private final HttpGate gate;
  private final Set<Channel> sockets = ConcurrentHashMap.newKeySet();
  private @Nullable Channel listener;

  public Acceptor(Connections connections, Site site, @Nullable SslContext tls) {
    this.connections = connections;
    this.site = site;
    this.tls = tls;
    settings = connections.host().settings();
    pack = new PackFormat(settings.limits());
    gate = new HttpGate(site, connections.host());
  }

  /** Starts to listen, and returns the address that was bound. */
  public InetSocketAddress bind(InetSocketAddress address, EventLoopGroup loops) {
    ChannelFactory<ServerChannel> factory = () -> EventLoops.newServerSocket(loops.next());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channelFactory(factory)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel socket) {
                    accept(socket);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new UncheckedIOException(
          "Could not listen on " + address + ": " + Texts.describe(bound.cause()),
          new IOException(bound.cause()));
    }
    listener = bound.channel();
    return (InetSocketAddress) bound.channel().localAddress();
  }

  /** Stops listening, and closes what is still open. */
  public void close() {
    requireNonNull(listener).close().awaitUninterruptibly();
    sockets.forEach(Channel::close);
  }

  private void accept(Channel socket) {
    Threads.markIo();
    sockets.add(socket);
    socket.closeFuture().addListener(closed -> sockets.remove(socket));
    long excess = sockets.size() - settings.limits().get(Limit.CONNECTIONS);
    if (excess > MOST_BEING_REFUSED) {
      socket.close();
      return;
    } else if (excess > 0) {
      socket.eventLoop().schedule(() -> socket.close(), 1, SECONDS);
    }
    if (tls != null) {
      socket.pipeline().addLast(tls.newHandler(socket.alloc()));
    }
    socket.pipeline().addLast(new Detector(settings, new Connection(excess > 0)::install));
  }

  /** One accepted socket, which may change its link once, to become a WebSocket. */
  final class Connection {
    private final boolean refused;

    private Connection(boolean refused) {
      this.refused = refused;
    }

    private boolean install(Channel socket, Detector.Kind kind) {
      Site.Entry root = site.root();
      Ingress json = new Ingress(root.endpoint(), root.json(), Map.of());
      if (kind == Detector.Kind.HTTP) {
        serve(new HttpServerLink(socket, gate, settings.limits(), this), json);
      } else if (kind == Detector.Kind.SPLAT && site.protocols().contains(Protocol.SPLAT)) {
        Preamble.write(socket);
        serve(stream(socket, LengthFramer::new), new Ingress(root.endpoint(), pack, Map.of()));
      } else if ((kind == Detector.Kind.JSON || kind == Detector.Kind.CONTENT_LENGTH)
          && site.protocols().contains(Protocol.TCP)) {
        serve(
            stream(
                socket,
                JsonFormat.framer(
                    kind == Detector.Kind.JSON ? Framing.NEWLINE : Framing.CONTENT_LENGTH)),
            json);
      } else {
        return false;
      }
      return true;
    }

    private Link stream(Channel socket, Framer.Factory framing) {
      return new StreamLink(
          socket.eventLoop(),
          (ready, failed) -> ready.accept(socket),
          String.valueOf(socket.remoteAddress()),
          framing);
    }

    void serve(Link link, Ingress ingress) {
      Peer peer = connections.serve(link, ingress);
      if (refused) {
        peer.intake().refuseAll(settings.limits().exceeded(Limit.CONNECTIONS));
      }
    }
  }
}
