package dev.splatrpc.internal.server;

import static java.util.stream.Collectors.toUnmodifiableSet;

import dev.splatrpc.Signature;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.spi.Routes;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The methods of some dispatchers, and their OpenRPC documents. */
public final class RouteList implements Routes {
  final List<Route> routes = new ArrayList<>();
  final List<Supplier<@Nullable InputStream>> documents = new ArrayList<>();

  @Override
  public void add(Signature<?> signature, Invoker invoker) {
    routes.add(new Route((MethodSignature<?>) signature, invoker));
  }

  @Override
  public void document(Supplier<@Nullable InputStream> openRpc) {
    documents.add(openRpc);
  }

  public List<Signature<?>> signatures() {
    return routes.stream().<Signature<?>>map(Route::signature).toList();
  }

  /** Returns the names of the methods that have a guard, or declare a permission. */
  public Set<String> guarded() {
    return routes.stream()
        .filter(route -> route.guard() != null || route.signature().permission() != null)
        .map(route -> route.signature().method())
        .collect(toUnmodifiableSet());
  }

  public void addAll(RouteList other) {
    routes.addAll(other.routes);
    documents.addAll(other.documents);
  }

  public void retain(Set<String> methods) {
    checkKnown(methods);
    routes.removeIf(route -> !methods.contains(route.signature().method()));
  }

  /** Changes the methods named, or all if none is. */
  public void change(Set<String> methods, UnaryOperator<Route> change) {
    checkKnown(methods);
    routes.replaceAll(
        route ->
            methods.isEmpty() || methods.contains(route.signature().method())
                ? change.apply(route)
                : route);
  }

  private void checkKnown(Set<String> methods) {
    List<String> known = routes.stream().map(route -> route.signature().method()).toList();
    for (String method : methods) {
      if (!known.contains(method)) {
        throw new IllegalArgumentException(
            "The dispatcher has no method " + Texts.quote(method) + "; it has " + known);
      }
    }
  }
}
