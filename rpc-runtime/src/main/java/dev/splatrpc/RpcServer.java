package dev.splatrpc;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.internal.call.Connections;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.Ingress;
import dev.splatrpc.internal.call.Settings;
import dev.splatrpc.internal.net.Acceptor;
import dev.splatrpc.internal.net.EventLoops;
import dev.splatrpc.internal.net.PipeLink;
import dev.splatrpc.internal.net.Site;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.Texts;
import io.netty.channel.EventLoopGroup;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs dispatchers. One port speaks every {@link Protocol}. Handlers run on worker threads, so they
 * may block, and must be thread-safe.
 *
 * <p>A server that listens or serves stdio keeps the JVM alive until it is closed. Thread-safe.
 */
public final class RpcServer implements AutoCloseable {
  private static final Duration DEFAULT_SHUTDOWN_TIMEOUT = Duration.ofSeconds(30);

  final Connections connections;
  private final Site site;
  private final long shutdownDelay;
  private final long shutdownTimeout;
  private final @Nullable Acceptor acceptor;
  private final @Nullable InetSocketAddress address;
  private final AtomicBoolean closing = new AtomicBoolean();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  private RpcServer(Builder builder) {
    Tuning tuning = builder.tuning;
    site = builder.site();
    shutdownDelay = builder.shutdownDelay;
    shutdownTimeout = builder.shutdownTimeout;
    connections = new Connections(tuning.newHost(true));
    if (builder.address == null) {
      acceptor = null;
      address = null;
    } else {
      acceptor =
          new Acceptor(connections, site, tuning.tls == null ? null : tuning.tls.forServer());
      address = acceptor.bind(builder.address, EventLoops.orShared(tuning.eventLoops));
    }
  }

  /** Returns a builder of a server with no services, and no port. */
  public static Builder builder() {
    return new Builder();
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
    boolean mayWait = Context.current() == null && !Threads.isIo();
    if (closing.compareAndSet(false, true)) {
      connections.host().markUnhealthy();
      Threads.CALLBACKS.execute(this::shutDown);
    }
    if (mayWait) {
      closed.join();
    }
  }

  private void shutDown() {
    try {
      NANOSECONDS.sleep(shutdownDelay);
      if (!connections.drain(shutdownTimeout)) {
        Log.warn(
            "Calls were still running at the end of the shutdownTimeout, and are cancelled", null);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      connections.kill();
      if (acceptor != null) {
        acceptor.close();
      }
      closed.complete(null);
    }
  }

  Ingress ingress() {
    return new Ingress(site.root().endpoint(), site.root().json(), Map.of());
  }

  private void serveStdio(Framing framing) {
    PrintStream frames = System.out;
    System.setOut(System.err);
    closed.thenRun(() -> System.setOut(frames));
    connections
        .serve(new PipeLink(System.in, frames, framing), ingress())
        .ended()
        .thenRun(this::close);
  }

  /**
   * Builds a server. Its own services are the default endpoint, at {@code /} and {@code /RPC2}. Not
   * thread-safe.
   */
  public static final class Builder extends EndpointBuilder<Builder> {
    final Tuning tuning = new Tuning();
    private final Map<String, EndpointBuilder<?>> endpoints = new HashMap<>();
    private final Set<Protocol> protocols = EnumSet.allOf(Protocol.class);
    private final Set<String> hosts = new HashSet<>();
    private @Nullable InetSocketAddress address;
    private @Nullable Framing stdio;
    private long shutdownDelay;
    private long shutdownTimeout = DEFAULT_SHUTDOWN_TIMEOUT.toNanos();

    private Builder() {}

    /**
     * Listens on a port of 127.0.0.1, which only this machine can reach. Zero picks a free port.
     */
    @SuppressWarnings(
        "AddressSelection") // Always IPv4, whichever the JVM prefers, so that URIs can rely on it.
    public Builder listen(int port) {
      return listen(new InetSocketAddress("127.0.0.1", port));
    }

    /**
     * Listens on any address. Think of {@link #tls} and {@link #authenticator} before you leave
     * loopback.
     */
    public Builder listen(InetSocketAddress address) {
      this.address = requireNonNull(address, "address");
      return this;
    }

    /**
     * Serves the default endpoint on stdin and stdout, and shuts down when stdin ends. Until then,
     * {@code System.out} prints to stderr, so that nothing can break a frame.
     */
    public Builder stdio(Framing framing) {
      stdio = requireNonNull(framing, "framing");
      return this;
    }

    /** Adds an endpoint at a path such as {@code /admin}, for HTTP, WebSocket and XML-RPC. */
    public Builder endpoint(String path, Consumer<EndpointBuilder<?>> setUp) {
      if (!path.matches("/[\\w./~-]+") || path.equals("/RPC2") || endpoints.containsKey(path)) {
        throw new IllegalArgumentException(
            Texts.quote(path) + " is taken, or is not a path such as /admin");
      }
      EndpointBuilder<?> endpoint = new EndpointBuilder.AtPath();
      setUp.accept(endpoint);
      endpoints.put(path, endpoint);
      return this;
    }

    /** Switches protocols off. {@code GET /health} always answers. */
    public Builder disable(Protocol... protocols) {
      List.of(protocols).forEach(this.protocols::remove);
      return this;
    }

    /**
     * Serves HTTP requests for this {@code Host} name. A loopback server otherwise serves only
     * loopback names; any other server serves every name until one is allowed here.
     */
    public Builder allowHost(String host) {
      hosts.add(host.toLowerCase(Locale.ROOT));
      return this;
    }

    /** Takes only TLS connections, for every protocol. */
    public Builder tls(Tls tls) {
      tuning.tls = requireNonNull(tls, "tls");
      return this;
    }

    /** Sets a limit. */
    public Builder limit(Limit limit, long value) {
      tuning.limits = tuning.limits.with(limit, value);
      return this;
    }

    /**
     * Sets the longest that any call may take. By default a call has as long as its caller asks
     * for, or else 30 seconds.
     */
    public Builder timeout(Duration timeout) {
      tuning.timeout = Settings.nanos(timeout);
      return this;
    }

    /** Sets how long a connection may go unused before it is closed. By default, 5 minutes. */
    public Builder idleTimeout(Duration timeout) {
      tuning.idleTimeout = Settings.nanos(timeout);
      return this;
    }

    /**
     * Sets how long a request may take to arrive, and a client may leave its answers unread. By
     * default, 30 seconds.
     */
    public Builder readTimeout(Duration timeout) {
      tuning.readTimeout = Settings.nanos(timeout);
      return this;
    }

    /**
     * Sets the silence after which a client with streams or calls back is pinged, and then dropped.
     * By default, 60 seconds.
     */
    public Builder keepAlive(Duration interval) {
      tuning.keepAlive = Settings.nanos(interval);
      return this;
    }

    /**
     * Sets how long {@link RpcServer#close} goes on serving while unhealthy, so that load balancers
     * notice. By default, not at all.
     */
    public Builder shutdownDelay(Duration delay) {
      shutdownDelay = delay.isZero() ? 0 : Settings.nanos(delay);
      return this;
    }

    /** Sets how long {@link RpcServer#close} waits for calls under way. By default, 30 seconds. */
    public Builder shutdownTimeout(Duration timeout) {
      shutdownTimeout = timeout.isZero() ? 0 : Settings.nanos(timeout);
      return this;
    }

    /**
     * Runs handlers on your executor, such as one of virtual threads. The server never shuts it
     * down.
     */
    public Builder executor(Executor executor) {
      tuning.executor = requireNonNull(executor, "executor");
      return this;
    }

    /** Does I/O on your NIO, epoll or kqueue event loops. Shut them down after the server. */
    public Builder eventLoops(EventLoopGroup eventLoops) {
      tuning.eventLoops = requireNonNull(eventLoops, "eventLoops");
      return this;
    }

    /**
     * Starts the server. With neither a port nor stdio, it serves only in-process channels.
     *
     * @throws IllegalStateException if two handlers share a name, or a permission has no authorizer
     * @throws UncheckedIOException if the port cannot be bound
     */
    public RpcServer start() {
      RpcServer server = new RpcServer(this);
      if (address != null || stdio != null) {
        Thread keeper = new Thread(server.closed::join, "splat-server");
        keeper.setDaemon(false);
        keeper.start();
      }
      if (stdio != null) {
        server.serveStdio(stdio);
      }
      return server;
    }

    private Site site() {
      Map<String, Site.Entry> entries = new HashMap<>();
      entries.put("/", build(this, tuning.limits));
      entries.put("/RPC2", entries.get("/"));
      endpoints.forEach((path, endpoint) -> entries.put(path, endpoint.build(this, tuning.limits)));
      boolean loopback =
          address != null && !address.isUnresolved() && address.getAddress().isLoopbackAddress();
      return new Site(
          Map.copyOf(entries),
          Set.copyOf(protocols),
          loopback || !hosts.isEmpty() ? Set.copyOf(hosts) : null);
    }
  }
}
