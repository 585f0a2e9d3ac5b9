package dev.splatrpc;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.net.Acceptor;
import dev.splatrpc.internal.net.Port;
import dev.splatrpc.internal.net.Transports;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.transport.Endpoints;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Runs dispatchers. One port speaks every {@link Protocol}. Handlers run on worker threads, so they
 * may block, and must be thread-safe.
 *
 * <p>A server that listens or serves stdio keeps the JVM alive until it is closed. Thread-safe.
 */
public final class RpcServer implements AutoCloseable {

  final Host host;
  final RequestSource source;
  private final long shutdownDelay;
  private final long shutdownTimeout;
  private final Endpoints hosted;
  private final Acceptor acceptor;
  private final @Nullable EventLoops loops;
  private final List<Port> ports = new CopyOnWriteArrayList<>();
  private final @Nullable InetSocketAddress address;
  private final AtomicBoolean closing = new AtomicBoolean();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  private RpcServer(ServerBuilder builder) {
    Tuning tuning = builder.tuning;
    Endpoints endpoints = builder.endpoints();
    source = endpoints.rootSource();
    shutdownDelay = builder.shutdownDelay;
    shutdownTimeout = builder.shutdownTimeout;
    hosted = builder.hostedEndpoints();
    List<SocketAddress> wanted = builder.listeners();
    CurrentTls tls =
        tuning.tls == null || wanted.isEmpty() ? null : new CurrentTls(tuning.tls, Tls::forServer);
    EventLoops threads =
        wanted.isEmpty() && hosted.byPath().isEmpty() ? null : new EventLoops(tuning.eventLoops);
    loops = threads;
    host = tuning.newHost(true);
    acceptor = new Acceptor(host, endpoints, tls == null ? null : tls.watchFor(host));
    SocketAddress first =
        threads == null || wanted.isEmpty()
            ? null
            : Tuning.orElseClose(host, threads, () -> listen(wanted, threads));
    address = first instanceof InetSocketAddress port ? port : null;
  }

  /** Binds them all or none, and returns the first as it was bound. */
  private SocketAddress listen(List<SocketAddress> addresses, EventLoops threads) {
    addresses.forEach(
        each -> ports.add(new Port(each, threads, acceptor::accept, this::beginClosing)));
    try {
      return ports.stream().map(Port::bind).toList().get(0);
    } catch (RuntimeException e) {
      ports.forEach(Port::close);
      throw e;
    }
  }

  static RpcServer start(ServerBuilder builder) {
    builder.checkNetty();
    RpcServer server = new RpcServer(builder);
    if (!server.ports.isEmpty() || builder.stdio != null) {
      Thread keeper = Threads.daemon("splat-server", server.closed::join);
      keeper.setDaemon(false);
      keeper.start();
    }
    if (builder.stdio != null) {
      server.serveStdio(builder.stdio);
    }
    return server;
  }

  /** Returns a builder of a server with no services, and no port. */
  public static ServerBuilder builder() {
    return new ServerBuilder();
  }

  /**
   * Returns the address that the server listens on.
   *
   * @throws IllegalStateException if it does not listen
   */
  public InetSocketAddress address() {
    if (address == null) {
      throw new IllegalStateException("The server has no port; call listen(...) on its builder");
    }
    return address;
  }

  /** Returns the port of {@link #address}, which is the system's choice after {@code listen(0)}. */
  public int port() {
    return address().getPort();
  }

  /** Returns whether the server was given a port. */
  public boolean hasPort() {
    return address != null;
  }

  /**
   * Returns an endpoint that was added with {@link ServerBuilder#hosted}.
   *
   * @throws IllegalArgumentException if none has this path
   */
  public HostedEndpoint hosted(String path) {
    return Transports.hosted(host, hosted, path, loops);
  }

  /** Returns what a health check would be told now. */
  public Health health() {
    return host.health();
  }

  /** Returns a future that completes when the server has shut down, as it does when stdin ends. */
  public CompletableFuture<Void> closed() {
    return closed.copy();
  }

  /**
   * Shuts down gracefully. The server turns unhealthy, goes on serving for the shutdown delay, and
   * then refuses new calls. Those under way get the shutdown timeout to finish, and are then
   * cancelled.
   *
   * <p>This waits for all that, unless a handler calls it. Calling it again does no harm.
   */
  @Override
  public void close() {
    beginClosing();
    if (Context.current() == null && !Threads.isIo()) {
      closed.join();
    }
  }

  private void beginClosing() {
    if (closing.compareAndSet(false, true)) {
      host.announceLeaving();
      host.settings().background().execute(this::shutDown);
    }
  }

  private void shutDown() {
    try {
      NANOSECONDS.sleep(shutdownDelay);
      if (!drain()) {
        Log.warn(
            "Calls were still running at the end of the shutdownTimeout, and are cancelled. Notifications that had not started are lost",
            null);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      host.kill("The server was shut down");
      ports.forEach(Port::close);
      acceptor.close();
      if (loops != null) {
        loops.release();
      }
      closed.complete(null);
    }
  }

  /** Returns whether every call ended in time. The ports answer health checks until they have. */
  private boolean drain() throws InterruptedException {
    long start = System.nanoTime();
    host.drain();
    if (!host.awaitDrained(shutdownTimeout)) {
      return false;
    }
    ports.forEach(Port::close);
    acceptor.awaitFirstBytes();
    return host.awaitDrained(shutdownTimeout - (System.nanoTime() - start));
  }

  private void serveStdio(Framing framing) {
    PrintStream frames = System.out;
    System.setOut(System.err);
    closed.thenRun(() -> System.setOut(frames));
    host.open(Transports.pipes(System.in, frames, framing, false), source)
        .connection()
        .ended()
        .thenRun(this::beginClosing);
  }
}
