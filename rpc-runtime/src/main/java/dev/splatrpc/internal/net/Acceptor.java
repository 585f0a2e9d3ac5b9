package dev.splatrpc.internal.net;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.connection.Linger;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.socket.CloseNotify;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.socket.TlsContext;
import dev.splatrpc.internal.transport.Accepting;
import dev.splatrpc.internal.transport.Endpoints;
import dev.splatrpc.internal.value.Limits;
import io.netty.channel.Channel;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives each connection that a server accepts the link that its protocol needs. */
public final class Acceptor {
  /**
   * Past the limit, this many connections are still taken in, briefly, to be told why they are
   * refused.
   */
  private static final int MAX_BEING_REFUSED = 128;

  private final Host host;
  private final Endpoints endpoints;
  private final @Nullable Supplier<TlsContext> tls;
  private final Limits limits;

  private final Set<Channel> sockets = ConcurrentHashMap.newKeySet();

  public Acceptor(Host host, Endpoints endpoints, @Nullable Supplier<TlsContext> tls) {
    this.host = host;
    this.endpoints = endpoints;
    this.tls = tls;
    limits = host.settings().limits();
  }

  /** Takes a new socket, on its loop. */
  public void accept(Channel socket) {
    sockets.add(socket);
    Runnable stopWatching =
        EventLoops.watch(
            socket.eventLoop(),
            () -> {
              sockets.remove(socket);
              EventLoops.close(socket);
            });
    socket
        .closeFuture()
        .addListener(
            closed -> {
              sockets.remove(socket);
              stopWatching.run();
            });
    long excess = sockets.size() - limits.get(Limit.CONNECTIONS);
    if (excess > MAX_BEING_REFUSED) {
      socket.close();
      return;
    } else if (excess > 0) {
      socket.eventLoop().schedule(() -> socket.close(), 1, SECONDS);
    }
    if (tls != null) {
      socket.pipeline().addLast(tls.get().forAccepted(socket), new CloseNotify());
    }
    socket.pipeline().addLast(new Detector(new Accepting(socket, host, endpoints, excess > 0)));
  }

  /** Waits briefly for the first bytes of each new socket, which may hold notifications. */
  public void awaitFirstBytes() throws InterruptedException {
    long start = System.nanoTime();
    while (System.nanoTime() - start < Linger.BRIEF_NANOS
        && sockets.stream().anyMatch(socket -> socket.pipeline().get(Detector.class) != null)) {
      Thread.sleep(2);
    }
  }

  /** Closes what is still open. */
  public void close() {
    sockets.forEach(EventLoops::close);
  }
}
