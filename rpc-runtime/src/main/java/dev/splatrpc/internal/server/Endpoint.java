package dev.splatrpc.internal.server;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Arguments;
import dev.splatrpc.Authenticator;
import dev.splatrpc.Authorizer;
import dev.splatrpc.CallContext;
import dev.splatrpc.CallObserver;
import dev.splatrpc.Fallback;
import dev.splatrpc.Interceptor;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.ErrorMapping;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A table of methods, and who may call them. Immutable. */
public final class Endpoint {
  /**
   * What stands between a call and its handler.
   *
   * @param challenge how a transport asks for credentials, or null not to ask
   */
  public record Policy(
      List<Interceptor> interceptors,
      @Nullable Authenticator authenticator,
      @Nullable String challenge,
      @Nullable Authorizer authorizer,
      ErrorMapping errors,
      List<CallObserver> observers) {
    public static final Policy OPEN =
        new Policy(List.of(), null, null, null, ErrorMapping.NONE, List.of());
  }

  private final Map<String, Route> routes = new TreeMap<>();
  private final Map<String, Route> table = new HashMap<>();
  private final @Nullable Fallback fallback;
  private final Policy policy;

  private final NotificationLog notifications = new NotificationLog();

  /** Checks the methods, and throws {@link IllegalStateException} if they cannot be served. */
  public Endpoint(RouteList list, @Nullable Fallback fallback, Policy policy, boolean discovery) {
    this.fallback = fallback;
    this.policy = policy;
    for (Route route : list.routes) {
      String method = route.signature().method();
      routes.put(method, route);
      add(method, route);
      route.signature().aliases().forEach(alias -> add(alias, route));
      if (route.signature().permission() != null && policy.authorizer() == null) {
        throw new IllegalStateException(
            Texts.quote(method) + " declares a permission, so the builder needs an authorizer(…)");
      }
    }
    if (discovery) {
      new Discovery(list.documents, this::visibleTo)
          .routes()
          .forEach(route -> table.putIfAbsent(route.signature().method(), route));
    }
  }

  private void add(String name, Route route) {
    if (table.put(name, route) != null) {
      throw new IllegalStateException("Two handlers have the name " + Texts.quote(name));
    } else if (Controls.isControl(name)) {
      throw new IllegalStateException("The runtime itself handles " + Texts.quote(name));
    }
  }

  public boolean hasMethods() {
    return !routes.isEmpty() || fallback != null;
  }

  /** Returns an endpoint where any call is authenticated as it is here, and then does nothing. */
  public Endpoint authenticatorAlone() {
    Policy alone =
        new Policy(
            List.of(), policy.authenticator(), challenge(), null, policy.errors(), List.of());
    return new Endpoint(new RouteList(), (method, args, kwargs) -> null, alone, false);
  }

  public @Nullable String challenge() {
    return policy.challenge();
  }

  Policy policy() {
    return policy;
  }

  /**
   * Returns the route of a method. That of an unknown one fails, but only once the caller is known.
   */
  Route find(String method) {
    Route route = table.get(method);
    if (route != null) {
      return route;
    }
    MethodSignature<Object> open = MethodSignature.open(method);
    if (fallback == null) {
      Predicate<CallContext> missing =
          call -> {
            throw new RpcException(
                RpcException.METHOD_NOT_FOUND, "Method not found: " + Texts.quote(method));
          };
      return new Route(open, in -> null, missing, false, false);
    }
    return new Route(
        open,
        in -> {
          Arguments arguments = BoundArguments.read(open, in);
          return fallback.call(
              method, requireNonNull(arguments.get("*")), requireNonNull(arguments.get("**")));
        },
        null,
        false,
        true);
  }

  void notificationFailed(String method, int code, String message) {
    notifications.failed(method, table.containsKey(method), code, message);
  }

  /** Returns whether {@link #admit} has anything to check for a route. */
  boolean isGuarded(Route route) {
    return policy.authenticator() != null
        || route.guard() != null
        || route.signature().permission() != null;
  }

  /** Throws unless the caller may make this call. */
  void admit(Route route, Context call) {
    if (policy.authenticator() != null) {
      call.setIdentity(
          policy
              .authenticator()
              .authenticate(call)
              .orElseThrow(
                  () ->
                      new RpcException(
                          RpcException.UNAUTHENTICATED, "The credentials are missing or wrong")));
    } else if (call.bringsOtherCredentials()) {
      // Only the server in front of ours can check them, and it sees them only on a new connection.
      throw Errors.connectAgain(
          "The call has other credentials than its connection was opened with");
    }
    if (!permits(route, call)) {
      throw new RpcException(
          RpcException.FORBIDDEN, "The caller may not call " + Texts.quote(call.method()));
    }
  }

  private boolean permits(Route route, CallContext call) {
    String permission = route.signature().permission();
    return (route.guard() == null || route.guard().test(call))
        && (permission == null || requireNonNull(policy.authorizer()).permits(call, permission));
  }

  private List<MethodSignature<?>> visibleTo(Context caller) {
    List<MethodSignature<?>> visible = new ArrayList<>();
    routes.forEach(
        (method, route) -> {
          try {
            if (permits(route, caller.forMethod(route.signature()))) {
              visible.add(route.signature());
            }
          } catch (RpcException refused) {
            Log.debug("A guard hid " + Texts.quote(method) + " from discovery", null);
          }
        });
    return visible;
  }
}
