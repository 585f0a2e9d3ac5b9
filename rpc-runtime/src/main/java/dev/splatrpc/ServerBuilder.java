package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.net.NettyCheck;
import dev.splatrpc.internal.net.SocketFile;
import dev.splatrpc.internal.transport.Endpoints;
import dev.splatrpc.internal.value.Texts;
import io.netty.channel.EventLoopGroup;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds an {@link RpcServer}. Its own services are the default endpoint, at {@code /} and {@code
 * /RPC2}. Not thread-safe.
 */
public final class ServerBuilder extends EndpointBuilder<ServerBuilder> {
  private static final Duration DEFAULT_SHUTDOWN_TIMEOUT = Duration.ofSeconds(30);

  final Tuning tuning = new Tuning();
  private final Map<String, EndpointBuilder<?>> endpoints = new TreeMap<>();
  private final Map<String, EndpointBuilder<?>> hosted = new TreeMap<>();
  private final Set<Protocol> protocols = EnumSet.allOf(Protocol.class);
  private final Set<String> hosts = new HashSet<>();
  @Nullable InetSocketAddress address;
  @Nullable SocketAddress socketFile;
  @Nullable Framing stdio;
  long shutdownDelay;
  long shutdownTimeout = DEFAULT_SHUTDOWN_TIMEOUT.toNanos();

  ServerBuilder() {}

  /** Listens on a port of 127.0.0.1, which only this machine can reach. Zero picks a free port. */
  @SuppressWarnings(
      "AddressSelection") // Always IPv4, whichever the JVM prefers, so that URIs can rely on it.
  public ServerBuilder listen(int port) {
    return listen(new InetSocketAddress("127.0.0.1", port));
  }

  /**
   * Listens on any address. Think of {@link #tls} and {@link #authenticator} before you leave
   * loopback.
   */
  public ServerBuilder listen(InetSocketAddress address) {
    this.address = requireNonNull(address, "address");
    return this;
  }

  /**
   * Listens on a Unix domain socket, beside any port, for every protocol. Whoever may write to the
   * file can call, so put it in a folder that only they can enter. A socket that a dead server has
   * left there is replaced, and the file is removed when the server closes.
   */
  public ServerBuilder listen(Path socket) {
    socketFile = SocketFile.addressOf(socket);
    return this;
  }

  /** Undoes {@link #listen(int)}. */
  public ServerBuilder withoutPort() {
    address = null;
    return this;
  }

  /**
   * Serves the default endpoint on stdin and stdout, and shuts down when stdin ends. Until then,
   * {@code System.out} prints to stderr, so that nothing can break a frame.
   */
  public ServerBuilder stdio(Framing framing) {
    stdio = requireNonNull(framing, "framing");
    return this;
  }

  /** Adds an endpoint at a path such as {@code /admin}, for HTTP, WebSocket and XML-RPC. */
  public ServerBuilder endpoint(String path, Consumer<EndpointBuilder<?>> setUp) {
    return addTo(endpoints, path, path.equals("/") || path.equals("/RPC2"), setUp);
  }

  /**
   * Adds an endpoint that is not on the server's port. Another HTTP server hands it requests,
   * through {@link RpcServer#hosted}. The path is only its name here.
   */
  public ServerBuilder hosted(String path, Consumer<EndpointBuilder<?>> setUp) {
    return addTo(hosted, path, false, setUp);
  }

  private ServerBuilder addTo(
      Map<String, EndpointBuilder<?>> paths,
      String path,
      boolean reserved,
      Consumer<EndpointBuilder<?>> setUp) {
    if (!path.matches("/[\\w./~-]*") || reserved || paths.containsKey(path)) {
      throw new IllegalArgumentException(
          Texts.quote(path) + " is taken, or is not a path such as /admin");
    }
    EndpointBuilder<?> endpoint = new EndpointBuilder.AtPath();
    setUp.accept(endpoint);
    paths.put(path, endpoint);
    return this;
  }

  /** Switches protocols off. {@code GET /health} always answers. */
  public ServerBuilder disable(Protocol... protocols) {
    List.of(protocols).forEach(this.protocols::remove);
    return this;
  }

  /**
   * Names the site that this server is reached as, such as {@code shop.example}, with no port. A
   * loopback server otherwise serves only loopback names; any other server serves every name until
   * one is allowed here.
   *
   * <p>The site's own pages may then call, on hosted endpoints too, even through a proxy that
   * changes the {@code Host} header or drops its port.
   */
  public ServerBuilder allowHost(String host) {
    hosts.add(host.toLowerCase(Locale.ROOT));
    return this;
  }

  /** Takes only TLS connections, for every protocol. */
  public ServerBuilder tls(Tls tls) {
    requireNonNull(tls, "tls");
    return tls(() -> tls);
  }

  /**
   * As {@link #tls(Tls)}, for keys that change. The supplier is asked for each new connection, on
   * an I/O thread, and should return the same object until there are new settings. If those are
   * faulty, that is logged and the last good ones stay.
   */
  public ServerBuilder tls(Supplier<Tls> current) {
    tuning.tls = requireNonNull(current, "current");
    return this;
  }

  /** Sets a limit. */
  public ServerBuilder limit(Limit limit, long value) {
    tuning.limits = tuning.limits.with(limit, value);
    return this;
  }

  /**
   * Sets the longest that any call may take. By default a call has as long as its caller asks for,
   * or else 30 seconds.
   */
  public ServerBuilder timeout(Duration timeout) {
    tuning.timeout = Settings.nanos(timeout);
    return this;
  }

  /** Sets how long a connection may go unused before it is closed. By default, 5 minutes. */
  public ServerBuilder idleTimeout(Duration timeout) {
    tuning.idleTimeout = Settings.nanos(timeout);
    return this;
  }

  /**
   * Sets how long a request may take to arrive, and a client may leave its answers unread. By
   * default, 30 seconds.
   */
  public ServerBuilder readTimeout(Duration timeout) {
    tuning.readTimeout = Settings.nanos(timeout);
    return this;
  }

  /**
   * Sets how a silent client with streams or calls back is watched: it is pinged after half this
   * time, and dropped after twice this time. By default, 60 seconds.
   */
  public ServerBuilder keepAlive(Duration interval) {
    tuning.keepAlive = Settings.nanos(interval);
    return this;
  }

  /**
   * Sets how long {@link RpcServer#close} goes on serving while unhealthy, so that load balancers
   * notice. By default, not at all.
   */
  public ServerBuilder shutdownDelay(Duration delay) {
    shutdownDelay = delay.isZero() ? 0 : Settings.nanos(delay);
    return this;
  }

  /** Sets how long {@link RpcServer#close} waits for calls under way. By default, 30 seconds. */
  public ServerBuilder shutdownTimeout(Duration timeout) {
    shutdownTimeout = timeout.isZero() ? 0 : Settings.nanos(timeout);
    return this;
  }

  /**
   * Runs handlers on your executor, such as one of virtual threads. It is called on the I/O
   * threads, so it must neither block nor drop a task. The server never shuts it down.
   */
  public ServerBuilder executor(Executor executor) {
    tuning.setThreads(requireNonNull(executor, "executor"), tuning.direct);
    return this;
  }

  /**
   * Runs every handler on the I/O thread, as {@link Dispatcher#nonBlocking} does for some. They
   * must never block, nor may the interceptors, the authenticator or the authorizer. It cannot go
   * with {@link #executor}.
   */
  public ServerBuilder direct() {
    tuning.setThreads(tuning.executor, true);
    return this;
  }

  /** Does I/O on your NIO, epoll or kqueue event loops. Shut them down after the server. */
  public ServerBuilder eventLoops(EventLoopGroup eventLoops) {
    tuning.eventLoops = requireNonNull(eventLoops, "eventLoops");
    return this;
  }

  /** Lists the endpoints as they now stand, the default one first, for a log or a test. */
  public List<Exposure> exposure() {
    List<Exposure> all = new ArrayList<>();
    all.add(exposure("/", false));
    endpoints.forEach((path, endpoint) -> all.add(endpoint.exposure(path, false)));
    hosted.forEach((path, endpoint) -> all.add(endpoint.exposure(path, true)));
    return List.copyOf(all);
  }

  /**
   * Starts the server. With no port, socket or stdio, it serves only in-process channels and hosted
   * endpoints.
   *
   * @throws IllegalStateException if two handlers share a name, a permission has no authorizer, or
   *     the versions of Netty's jars cannot work together
   * @throws UncheckedIOException if the port cannot be bound
   */
  public RpcServer start() {
    return RpcServer.start(this);
  }

  /** Returns the addresses to listen on, the port's first. */
  List<SocketAddress> listeners() {
    return Stream.<@Nullable SocketAddress>of(address, socketFile)
        .filter(Objects::nonNull)
        .toList();
  }

  void checkNetty() {
    if (!listeners().isEmpty() || !hosted.isEmpty() || stdio != null) {
      NettyCheck.require();
    }
  }

  Endpoints endpoints() {
    Map<String, Endpoints.Entry> entries = new HashMap<>();
    entries.put("/", build(this, tuning.limits));
    entries.put("/RPC2", entries.get("/"));
    endpoints.forEach((path, endpoint) -> entries.put(path, endpoint.build(this, tuning.limits)));
    boolean loopback =
        address != null && !address.isUnresolved() && address.getAddress().isLoopbackAddress();
    return new Endpoints(
        Map.copyOf(entries),
        Set.copyOf(protocols),
        Set.copyOf(hosts),
        loopback || !hosts.isEmpty());
  }

  /** The other server has checked the {@code Host}. */
  Endpoints hostedEndpoints() {
    Map<String, Endpoints.Entry> entries = new HashMap<>();
    hosted.forEach((path, endpoint) -> entries.put(path, endpoint.build(this, tuning.limits)));
    return new Endpoints(Map.copyOf(entries), Set.copyOf(protocols), Set.copyOf(hosts), false);
  }
}
