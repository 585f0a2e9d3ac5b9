package dev.splatrpc.internal.socket;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoEventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.kqueue.KQueue;
import io.netty.channel.kqueue.KQueueDomainSocketChannel;
import io.netty.channel.kqueue.KQueueEventLoopGroup;
import io.netty.channel.kqueue.KQueueIoHandler;
import io.netty.channel.kqueue.KQueueServerDomainSocketChannel;
import io.netty.channel.kqueue.KQueueServerSocketChannel;
import io.netty.channel.kqueue.KQueueSocketChannel;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.unix.Errors;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.util.concurrent.ThreadFactory;

/**
 * A kind of event loop, and the socket types that go with it. Each is a class of its own, because a
 * native one may fail to link.
 */
@SuppressWarnings("deprecation") // Netty 4.2 deprecates the only groups that 4.1 has too.
interface LoopKind {
  boolean isAvailable();

  /** Returns a group of one loop. The class's own {@code next()} differs between 4.1 and 4.2. */
  EventLoopGroup newGroup(ThreadFactory thread);

  /** Returns whether a loop is from this kind's group class. */
  boolean made(EventLoop loop);

  /** Returns whether a loop has this kind's handler. Only Netty 4.2 can link it. */
  boolean drives(EventLoop loop);

  SocketChannel newSocket();

  ServerChannel newServerSocket();

  Channel newUnixSocket();

  ServerChannel newUnixServerSocket();

  /** Returns the address of a Unix socket in the type that this kind takes. */
  default SocketAddress convert(UnixDomainSocketAddress address) {
    return new DomainSocketAddress(address.getPath().toString());
  }

  final class OverNio implements LoopKind {
    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public EventLoopGroup newGroup(ThreadFactory thread) {
      return new NioEventLoopGroup(1, thread);
    }

    @Override
    public boolean made(EventLoop loop) {
      return loop.parent() instanceof NioEventLoopGroup;
    }

    @Override
    public boolean drives(EventLoop loop) {
      return loop instanceof IoEventLoop io && io.isIoType(NioIoHandler.class);
    }

    @Override
    public SocketChannel newSocket() {
      return new NioSocketChannel();
    }

    @Override
    public ServerChannel newServerSocket() {
      return new NioServerSocketChannel();
    }

    @Override
    public Channel newUnixSocket() {
      return new NioDomainSocketChannel();
    }

    @Override
    public ServerChannel newUnixServerSocket() {
      return new NioServerDomainSocketChannel();
    }

    @Override
    public SocketAddress convert(UnixDomainSocketAddress address) {
      return address;
    }
  }

  final class OverEpoll implements LoopKind {
    @Override
    public boolean isAvailable() {
      // A library that does not match its classes loads, and fails only when this class does.
      return Epoll.isAvailable() && Errors.ERRNO_EAGAIN_NEGATIVE < 0;
    }

    @Override
    public EventLoopGroup newGroup(ThreadFactory thread) {
      return new EpollEventLoopGroup(1, thread);
    }

    @Override
    public boolean made(EventLoop loop) {
      return loop.parent() instanceof EpollEventLoopGroup;
    }

    @Override
    public boolean drives(EventLoop loop) {
      return loop instanceof IoEventLoop io && io.isIoType(EpollIoHandler.class);
    }

    @Override
    public SocketChannel newSocket() {
      return new EpollSocketChannel();
    }

    @Override
    public ServerChannel newServerSocket() {
      return new EpollServerSocketChannel();
    }

    @Override
    public Channel newUnixSocket() {
      return new EpollDomainSocketChannel();
    }

    @Override
    public ServerChannel newUnixServerSocket() {
      return new EpollServerDomainSocketChannel();
    }
  }

  final class OverKQueue implements LoopKind {
    @Override
    public boolean isAvailable() {
      return KQueue.isAvailable();
    }

    @Override
    public EventLoopGroup newGroup(ThreadFactory thread) {
      return new KQueueEventLoopGroup(1, thread);
    }

    @Override
    public boolean made(EventLoop loop) {
      return loop.parent() instanceof KQueueEventLoopGroup;
    }

    @Override
    public boolean drives(EventLoop loop) {
      return loop instanceof IoEventLoop io && io.isIoType(KQueueIoHandler.class);
    }

    @Override
    public SocketChannel newSocket() {
      return new KQueueSocketChannel();
    }

    @Override
    public ServerChannel newServerSocket() {
      return new KQueueServerSocketChannel();
    }

    @Override
    public Channel newUnixSocket() {
      return new KQueueDomainSocketChannel();
    }

    @Override
    public ServerChannel newUnixServerSocket() {
      return new KQueueServerDomainSocketChannel();
    }
  }
}
