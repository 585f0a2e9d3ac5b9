package dev.splatrpc.internal.socket;

import io.netty.channel.EventLoop;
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
import java.util.concurrent.ThreadFactory;

/** The kinds of event loop, and the socket types that go with each. */
public final class Transports {
  private Transports() {}

  /** Returns a loop of the best kind that works here. */
  static EventLoop newLoop(ThreadFactory thread) {
    return new MultiThreadIoEventLoopGroup(1, thread, bestTransport()).next();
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

  public static ServerChannel newServerSocket(EventLoop loop) {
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
}
