package dev.splatrpc;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.ErrorMapping;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.json.JsonRpcVersions;
import dev.splatrpc.internal.server.Endpoint;
import dev.splatrpc.internal.server.RouteList;
import dev.splatrpc.internal.transport.Endpoints;
import dev.splatrpc.internal.transport.WebOptions;
import dev.splatrpc.internal.transport.WebPage;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Texts;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The services at one path of a server, and their options. {@link ServerBuilder} is the builder of
 * the default endpoint. Any other endpoint has the server's interceptors, observers and error
 * mappings beside its own, and the server's authenticator and authorizer unless it sets its own.
 * Not thread-safe.
 *
 * @param <B> the builder's own type, for chaining
 */
public abstract class EndpointBuilder<B extends EndpointBuilder<B>> {
  private final List<Dispatcher> dispatchers = new ArrayList<>();
  private final List<Interceptor> interceptors = new ArrayList<>();
  private final List<CallObserver> observers = new ArrayList<>();
  private final List<ErrorMapping.Rule<?>> errorRules = new ArrayList<>();
  private final Set<String> origins = new HashSet<>();
  private @Nullable Fallback fallback;
  private @Nullable Authenticator authenticator;
  private @Nullable Authorizer authorizer;
  private XmlRpcOptions xmlRpc = XmlRpcOptions.defaults();
  private @Nullable Boolean discovery;
  private @Nullable Boolean jsonRpc1;
  private @Nullable String challenge;
  private @Nullable Predicate<String> subprotocols;
  private @Nullable WebPage page;
  private boolean credentials;

  EndpointBuilder() {}

  /** The builder of an endpoint at a path of its own. */
  static final class AtPath extends EndpointBuilder<AtPath> {}

  @SuppressWarnings("unchecked") // Each of the two subclasses passes itself as B.
  final B self() {
    return (B) this;
  }

  /** Serves a service. Two handlers with one name are an error when the server starts. */
  public final B add(Dispatcher dispatcher) {
    dispatchers.add(requireNonNull(dispatcher, "dispatcher"));
    return self();
  }

  /** Serves a lambda. */
  public final B add(Signature<?> signature, RpcFunction function) {
    return add(Dispatcher.of(signature, function));
  }

  /** Serves every method that has no other handler. */
  public final B fallback(Fallback fallback) {
    this.fallback = requireNonNull(fallback, "fallback");
    return self();
  }

  /**
   * Wraps every call that the authenticator, the guards and the authorizer let through. An
   * interceptor that is also a {@link CallObserver} is added as that too.
   */
  public final B intercept(Interceptor interceptor) {
    interceptors.add(requireNonNull(interceptor, "interceptor"));
    return interceptor instanceof CallObserver observer ? observe(observer) : self();
  }

  /** Shows every call to an observer, with what its caller is told. */
  public final B observe(CallObserver observer) {
    observers.add(requireNonNull(observer, "observer"));
    return self();
  }

  /**
   * Answers with an error of your choice, where a failure of this type would be an "Internal
   * error". The mapper for the nearest type is asked first, and may return null to pass.
   */
  public final <E extends Throwable> B mapError(
      Class<E> type, Function<? super E, @Nullable RpcException> mapper) {
    errorRules.add(
        new ErrorMapping.Rule<>(requireNonNull(type, "type"), requireNonNull(mapper, "mapper")));
    return self();
  }

  /** Requires credentials for every call but the health check. */
  public final B authenticator(Authenticator authenticator) {
    this.authenticator = requireNonNull(authenticator, "authenticator");
    return self();
  }

  /**
   * Answers HTTP requests that the authenticator turns away with 401, and this value for {@code
   * WWW-Authenticate}, such as {@code Basic realm="shop"}. Some clients send their password only
   * then. A request of which any call has run still gets 200.
   *
   * <p>A WebSocket then needs its credentials in the upgrade request, which the authenticator sees
   * as a call with an empty name. By default an endpoint has the server's challenge, or none.
   */
  public final B challenge(String challenge) {
    this.challenge = WebOptions.checkChallenge(challenge);
    return self();
  }

  /**
   * Decides who may call the methods that declare a permission. A server with such a method needs
   * one.
   */
  public final B authorizer(Authorizer authorizer) {
    this.authorizer = requireNonNull(authorizer, "authorizer");
    return self();
  }

  /**
   * Lets web pages from an origin such as {@code https://app.example}, or from {@code *}, make
   * calls.
   */
  public final B allowOrigin(String origin) {
    if (!origin.matches("\\*|[\\w+.-]+://[^/\\s*]+")) {
      throw new IllegalArgumentException(
          "An origin is a scheme, a host and perhaps a port, with no path; found "
              + Texts.quote(origin));
    }
    origins.add(origin.toLowerCase(Locale.ROOT));
    return self();
  }

  /**
   * Sets whether pages from the allowed origins may send the browser's cookies and passwords with
   * their POSTs. By default they may not. The origins must then be named, without {@code *}.
   */
  public final B allowCredentials(boolean allowed) {
    credentials = allowed;
    return self();
  }

  /**
   * Names the WebSocket subprotocols that are accepted. A client gets the first of its own that is
   * among them, or else none. By default they are the server's, or else {@code jsonrpc} and its
   * other spellings, such as {@code json-rpc-2.0}.
   */
  public final B subprotocols(String... names) {
    subprotocols = WebOptions.checkSubprotocols(names)::contains;
    return self();
  }

  /**
   * Answers GET and HEAD at this endpoint's path with an HTML document, in place of 405. Anyone who
   * can connect gets it, with no credentials, and its scripts may call the endpoint. Other
   * endpoints do not take it over.
   *
   * @param contentSecurityPolicy the value of the {@code Content-Security-Policy} header
   * @throws IllegalArgumentException unless the policy is one line of printable ASCII
   */
  public final B page(String html, String contentSecurityPolicy) {
    page = new WebPage(html, contentSecurityPolicy);
    return self();
  }

  /** Sets how XML-RPC is written. */
  public final B xmlRpc(XmlRpcOptions options) {
    xmlRpc = requireNonNull(options, "options");
    return self();
  }

  /**
   * Sets whether {@code rpc.discover} and XML-RPC's introspection answer. By default they do,
   * unless the server's do not.
   */
  public final B discovery(boolean enabled) {
    discovery = enabled;
    return self();
  }

  /**
   * Sets whether JSON-RPC 1.0 is taken beside 2.0. Each request is answered in its own version. By
   * default it is not, unless the server takes it.
   */
  public final B jsonRpc1(boolean enabled) {
    jsonRpc1 = enabled;
    return self();
  }

  final Endpoints.Entry build(EndpointBuilder<?> server, Limits limits) {
    Authenticator guard = authenticator != null ? authenticator : server.authenticator;
    String asking = challenge != null ? challenge : server.challenge;
    Endpoint.Policy policy =
        new Endpoint.Policy(
            both(server.interceptors, interceptors),
            guard,
            guard == null ? null : asking,
            authorizer != null ? authorizer : server.authorizer,
            ErrorMapping.of(both(errorRules, server.errorRules)),
            both(server.observers, observers).stream().distinct().toList());
    boolean discoverable =
        requireNonNullElse(discovery, requireNonNullElse(server.discovery, true));
    Endpoint endpoint = new Endpoint(routesOf(dispatchers), fallback, policy, discoverable);
    if (challenge != null && guard == null && endpoint.hasMethods()) {
      throw new IllegalStateException(
          "challenge(…) checks no credentials itself, so its endpoint needs an authenticator(…)");
    }
    if (guard != null
        && asking != null
        && origins.contains("*")
        && !asking.matches("(?i)bearer\\b.*")) {
      throw new IllegalStateException(
          "A browser keeps the password that this challenge(…) asks for, so allowOrigin(\"*\") would let any page call as the user");
    }
    WebOptions web =
        new WebOptions(
            Set.copyOf(origins),
            credentials,
            requireNonNullElse(
                subprotocols, requireNonNullElse(server.subprotocols, WebOptions.JSON_RPC)),
            page);
    boolean old = requireNonNullElse(jsonRpc1, requireNonNullElse(server.jsonRpc1, false));
    JsonFormat json =
        new JsonFormat(limits, old ? JsonRpcVersions.PREFER_2 : JsonRpcVersions.ONLY_2);
    return new Endpoints.Entry(endpoint, json, xmlRpc.format(limits), web);
  }

  final Exposure exposure(String path, boolean hosted) {
    RouteList routes = routesOf(dispatchers);
    List<Signature<?>> methods = new ArrayList<>(routes.signatures());
    if (fallback != null) {
      methods.add(MethodSignature.open("*"));
    }
    return new Exposure(
        path,
        hosted,
        List.copyOf(methods),
        routes.guarded(),
        Optional.ofNullable(authenticator),
        Optional.ofNullable(authorizer),
        List.copyOf(interceptors));
  }

  static RouteList routesOf(List<Dispatcher> dispatchers) {
    RouteList routes = new RouteList();
    dispatchers.forEach(dispatcher -> dispatcher.addTo(routes));
    return routes;
  }

  /** The default endpoint's lists are the server's own, and count once. */
  @SuppressWarnings("ReferenceEquality")
  private static <T> List<T> both(List<T> first, List<T> second) {
    return first == second
        ? List.copyOf(first)
        : Stream.concat(first.stream(), second.stream()).toList();
  }
}
