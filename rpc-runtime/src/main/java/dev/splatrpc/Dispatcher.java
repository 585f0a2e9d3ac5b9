package dev.splatrpc;

import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.server.Route;
import dev.splatrpc.internal.server.RouteList;
import dev.splatrpc.spi.Routes;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The server side of a service. The processor writes one for each service; add it to a server's
 * builder. Methods are named here by their wire names, and a name that the service lacks is an
 * error when the server starts.
 */
public abstract class Dispatcher {
  /** For generated code. */
  protected Dispatcher() {}

  /** Lists the service's methods. For generated code. */
  protected abstract void addTo(Routes routes);

  /** Returns a dispatcher of one method. */
  public static Dispatcher of(Signature<?> signature, RpcFunction function) {
    return new Dispatcher() {
      @Override
      protected void addTo(Routes routes) {
        routes.add(signature, in -> function.apply(BoundArguments.read(signature, in)));
      }
    };
  }

  /** Returns a dispatcher of just these methods. The others are unknown to callers. */
  public final Dispatcher only(String... methods) {
    Set<String> names = Set.copyOf(List.of(methods));
    return changed(list -> list.retain(names));
  }

  /**
   * Returns a dispatcher whose methods, or just those named, refuse a call that fails the test,
   * with {@link RpcException#FORBIDDEN}, before its arguments are decoded.
   */
  public final Dispatcher guardedBy(Predicate<CallContext> guard, String... methods) {
    Set<String> names = Set.copyOf(List.of(methods));
    return changed(list -> list.change(names, route -> route.guardedBy(guard)));
  }

  /**
   * Returns a dispatcher whose methods, or just those named, run on the I/O thread, which saves two
   * hand-offs a call. They must never block, nor may the interceptors and the authenticator.
   */
  public final Dispatcher nonBlocking(String... methods) {
    Set<String> names = Set.copyOf(List.of(methods));
    return changed(list -> list.change(names, Route::onIoThread));
  }

  private Dispatcher changed(Consumer<RouteList> change) {
    Dispatcher original = this;
    return new Dispatcher() {
      @Override
      protected void addTo(Routes routes) {
        RouteList list = new RouteList();
        original.addTo(list);
        change.accept(list);
        ((RouteList) routes).addAll(list);
      }
    };
  }
}
