package dev.splatrpc.internal.call;

import dev.splatrpc.CallContext;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.spi.Routes;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One method that an endpoint serves, and the conditions under which it runs. */
public record Route(
    MethodSignature<?> signature,
    Routes.Invoker invoker,
    @Nullable Predicate<CallContext> guard,
    boolean inline) {
  Route(MethodSignature<?> signature, Routes.Invoker invoker) {
    this(signature, invoker, null, false);
  }

  public Route guardedBy(Predicate<CallContext> another) {
    return new Route(signature, invoker, guard == null ? another : guard.and(another), inline);
  }

  public Route onIoThread() {
    return new Route(signature, invoker, guard, true);
  }
}
