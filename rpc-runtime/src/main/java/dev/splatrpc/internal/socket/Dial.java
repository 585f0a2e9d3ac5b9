package dev.splatrpc.internal.socket;

import dev.splatrpc.internal.thread.Threads;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A client's way to a socket: a look-up, a connection and, if there is TLS, its handshake.
 *
 * @param certifiedName the name that the server's certificate must have
 */
public record Dial(
    EventLoop loop,
    InetSocketAddress address,
    @Nullable Supplier<TlsContext> tls,
    String certifiedName)
    implements SocketSource {
  static final int CONNECT_MILLIS = 10_000;

  @Override
  public void open(Consumer<Channel> ready, Consumer<Throwable> failed) {
    // A look-up can block for seconds, so it stays off the loop.
    Threads.BACKGROUND.execute(
        () -> {
          try {
            List<InetAddress> found =
                address.isUnresolved()
                    ? List.of(InetAddress.getAllByName(address.getHostString()))
                    : List.of(address.getAddress());
            loop.execute(() -> tryEach(found.iterator(), ready, failed));
          } catch (UnknownHostException e) {
            loop.execute(() -> failed.accept(e));
          }
        });
  }

  private void tryEach(
      Iterator<InetAddress> hosts, Consumer<Channel> ready, Consumer<Throwable> failed) {
    ChannelFactory<Channel> sockets = () -> Transports.newSocket(loop);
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
            tryEach(hosts, ready, failed);
          } else {
            failed.accept(done.cause());
          }
        });
  }

  private void secure(Channel socket, Consumer<Channel> ready, Consumer<Throwable> failed) {
    if (tls == null) {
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
        .addLast(tls.get().forDialed(socket, certifiedName, address.getPort()), outcome);
  }
}
