package dev.splatrpc.internal.net;

import dev.splatrpc.Framing;
import dev.splatrpc.internal.call.Balancer;
import dev.splatrpc.internal.call.Link;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.msgpack.LengthFramer;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.Limits;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The way to one server. The URI gives the protocol, the path, and the name that the server's
 * certificate must have; the address says where the server is.
 */
public record Connector(URI uri, InetSocketAddress address, Options options)
    implements Balancer.Dialer {
  static final int CONNECT_MILLIS = 10_000;

  /**
   * What the connections of one channel share.
   *
   * @param headers metadata that a WebSocket sends once, with its upgrade
   */
  public record Options(
      @Nullable EventLoopGroup loops,
      @Nullable SslContext tls,
      Framing framing,
      boolean gzip,
      Map<String, String> headers,
      Limits limits) {}

  @Override
  public Link dial() {
    EventLoop loop =
        options.loops != null ? options.loops.next() : EventLoops.orShared(null).next();
    return switch (Scheme.of(uri).protocol()) {
      case TCP ->
          new StreamLink(
              loop,
              (ready, failed) -> connect(loop, ready, failed),
              toString(),
              JsonFormat.framer(options.framing));
      case SPLAT ->
          new StreamLink(
              loop,
              (ready, failed) ->
                  connect(loop, socket -> Preamble.exchange(socket, ready, failed), failed),
              toString(),
              LengthFramer::new);
      case WEBSOCKET ->
          new WebSocketLink(
              loop,
              (ready, failed) ->
                  connect(
                      loop,
                      socket ->
                          WebSocketUpgrade.request(
                              socket, uri, options.headers, options.limits, ready, failed),
                      failed),
              toString());
      case HTTP, XML_RPC -> new HttpClientLink(loop, this);
    };
  }

  /** Opens a socket, through its TLS handshake if it has one. Either outcome comes on the loop. */
  void connect(EventLoop loop, Consumer<Channel> ready, Consumer<Throwable> failed) {
    // A look-up can block for seconds, so it stays off the loop.
    Threads.CALLBACKS.execute(
        () -> {
          try {
            List<InetAddress> found =
                address.isUnresolved()
                    ? List.of(InetAddress.getAllByName(address.getHostString()))
                    : List.of(address.getAddress());
            loop.execute(() -> tryEach(found.iterator(), loop, ready, failed));
          } catch (UnknownHostException e) {
            loop.execute(() -> failed.accept(e));
          }
        });
  }

  private void tryEach(
      Iterator<InetAddress> hosts,
      EventLoop loop,
      Consumer<Channel> ready,
      Consumer<Throwable> failed) {
    ChannelFactory<Channel> sockets = () -> EventLoops.newSocket(loop);
    ChannelFuture connecting =
        new Bootstrap()
            .group(loop)
            .channelFactory(sockets)
            .disableResolver()
            .option(ChannelOption.TCP_NODELAY, true)
            .option(ChannelOption.SO_KEEPALIVE, true)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .handler(new ChannelInboundHandlerAdapter())
            .connect(new InetSocketAddress(hosts.next(), address.getPort()));
    connecting.addListener(
        done -> {
          if (done.isSuccess()) {
            secure(connecting.channel(), ready, failed);
          } else if (hosts.hasNext()) {
            tryEach(hosts, loop, ready, failed);
          } else {
            failed.accept(done.cause());
          }
        });
  }

  private void secure(Channel socket, Consumer<Channel> ready, Consumer<Throwable> failed) {
    if (options.tls == null) {
      ready.accept(socket);
      return;
    }
    Handshake outcome =
        new Handshake(ready, failed) {
          @Override
          public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof SslHandshakeCompletionEvent done) {
              if (done.isSuccess()) {
                succeed(context);
              } else {
                exceptionCaught(context, done.cause());
              }
            }
          }
        };
    socket
        .pipeline()
        .addLast(
            options.tls.newHandler(socket.alloc(), Scheme.hostOf(uri), address.getPort()), outcome);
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
