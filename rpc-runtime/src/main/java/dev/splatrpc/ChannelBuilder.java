package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.Credentials;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.client.Extras;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.net.Connector;
import dev.splatrpc.internal.net.NettyCheck;
import dev.splatrpc.internal.net.Target;
import dev.splatrpc.internal.net.Transports;
import dev.splatrpc.internal.server.RouteList;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.transport.WebOptions;
import io.netty.channel.EventLoopGroup;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.CookieHandler;
import java.net.ProxySelector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds an {@link RpcChannel}. Set the options, then say where it leads. Not thread-safe. */
public final class ChannelBuilder {
  private static final int DEFAULT_RETRIES = 4;

  final Tuning tuning = new Tuning();
  final List<Interceptor> interceptors = new ArrayList<>();
  final List<Dispatcher> dispatchers = new ArrayList<>();
  final Map<String, Supplier<String>> suppliers = new HashMap<>();
  final List<Consumer<RpcChannel>> onConnect = new ArrayList<>();
  final List<Consumer<RpcException>> onDisconnect = new ArrayList<>();
  Map<String, String> metadata = Map.of();
  List<String> subprotocols = List.of();
  Framing framing = Framing.NEWLINE;
  XmlRpcOptions xmlRpc = XmlRpcOptions.defaults();
  Extras.Told told = Extras.Told.OURS;
  int retries = DEFAULT_RETRIES;
  boolean reconnect = true;
  boolean jsonRpc1;
  boolean gzip;
  @Nullable Fallback fallback;
  @Nullable CookieHandler cookies;
  @Nullable ProxySelector proxies;

  ChannelBuilder() {}

  /** Wraps every call made on the channel. */
  public ChannelBuilder intercept(Interceptor interceptor) {
    interceptors.add(requireNonNull(interceptor, "interceptor"));
    return this;
  }

  /**
   * Serves a service to the server, which reaches it through {@link CallContext#caller}. Not over
   * HTTP.
   */
  public ChannelBuilder add(Dispatcher dispatcher) {
    dispatchers.add(requireNonNull(dispatcher, "dispatcher"));
    return this;
  }

  /** Serves every call from the server that has no other handler. Not over HTTP. */
  public ChannelBuilder fallback(Fallback fallback) {
    this.fallback = requireNonNull(fallback, "fallback");
    return this;
  }

  /**
   * Tells a listener of each new connection: the place to log in or to subscribe. The channel then
   * connects at once, and again whenever the connection is lost, without waiting for a call.
   *
   * <p>The listener is given a channel whose calls take that one connection, and fail once it has
   * ended. Other calls do not wait for it. Listeners run one at a time, in the order of the events,
   * and may block. Not over HTTP.
   */
  public ChannelBuilder onConnect(Consumer<RpcChannel> listener) {
    onConnect.add(requireNonNull(listener, "listener"));
    return this;
  }

  /**
   * Tells a listener why a connection that was open has ended, even if the channel was closed. It
   * runs as those of {@link #onConnect} do.
   */
  public ChannelBuilder onDisconnect(Consumer<RpcException> listener) {
    onDisconnect.add(requireNonNull(listener, "listener"));
    return this;
  }

  /**
   * Sets whether a lost connection is replaced, as it is by default. If not, the channel has one
   * server, and {@link RpcChannel#closed} completes when its connection ends. Not over HTTP.
   */
  public ChannelBuilder reconnect(boolean enabled) {
    reconnect = enabled;
    return this;
  }

  /** Sends a metadata entry with every call; see {@link RpcChannel#withMetadata}. */
  public ChannelBuilder metadata(String key, String value) {
    metadata = Metadata.withChecked(metadata, key, value);
    suppliers.remove(key.toLowerCase(Locale.ROOT));
    return this;
  }

  /**
   * Sends an entry whose value changes, such as a credential that expires. The supplier is asked on
   * the thread that makes each call, before its time starts, and on one of ours for each WebSocket
   * upgrade. So it should keep a value for as long as that is good. If it throws, the call fails as
   * {@link RpcException#UNAUTHENTICATED}.
   */
  public ChannelBuilder metadata(String key, Supplier<String> current) {
    String name = key.toLowerCase(Locale.ROOT);
    Map<String, String> fixed = new LinkedHashMap<>(Metadata.withChecked(metadata, key, ""));
    fixed.remove(name);
    metadata = Collections.unmodifiableMap(fixed);
    suppliers.put(name, requireNonNull(current, "current"));
    return this;
  }

  /** Sends a token for {@link Authenticator#bearer}. */
  public ChannelBuilder bearer(String token) {
    return metadata(Credentials.AUTHORIZATION, "Bearer " + token);
  }

  /** Sends a token that changes; see {@link #metadata(String, Supplier)}. */
  public ChannelBuilder bearer(Supplier<String> token) {
    requireNonNull(token, "token");
    return metadata(
        Credentials.AUTHORIZATION,
        () -> "Bearer " + requireNonNull(token.get(), "it gave no token"));
  }

  /** Sends credentials for {@link Authenticator#basic}. So does {@code user:password@} in a URI. */
  public ChannelBuilder basic(String user, String password) {
    return metadata(Credentials.AUTHORIZATION, "Basic " + Credentials.basicToken(user, password));
  }

  /** Sends a secret for {@link Authenticator#sharedSecret}. */
  public ChannelBuilder sharedSecret(String secret) {
    return metadata(Credentials.SECRET, secret);
  }

  /** Sets the trust and identity for a URI whose scheme has TLS. */
  public ChannelBuilder tls(Tls tls) {
    requireNonNull(tls, "tls");
    return tls(() -> tls);
  }

  /**
   * As {@link #tls(Tls)}, for keys that change. The supplier is asked for each new connection, and
   * should return the same object until there are new settings. If those are faulty, that is logged
   * and the last good ones stay.
   */
  public ChannelBuilder tls(Supplier<Tls> current) {
    tuning.tls = requireNonNull(current, "current");
    return this;
  }

  /**
   * Sets the framing of {@code tcp://}, a child process or a pair of streams. By default, newlines.
   */
  public ChannelBuilder framing(Framing framing) {
    this.framing = requireNonNull(framing, "framing");
    return this;
  }

  /** Sets how XML-RPC is written. */
  public ChannelBuilder xmlRpc(XmlRpcOptions options) {
    xmlRpc = requireNonNull(options, "options");
    return this;
  }

  /**
   * Sets whether calls are made in JSON-RPC 1.0, where arguments go only by position. By default
   * they are in 2.0.
   */
  public ChannelBuilder jsonRpc1(boolean enabled) {
    jsonRpc1 = enabled;
    return this;
  }

  /** Offers WebSocket subprotocols, the most wanted first. The server must choose one. */
  public ChannelBuilder subprotocols(String... names) {
    subprotocols = WebOptions.checkSubprotocols(names);
    return this;
  }

  /**
   * Keeps the server's cookies in a jar, such as a {@link java.net.CookieManager}, and sends them
   * back. It is used on the I/O threads. By default cookies are ignored.
   */
  public ChannelBuilder cookies(CookieHandler jar) {
    cookies = requireNonNull(jar, "jar");
    return this;
  }

  /**
   * Chooses the proxy for HTTP and WebSockets; {@code ProxySelector.of(null)} is none. By default
   * the JVM's selector does, which reads {@code http.proxyHost} and its kin.
   */
  public ChannelBuilder proxy(ProxySelector selector) {
    proxies = requireNonNull(selector, "selector");
    return this;
  }

  /**
   * Sets whether large messages are compressed, both ways, over HTTP or a WebSocket. By default
   * they are not. Other transports have no compression, and refuse this option.
   */
  public ChannelBuilder gzip(boolean enabled) {
    gzip = enabled;
    return this;
  }

  /** Sets a limit. */
  public ChannelBuilder limit(Limit limit, long value) {
    tuning.limits = tuning.limits.with(limit, value);
    return this;
  }

  /**
   * Sets how long a call may take, connecting included, and tells the server. By default, 30
   * seconds, untold.
   */
  public ChannelBuilder timeout(Duration timeout) {
    tuning.timeout = Math.min(Settings.nanos(timeout), Clock.NEVER / 2);
    return this;
  }

  /**
   * Sets whether the server is told of a call's deadline. JSON-RPC has no place for one, so by
   * default the first calls are followed by a request for {@code rpc.health} that carries it, and
   * later calls carry it themselves only if the peer is one of ours. With either setting, no such
   * request is sent.
   */
  public ChannelBuilder sendDeadlines(boolean send) {
    told = send ? Extras.Told.ALL : Extras.Told.NONE;
    return this;
  }

  /**
   * Sets how long a connection may go unused before it is closed. By default, 5 minutes. One that
   * serves, has {@link #onConnect} or may not {@link #reconnect} is never unused.
   */
  public ChannelBuilder idleTimeout(Duration timeout) {
    tuning.idleTimeout = Settings.nanos(timeout);
    return this;
  }

  /** Sets how long a message may take to arrive once it has started. By default, 30 seconds. */
  public ChannelBuilder readTimeout(Duration timeout) {
    tuning.readTimeout = Settings.nanos(timeout);
    return this;
  }

  /**
   * Sets how a silent server that owes an answer is watched: it is pinged after half this time, and
   * dropped after twice this time. By default, 60 seconds.
   */
  public ChannelBuilder keepAlive(Duration interval) {
    tuning.keepAlive = Settings.nanos(interval);
    return this;
  }

  /**
   * Sets how often a call is tried again when it was not sent or is idempotent. By default, 4
   * times, and once more for each further server.
   */
  public ChannelBuilder retries(int retries) {
    if (retries < 0 || retries > 1_000) {
      throw new IllegalArgumentException("Retries must be from 0 to 1000, not " + retries);
    }
    this.retries = retries;
    return this;
  }

  /**
   * Runs callbacks, and the handlers of {@link #add}, on your executor. It is called on the I/O
   * threads, so it must neither block nor drop a task. The channel never shuts it down.
   */
  public ChannelBuilder executor(Executor executor) {
    tuning.setThreads(requireNonNull(executor, "executor"), tuning.direct);
    return this;
  }

  /**
   * Reads answers, completes futures and runs the handlers of {@link #add} on the I/O thread, which
   * saves a hand-off each way. None of that code may ever block: it would hold up every connection
   * of that thread.
   */
  public ChannelBuilder direct() {
    tuning.setThreads(tuning.executor, true);
    return this;
  }

  /** Does I/O on your NIO, epoll or kqueue event loops. Shut them down after the channel. */
  public ChannelBuilder eventLoops(EventLoopGroup eventLoops) {
    tuning.eventLoops = requireNonNull(eventLoops, "eventLoops");
    return this;
  }

  /** Returns what the channel would serve to its server, and the interceptors of its own calls. */
  public Exposure exposure() {
    RouteList routes = EndpointBuilder.routesOf(dispatchers);
    List<Signature<?>> methods = new ArrayList<>(routes.signatures());
    if (fallback != null) {
      methods.add(MethodSignature.open("*"));
    }
    return new Exposure(
        "",
        false,
        List.copyOf(methods),
        routes.guarded(),
        Optional.empty(),
        Optional.empty(),
        List.copyOf(interceptors));
  }

  /**
   * Returns a channel to one server, or one that balances over several with the same scheme: {@code
   * tcp}, {@code splat}, {@code http}, {@code ws} or {@code xmlrpc+http}; or, with TLS, {@code
   * tcp+tls}, {@code splat+tls}, {@code https}, {@code wss} or {@code xmlrpc+https}. Add {@code
   * +unix} for a Unix domain socket, as in {@code splat+unix:///run/app.sock} or {@code
   * http+unix:///run/app.sock:/path}. It does not wait to connect.
   */
  public RpcChannel connect(String... uris) {
    List<Target> targets = Stream.of(uris).map(Target::parse).toList();
    if (targets.stream().map(each -> each.scheme().name() + ":" + each.login()).distinct().count()
        != 1) {
      throw new IllegalArgumentException(
          "A channel needs one URI or more, all with the same scheme and user");
    } else if (!reconnect && targets.size() > 1) {
      throw needsOneServer();
    }
    return new ChannelAssembly(this)
        .balanced(
            targets.get(0),
            (balancer, options) -> {
              balancer.update(
                  targets.stream()
                      .map(target -> new Connector(target, target.address(), options))
                      .toList());
              return () -> {};
            });
  }

  /**
   * Returns a channel that balances over the servers that a resolver finds. The URI gives the
   * scheme, the path, and the name for {@code Host} and for certificates.
   */
  public RpcChannel connect(String uri, Resolver resolver) {
    Target target = Target.parse(uri);
    if (target.scheme().unix()) {
      throw new IllegalArgumentException("A resolver finds ports, so it cannot go with +unix");
    } else if (!reconnect) {
      throw needsOneServer();
    }
    return new ChannelAssembly(this)
        .balanced(
            target,
            (balancer, options) ->
                resolver.watch(
                    addresses ->
                        balancer.update(
                            addresses.stream()
                                .map(address -> new Connector(target, address, options))
                                .toList())));
  }

  private static IllegalArgumentException needsOneServer() {
    return new IllegalArgumentException("A channel with reconnect(false) has just one server");
  }

  /** Returns a channel to the default endpoint of a server in this process, with no socket. */
  public RpcChannel inProcess(RpcServer server) {
    return new ChannelAssembly(this)
        .single(
            (host, source) -> Transports.inProcess(host, source, server.host, server.source),
            true,
            () -> {});
  }

  /**
   * Starts a child process, and returns a channel to its stdin and stdout. Its stderr goes to ours
   * unless it is redirected. If it dies, calls fail with its exit status. Closing the channel ends
   * it and its descendants, and waits for that: five seconds at most, or the read timeout longer if
   * the child may still be running notifications. A process whose parent has gone is ended only if
   * it was still a descendant when the child first wrote.
   *
   * @throws UncheckedIOException if it cannot be started
   */
  public RpcChannel spawn(ProcessBuilder command) {
    NettyCheck.require();
    CompletableFuture<Runnable> awaitEnd = new CompletableFuture<>();
    return new ChannelAssembly(this)
        .single(
            (host, source) ->
                host.open(Transports.child(command, framing, awaitEnd::complete), source),
            false,
            () -> awaitEnd.join().run());
  }

  /**
   * Returns a channel that reads from one stream and writes to another, each on a thread of its
   * own. It ends with the input, and closes both when it ends.
   */
  public RpcChannel over(InputStream in, OutputStream out) {
    requireNonNull(in, "in");
    requireNonNull(out, "out");
    NettyCheck.require();
    return new ChannelAssembly(this)
        .single(
            (host, source) -> host.open(Transports.pipes(in, out, framing, true), source),
            false,
            () -> {});
  }
}
