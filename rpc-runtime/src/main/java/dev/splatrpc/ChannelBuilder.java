package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.balance.Balancer;
import dev.splatrpc.internal.call.Credentials;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.client.ChannelView;
import dev.splatrpc.internal.client.Router;
import dev.splatrpc.internal.client.SingleConnection;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.host.ChannelCloser;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.msgpack.PackFormat;
import dev.splatrpc.internal.net.Connector;
import dev.splatrpc.internal.net.NettyCheck;
import dev.splatrpc.internal.net.NettyCheck.Use;
import dev.splatrpc.internal.net.Scheme;
import dev.splatrpc.internal.pipe.ChildLink;
import dev.splatrpc.internal.pipe.MemoryLink;
import dev.splatrpc.internal.server.Endpoint;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.server.RouteList;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.StreamScope;
import io.netty.channel.EventLoopGroup;
import java.io.Closeable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Builds an {@link RpcChannel}. Set the options, then say where it leads. Not thread-safe. */
public final class ChannelBuilder {
  private static final int DEFAULT_RETRIES = 4;

  final Tuning tuning = new Tuning();
  private final List<Interceptor> interceptors = new ArrayList<>();
  private final List<Dispatcher> dispatchers = new ArrayList<>();
  private Map<String, String> metadata = Map.of();
  private Framing framing = Framing.NEWLINE;
  private XmlRpcOptions xmlRpc = XmlRpcOptions.defaults();
  private int retries = DEFAULT_RETRIES;
  private boolean gzip;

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

  /** Sends a metadata entry with every call; see {@link RpcChannel#withMetadata}. */
  public ChannelBuilder metadata(String key, String value) {
    metadata = Metadata.withChecked(metadata, key, value);
    return this;
  }

  /** Sends a token for {@link Authenticator#bearer}. */
  public ChannelBuilder bearer(String token) {
    return metadata(Credentials.AUTHORIZATION, "Bearer " + token);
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
   * As {@link #tls(Tls)}, for keys that change. The supplier is asked for each new connection, on
   * an I/O thread, and should return the same object until there are new settings. If those are
   * faulty, that is logged and the last good ones stay.
   */
  public ChannelBuilder tls(Supplier<Tls> current) {
    tuning.tls = requireNonNull(current, "current");
    return this;
  }

  /** Sets the framing of {@code tcp://} and of a child process. By default, newlines. */
  public ChannelBuilder framing(Framing framing) {
    this.framing = requireNonNull(framing, "framing");
    return this;
  }

  /** Sets how XML-RPC is written. */
  public ChannelBuilder xmlRpc(XmlRpcOptions options) {
    xmlRpc = requireNonNull(options, "options");
    return this;
  }

  /** Sets whether large HTTP bodies are compressed, both ways. By default they are not. */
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

  /** Sets how long a connection may go unused before it is closed. By default, 5 minutes. */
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
   * Sets the silence after which a server that owes an answer is pinged, and then dropped. By
   * default, 60 seconds.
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
   * Runs callbacks, and the handlers of {@link #add}, on your executor. The channel never shuts it
   * down.
   */
  public ChannelBuilder executor(Executor executor) {
    tuning.executor = requireNonNull(executor, "executor");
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
    return new Exposure(
        "",
        false,
        routes.signatures(),
        routes.guarded(),
        Optional.empty(),
        Optional.empty(),
        List.copyOf(interceptors));
  }

  /**
   * Returns a channel to one server, or one that balances over several with the same scheme: {@code
   * tcp}, {@code splat}, {@code http}, {@code ws} or {@code xmlrpc+http}; or, with TLS, {@code
   * tcp+tls}, {@code splat+tls}, {@code https}, {@code wss} or {@code xmlrpc+https}. It does not
   * wait to connect.
   */
  public RpcChannel connect(String... uris) {
    List<URI> targets = Stream.of(uris).map(Scheme::parse).toList();
    if (targets.stream()
            .map(uri -> uri.getScheme().toLowerCase(Locale.ROOT) + ":" + uri.getUserInfo())
            .distinct()
            .count()
        != 1) {
      throw new IllegalArgumentException(
          "A channel needs one URI or more, all with the same scheme and user");
    }
    return balanced(
        targets.get(0),
        (balancer, options) -> {
          balancer.update(
              targets.stream()
                  .map(uri -> new Connector(uri, Scheme.addressOf(uri), options))
                  .toList());
          return () -> {};
        });
  }

  /**
   * Returns a channel that balances over the servers that a resolver finds. The URI gives the
   * scheme, the path, and the name for {@code Host} and for certificates.
   */
  public RpcChannel connect(String uri, Resolver resolver) {
    URI target = Scheme.parse(uri);
    return balanced(
        target,
        (balancer, options) ->
            resolver.watch(
                addresses ->
                    balancer.update(
                        addresses.stream()
                            .map(address -> new Connector(target, address, options))
                            .toList())));
  }

  /** Returns a channel to the default endpoint of a server in this process, with no socket. */
  public RpcChannel inProcess(RpcServer server) {
    return single((host, source) -> MemoryLink.connect(host, source, server.host, server.source));
  }

  /**
   * Starts a child process, and returns a channel to its stdin and stdout. Its stderr goes to ours
   * unless it is redirected. If it dies, calls fail with its exit status. Closing the channel ends
   * it.
   *
   * @throws UncheckedIOException if it cannot be started
   */
  public RpcChannel spawn(ProcessBuilder command) {
    NettyCheck.require(Use.PIPES);
    return single((host, source) -> ChildLink.spawn(command, framing, host, source));
  }

  /** Returns a channel that lasts as long as one connection, which speaks JSON. */
  RpcChannel single(BiFunction<Host, RequestSource, Peer> connect) {
    RequestSource source = source(new JsonFormat(tuning.limits));
    Host host = tuning.newHost(false);
    Peer peer = Tuning.orElseClose(host, null, () -> connect.apply(host, source));
    return channel(
        host,
        new SingleConnection(peer.requester()),
        peer.connection().format(),
        true,
        metadata,
        peer.connection().ended(),
        () -> {});
  }

  private RpcChannel balanced(
      URI uri, BiFunction<Balancer, Connector.Options, Closeable> membership) {
    Scheme scheme = Scheme.of(uri);
    if (tuning.tls != null && !scheme.tls()) {
      throw new IllegalArgumentException(
          "tls(...) is set, but " + uri.getScheme() + ":// is not encrypted; use its TLS scheme");
    } else if (!dispatchers.isEmpty() && !scheme.isTwoWay()) {
      throw new IllegalArgumentException(StreamScope.unsupported().getMessage());
    }
    Map<String, String> entries = metadata;
    if (uri.getUserInfo() != null) {
      String[] parts = uri.getUserInfo().split(":", 2);
      entries =
          Metadata.withChecked(
              entries,
              Credentials.AUTHORIZATION,
              "Basic " + Credentials.basicToken(parts[0], parts.length > 1 ? parts[1] : ""));
    }
    Limits limits = tuning.limits;
    Format format =
        switch (scheme.protocol()) {
          case SPLAT -> new PackFormat(limits);
          case XML_RPC -> xmlRpc.format(limits);
          default -> new JsonFormat(limits);
        };
    NettyCheck.require(scheme.tls() ? Use.TLS : Use.SOCKETS);
    CurrentTls tls =
        scheme.tls()
            ? new CurrentTls(tuning.tls != null ? tuning.tls : Tls::defaults, Tls::forClient)
            : null;
    RequestSource source = source(format);
    EventLoops loops = new EventLoops(tuning.eventLoops);
    Host host = tuning.newHost(false);
    Balancer balancer =
        new Balancer(
            (link, observer) -> host.connect(link, source, observer).requester(),
            host.settings(),
            retries,
            new Random());
    Connector.Options options = new Connector.Options(loops, tls, framing, gzip, entries);
    Closeable watch = Tuning.orElseClose(host, loops, () -> membership.apply(balancer, options));
    Closeable rest =
        () -> {
          try {
            watch.close();
          } finally {
            loops.release();
          }
        };
    Map<String, String> perCall = scheme.protocol() == Protocol.WEBSOCKET ? Map.of() : entries;
    return channel(
        host, balancer, format, scheme.isTwoWay(), perCall, new CompletableFuture<>(), rest);
  }

  private RequestSource source(Format format) {
    return new RequestSource(
        new Endpoint(EndpointBuilder.routesOf(dispatchers), null, Endpoint.Policy.OPEN, false),
        format,
        Map.of());
  }

  private RpcChannel channel(
      Host host,
      Router router,
      Format format,
      boolean twoWay,
      Map<String, String> entries,
      CompletableFuture<Void> ended,
      Closeable rest) {
    Runnable close = new ChannelCloser(host, rest, ended);
    return new ChannelView(
        new ChannelView.Core(
            host.calls(), router, format, twoWay, List.copyOf(interceptors), ended, close, host),
        0,
        entries,
        null);
  }
}
