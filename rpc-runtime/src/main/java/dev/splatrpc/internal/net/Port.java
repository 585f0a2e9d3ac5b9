package dev.splatrpc.internal.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.socket.LoopKinds;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.Texts;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.ServerChannel;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A listening socket. If its event loop ends, it reports that it is lost. */
public final class Port {
  private final EventLoops loops;
  private final Consumer<Channel> accept;
  private final Runnable onLost;
  private final Set<Future<?>> registering = ConcurrentHashMap.newKeySet();

  // Guarded by this.
  private SocketAddress address;
  private @Nullable Channel listener;
  private Runnable stopWatching = () -> {};

  /** {@code accept} takes each new socket, on that socket's loop. */
  public Port(SocketAddress address, EventLoops loops, Consumer<Channel> accept, Runnable onLost) {
    this.address = address;
    this.loops = loops;
    this.accept = accept;
    this.onLost = onLost;
  }

  /**
   * Starts to listen, and returns the address that was bound.
   *
   * @throws UncheckedIOException if it cannot be
   */
  public synchronized SocketAddress bind() {
    EventLoop loop = loops.next();
    if (address instanceof UnixDomainSocketAddress file) {
      try {
        SocketFile.makeWayFor(file);
      } catch (IOException e) {
        throw couldNotListen(e);
      }
    }
    ServerChannel socket = outcomeOf(newSocket(loop, address));
    try {
      outcomeOf(loop.register(socket));
      outcomeOf(socket.bind(LoopKinds.addressFor(loop, address)));
    } catch (UncheckedIOException e) {
      EventLoops.close(socket);
      throw e;
    }
    listener = socket;
    address = socket.localAddress() instanceof InetSocketAddress bound ? bound : address;
    stopWatching = EventLoops.watch(loop, this::loopEnded);
    return address;
  }

  /** On the loop: Netty leaves thread-locals behind, which would keep its class loader alive. */
  private Future<ServerChannel> newSocket(EventLoop loop, SocketAddress wanted) {
    try {
      return loop.submit(
          () -> {
            ServerChannel socket = LoopKinds.newServerSocket(loop, wanted);
            socket.pipeline().addLast(new NewSockets());
            return socket;
          });
    } catch (RejectedExecutionException ended) {
      return loop.newFailedFuture(ended);
    }
  }

  private <T> T outcomeOf(Future<T> step) {
    if (!step.awaitUninterruptibly().isSuccess()) {
      throw couldNotListen(step.cause());
    }
    return step.getNow();
  }

  private UncheckedIOException couldNotListen(Throwable cause) {
    return new UncheckedIOException(
        "Could not listen on " + address + ": " + Texts.describe(cause), new IOException(cause));
  }

  private synchronized void loopEnded() {
    if (listener == null) {
      return;
    }
    EventLoops.close(listener);
    listener = null;
    Log.warn("The event loop of " + address + " has ended, so the server shuts down", null);
    onLost.run();
  }

  /** Stops listening, once the connections that are waiting have been accepted. */
  public void close() {
    Channel socket;
    synchronized (this) {
      socket = listener;
      listener = null;
      stopWatching.run();
    }
    if (socket != null) {
      try {
        // The loop looks at its sockets before it runs a timer that it has set itself. A timer
        // from another thread could be due already when the loop first sees it.
        EventLoop loop = socket.eventLoop();
        loop.execute(() -> loop.schedule(() -> socket.close(), 1, MILLISECONDS));
        socket.closeFuture().awaitUninterruptibly(5, SECONDS);
      } catch (RejectedExecutionException ended) {
        Log.debug("The event loop of " + address + " has ended", ended);
      }
      EventLoops.close(socket);
      socket.closeFuture().awaitUninterruptibly(socket.eventLoop().isShutdown() ? 0 : 5, SECONDS);
      registering.forEach(each -> each.awaitUninterruptibly(1, SECONDS));
      if (address instanceof UnixDomainSocketAddress file) {
        SocketFile.remove(file);
      }
    }
  }

  private final class NewSockets extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      Channel socket = (Channel) message;
      socket
          .pipeline()
          .addLast(
              new ChannelInitializer<>() {
                @Override
                protected void initChannel(Channel registered) {
                  Threads.markIo();
                  registered
                      .config()
                      .setOptions(
                          Map.of(
                              ChannelOption.TCP_NODELAY,
                              true,
                              ChannelOption.SO_KEEPALIVE,
                              true,
                              ChannelOption.ALLOW_HALF_CLOSURE,
                              true));
                  accept.accept(registered);
                }
              });
      EventLoop loop = loops.next();
      if (loop.isShuttingDown()) {
        EventLoops.close(socket);
        Log.warn("An event loop has ended, so the server shuts down", null);
        onLost.run();
      } else {
        Future<?> registered = loop.register(socket);
        registering.add(registered);
        registered.addListener(done -> registering.remove(registered));
      }
    }

    /** With no file descriptor to spare, accepting would fail in a tight loop. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      Log.warn("A connection could not be accepted", cause);
      context.channel().config().setAutoRead(false);
      context.executor().schedule(() -> context.channel().config().setAutoRead(true), 1, SECONDS);
    }
  }
}
