package dev.splatrpc.internal.net;

import dev.splatrpc.internal.call.Link;
import dev.splatrpc.internal.thread.Threads;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.kqueue.KQueue;
import io.netty.channel.kqueue.KQueueIoHandler;
import io.netty.channel.kqueue.KQueueServerSocketChannel;
import io.netty.channel.kqueue.KQueueSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.security.Principal;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;

/** The I/O threads, and the socket types that go with them. */
public final class EventLoops {
  private static final class Shared {
    static final EventLoopGroup GROUP =
        new MultiThreadIoEventLoopGroup(
            Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
            new DefaultThreadFactory("splat-io", true),
            bestTransport());
  }

  private EventLoops() {}

  /** Returns the user's group, or else daemon threads that every server and channel shares. */
  public static EventLoopGroup orShared(@Nullable EventLoopGroup given) {
    if (given == null) {
      return Shared.GROUP;
    }
    given.forEach(loop -> loop.execute(Threads::markIo));
    return given;
  }

  private static IoHandlerFactory bestTransport() {
    if (Epoll.isAvailable()) {
      return EpollIoHandler.newFactory();
    }
    return KQueue.isAvailable() ? KQueueIoHandler.newFactory() : NioIoHandler.newFactory();
  }

  static SocketChannel newSocket(EventLoop loop) {
    if (runs(loop, EpollIoHandler.class)) {
      return new EpollSocketChannel();
    }
    return runs(loop, KQueueIoHandler.class) ? new KQueueSocketChannel() : new NioSocketChannel();
  }

  static ServerChannel newServerSocket(EventLoop loop) {
    if (runs(loop, EpollIoHandler.class)) {
      return new EpollServerSocketChannel();
    }
    return runs(loop, KQueueIoHandler.class)
        ? new KQueueServerSocketChannel()
        : new NioServerSocketChannel();
  }

  private static boolean runs(EventLoop loop, Class<? extends IoHandler> transport) {
    return loop instanceof IoEventLoop io && io.isIoType(transport);
  }

  static Link.Remote remoteOf(Channel channel) {
    Principal certified = null;
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    if (tls != null) {
      try {
        certified = tls.engine().getSession().getPeerPrincipal();
      } catch (SSLPeerUnverifiedException anonymous) {
        // The peer showed no certificate, and none was required.
      }
    }
    return new Link.Remote((InetSocketAddress) channel.remoteAddress(), certified);
  }
}
