package dev.splatrpc.internal.server;

import dev.splatrpc.CallContext;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.spi.Routes;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One method that an endpoint serves, and the conditions under which it runs.
 *
 * @param inline whether it runs on the I/O thread
 * @param forwards whether it is the fallback
 */
public record Route(
    MethodSignature<?> signature,
    Routes.Invoker invoker,
    @Nullable Predicate<CallContext> guard,
    boolean inline,
    boolean forwards) {
  Route(MethodSignature<?> signature, Routes.Invoker invoker) {
    this(signature, invoker, null, false, false);
  }

  public Route guardedBy(Predicate<CallContext> another) {
    return new Route(
        signature, invoker, guard == null ? another : guard.and(another), inline, forwards);
  }

  public Route onIoThread() {
    return new Route(signature, invoker, guard, true, forwards);
  }
}
