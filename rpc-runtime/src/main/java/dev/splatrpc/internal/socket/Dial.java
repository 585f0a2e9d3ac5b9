package dev.splatrpc.internal.socket;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A client's way to a bare socket. Opening it looks a name up, which can block for seconds. */
public record Dial(EventLoop loop, SocketAddress address) implements SocketSource {
  static final int CONNECT_MILLIS = 10_000;

  @Override
  public void open(Consumer<Channel> ready, Consumer<Throwable> failed) {
    try {
      List<? extends SocketAddress> found = lookUp();
      loop.execute(() -> tryEach(found.iterator(), ready, failed));
    } catch (UnknownHostException e) {
      loop.execute(() -> failed.accept(e));
    }
  }

  private List<? extends SocketAddress> lookUp() throws UnknownHostException {
    return address instanceof InetSocketAddress named && named.isUnresolved()
        ? Stream.of(InetAddress.getAllByName(named.getHostString()))
            .map(host -> new InetSocketAddress(host, named.getPort()))
            .toList()
        : List.of(address);
  }

  private void tryEach(
      Iterator<? extends SocketAddress> found,
      Consumer<Channel> ready,
      Consumer<Throwable> failed) {
    SocketAddress next = found.next();
    ChannelFactory<Channel> sockets = () -> LoopKinds.newSocket(loop, next);
    Bootstrap bootstrap =
        new Bootstrap()
            .group(loop)
            .channelFactory(sockets)
            .disableResolver()
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .handler(new ChannelInboundHandlerAdapter());
    if (next instanceof InetSocketAddress) {
      bootstrap.option(ChannelOption.TCP_NODELAY, true).option(ChannelOption.SO_KEEPALIVE, true);
    }
    ChannelFuture connecting = bootstrap.connect(LoopKinds.addressFor(loop, next));
    connecting.addListener(
        done -> {
          if (done.isSuccess()) {
            ready.accept(connecting.channel());
          } else if (found.hasNext()) {
            tryEach(found, ready, failed);
          } else {
            failed.accept(done.cause());
          }
        });
  }
}
