package dev.splatrpc;

import dev.splatrpc.internal.balance.Balancer;
import dev.splatrpc.internal.call.Credentials;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.call.SuppliedMetadata;
import dev.splatrpc.internal.client.ChannelView;
import dev.splatrpc.internal.client.Extras;
import dev.splatrpc.internal.client.Router;
import dev.splatrpc.internal.client.SingleConnection;
import dev.splatrpc.internal.client.UpgradeHeaders;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.host.ChannelCloser;
import dev.splatrpc.internal.host.ConnectionEvents;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.json.JsonRpcVersions;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.net.Connector;
import dev.splatrpc.internal.net.NettyCheck;
import dev.splatrpc.internal.net.Scheme;
import dev.splatrpc.internal.net.Target;
import dev.splatrpc.internal.server.Endpoint;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.socket.EventLoops;
import dev.splatrpc.internal.socket.TlsContext;
import dev.splatrpc.internal.transport.Dialing;
import dev.splatrpc.internal.value.StreamScope;
import java.io.Closeable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Puts one channel together from a builder's options. */
final class ChannelAssembly {
  private final ChannelBuilder options;
  private final Tuning tuning;

  /** The channel, for listeners that are set up before it is whole. */
  private final CompletableFuture<ChannelView> whole = new CompletableFuture<>();

  ChannelAssembly(ChannelBuilder options) {
    this.options = options;
    tuning = options.tuning;
  }

  /**
   * Returns a channel that lasts as long as one connection, which speaks JSON.
   *
   * @param rest closed after the connection
   */
  RpcChannel single(BiFunction<Host, RequestSource, Peer> connect, boolean ours, Closeable rest) {
    if (options.gzip) {
      throw new IllegalArgumentException(
          "gzip(true) is set, but only HTTP and WebSockets have compression");
    }
    RequestSource source = source(json());
    Host host = tuning.newHost(false);
    Peer peer = Tuning.orElseClose(host, null, () -> connect.apply(host, source));
    Extras.Told told = ours && options.told == Extras.Told.OURS ? Extras.Told.ALL : options.told;
    ChannelView channel =
        channel(
            host,
            new SingleConnection(peer.requester()),
            source,
            new Extras(
                new SuppliedMetadata(options.suppliers)::current,
                ofCall -> Map.of(),
                told,
                ours,
                credentials()),
            options.metadata,
            peer.connection().ended(),
            rest);
    events(host).watch(peer.connection(), () -> channel);
    return channel;
  }

  /** {@code membership} tells the balancer of its servers, for as long as its result is open. */
  RpcChannel balanced(
      Target target, BiFunction<Balancer, Connector.Options, Closeable> membership) {
    Scheme scheme = target.scheme();
    check(scheme);
    Map<String, String> entries = withLogin(target);
    Map<String, Supplier<String>> suppliers = new HashMap<>(options.suppliers);
    suppliers.keySet().removeAll(entries.keySet());
    SuppliedMetadata supplied = new SuppliedMetadata(suppliers);
    RequestSource source =
        source(scheme.transport().format(json(), options.xmlRpc.format(tuning.limits)));
    NettyCheck.require();
    Supplier<Tls> settings = tuning.tls != null ? tuning.tls : Tls::defaults;
    CurrentTls own = scheme.tls() ? new CurrentTls(settings, Tls::forClient) : null;
    EventLoops loops = new EventLoops(tuning.eventLoops);
    Host host = tuning.newHost(false);
    Supplier<TlsContext> abroad = forStrangers(settings, host);
    Supplier<TlsContext> tls = own != null ? own.watchFor(host) : abroad;
    CompletableFuture<Void> ended = new CompletableFuture<>();
    Balancer balancer = balancer(host, source, ended);
    UpgradeHeaders upgrade = new UpgradeHeaders(entries, supplied, balancer::reconnect);
    Connector.Options shared =
        new Connector.Options(
            loops,
            host.settings().background(),
            tls,
            abroad,
            options.proxies,
            new Dialing.Options(
                options.framing,
                options.gzip,
                options.cookies,
                options.subprotocols,
                upgrade::forUpgrade));
    Closeable watch = Tuning.orElseClose(host, loops, () -> membership.apply(balancer, shared));
    Closeable rest =
        () -> {
          try (watch) {
            balancer.stop();
          } finally {
            loops.release();
          }
        };
    // Such a transport sends the channel's metadata once, as the headers that open a connection.
    boolean upgrades = scheme.transport().isWeb() && scheme.transport().isTwoWay();
    Extras extras =
        upgrades
            ? new Extras(Map::of, upgrade::forCall, options.told, false, credentials())
            : new Extras(supplied::current, ofCall -> Map.of(), options.told, false, credentials());
    RpcChannel channel =
        channel(host, balancer, source, extras, upgrades ? Map.of() : entries, ended, rest);
    if (!options.onConnect.isEmpty()) {
      balancer.keepConnected();
    }
    return channel;
  }

  private BooleanSupplier credentials() {
    boolean fixed =
        options.cookies != null
            || Stream.concat(
                    options.metadata.keySet().stream(), options.suppliers.keySet().stream())
                .anyMatch(Metadata::mayIdentify);
    Supplier<Tls> tls = tuning.tls;
    return () -> fixed || (tls != null && tls.get().hasIdentity());
  }

  private void check(Scheme scheme) {
    String problem = null;
    if (tuning.tls != null && !scheme.tls()) {
      problem = "tls(...) is set, but %s:// is not encrypted; use its TLS scheme";
    } else if ((!options.dispatchers.isEmpty() || options.fallback != null)
        && !scheme.transport().isTwoWay()) {
      throw new IllegalArgumentException(StreamScope.unsupported().getMessage());
    } else if ((keepsConnection() || !options.onDisconnect.isEmpty())
        && !scheme.transport().isTwoWay()) {
      problem = "%s:// has no lasting connection for onConnect, onDisconnect or reconnect(false)";
    } else if (options.jsonRpc1
        && (scheme.transport().protocol() == Protocol.SPLAT
            || scheme.transport().protocol() == Protocol.XML_RPC)) {
      problem = "jsonRpc1(true) is set, but %s:// does not carry JSON";
    } else if (!options.subprotocols.isEmpty()
        && scheme.transport().protocol() != Protocol.WEBSOCKET) {
      problem = "subprotocols(...) is set, but %s:// is not a WebSocket";
    } else if ((options.cookies != null || options.proxies != null)
        && !scheme.transport().isWeb()) {
      problem = "cookies(...) or proxy(...) is set, but %s:// does not use HTTP";
    } else if (options.gzip && !scheme.transport().isWeb()) {
      problem = "gzip(true) is set, but %s:// has no compression; use http:// or ws://";
    }
    if (problem != null) {
      throw new IllegalArgumentException(problem.replace("%s", scheme.name()));
    }
  }

  private Map<String, String> withLogin(Target target) {
    String login = target.login();
    if (login == null) {
      return options.metadata;
    }
    String[] parts = login.split(":", 2);
    return Metadata.withChecked(
        options.metadata,
        Credentials.AUTHORIZATION,
        "Basic " + Credentials.basicToken(parts[0], parts.length > 1 ? parts[1] : ""));
  }

  private Format json() {
    return new JsonFormat(
        tuning.limits, options.jsonRpc1 ? JsonRpcVersions.PREFER_1 : JsonRpcVersions.ONLY_2);
  }

  /** Most channels are never redirected, and reading the JVM's authorities is slow. */
  private static Supplier<TlsContext> forStrangers(Supplier<Tls> settings, Host host) {
    AtomicReference<CurrentTls> made = new AtomicReference<>();
    return () ->
        made.updateAndGet(
                old ->
                    old != null ? old : new CurrentTls(settings, Tls::forStranger).watchFor(host))
            .get();
  }

  /** Returns whether the user cares for the connection itself, and not only for its calls. */
  private boolean keepsConnection() {
    return !options.reconnect || !options.onConnect.isEmpty();
  }

  private Balancer balancer(Host host, RequestSource source, CompletableFuture<Void> ended) {
    ConnectionEvents events = events(host);
    boolean once = !options.reconnect;
    boolean kept = keepsConnection();
    return new Balancer(
        (link, observer) -> {
          Peer peer = host.connect(link, source, observer);
          Connection connection = peer.connection();
          events.watch(connection, () -> whole.join().boundTo(peer.requester()));
          if (kept) {
            peer.keep();
          }
          if (once) {
            connection.began().runAfterBoth(connection.ended(), () -> ended.complete(null));
          }
          return peer.requester();
        },
        host.settings(),
        options.retries,
        options.reconnect,
        new Random());
  }

  private ConnectionEvents events(Host host) {
    return new ConnectionEvents(host, options.onConnect, options.onDisconnect);
  }

  private RequestSource source(Format format) {
    Endpoint endpoint =
        new Endpoint(
            EndpointBuilder.routesOf(options.dispatchers),
            options.fallback,
            Endpoint.Policy.OPEN,
            false);
    return new RequestSource(endpoint, format, Map.of());
  }

  private ChannelView channel(
      Host host,
      Router router,
      RequestSource source,
      Extras extras,
      Map<String, String> entries,
      CompletableFuture<Void> ended,
      Closeable rest) {
    ChannelView.Core core =
        new ChannelView.Core(
            host.calls(),
            router,
            source.format(),
            List.copyOf(options.interceptors),
            ended,
            new ChannelCloser(host, rest, ended),
            host,
            extras);
    whole.complete(new ChannelView(core, 0, entries, null));
    return whole.join();
  }
}
