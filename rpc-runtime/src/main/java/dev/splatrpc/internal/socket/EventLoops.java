package dev.splatrpc.internal.socket;

import static java.util.Objects.requireNonNullElse;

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
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * The I/O threads, and the socket types that go with them. A thread of ours that dies is replaced.
 */
public final class EventLoops {
  private static final class Shared {
    static final ThreadFactory THREADS = new DefaultThreadFactory("splat-io", true);
    static final EventLoop[] LOOPS =
        new EventLoop[Math.max(1, Runtime.getRuntime().availableProcessors() / 2)];
    static int next;

    static synchronized EventLoop next() {
      next = (next + 1) % LOOPS.length;
      if (LOOPS[next] == null || LOOPS[next].isShuttingDown()) {
        LOOPS[next] = new MultiThreadIoEventLoopGroup(1, THREADS, bestTransport()).next();
      }
      return LOOPS[next];
    }
  }

  /** For each loop, what must be done if it ends. */
  private static final Map<EventLoop, Set<Runnable>> WATCHERS = new ConcurrentHashMap<>();

  private final @Nullable EventLoopGroup given;

  /** Uses the user's group, or else daemon threads that every server and channel shares. */
  public EventLoops(@Nullable EventLoopGroup given) {
    this.given = given;
    if (given != null) {
      given.forEach(loop -> loop.execute(Threads::markIo));
    }
  }

  public EventLoop next() {
    return given != null ? given.next() : Shared.next();
  }

  public boolean areOurs() {
    return given == null;
  }

  /** Runs an action, on another thread, if a loop ends. Returns the way to stop watching. */
  public static Runnable watch(EventLoop loop, Runnable action) {
    Set<Runnable> fresh = ConcurrentHashMap.newKeySet();
    Set<Runnable> actions = requireNonNullElse(WATCHERS.putIfAbsent(loop, fresh), fresh);
    actions.add(action);
    if (actions == fresh) {
      loop.terminationFuture()
          .addListener(
              ended -> {
                WATCHERS.remove(loop);
                actions.forEach(each -> runOnce(actions, each));
              });
    } else if (loop.isTerminated()) {
      runOnce(actions, action);
    }
    return () -> actions.remove(action);
  }

  private static void runOnce(Set<Runnable> actions, Runnable action) {
    if (actions.remove(action)) {
      Threads.BACKGROUND.execute(action);
    }
  }

  /** Closes a socket, even if its loop has died and left it open. */
  public static void close(Channel socket) {
    if (socket.isRegistered() && !socket.eventLoop().isShutdown()) {
      socket.close();
    } else if (socket.isOpen()) {
      socket.unsafe().closeForcibly();
    }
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
