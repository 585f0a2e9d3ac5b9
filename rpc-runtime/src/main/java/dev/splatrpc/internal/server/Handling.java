package dev.splatrpc.internal.server;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.WireBinder;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.call.Interception;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.StreamScope;
import dev.splatrpc.spi.Routes;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The users' code that one call runs: its guards, its interceptors, the codecs and the handler. */
record Handling(
    Endpoint endpoint,
    Route route,
    Context context,
    @Nullable Payload params,
    boolean positional,
    StreamScope streams,
    Meter meter) {
  /** Throws unless the caller may make this call. */
  void authorize() {
    try {
      endpoint.admit(route, context);
    } catch (RpcException e) {
      if (params != null && e.code() == RpcException.METHOD_NOT_FOUND) {
        params.check(meter);
      }
      throw e;
    }
  }

  boolean isIntercepted() {
    return !endpoint.policy().interceptors().isEmpty();
  }

  /** Runs the interceptors, and {@code handler} if they proceed. */
  CompletableFuture<?> intercept(Interception.Terminal handler) {
    return Interception.run(
        route.signature(),
        endpoint.policy().interceptors(),
        () ->
            (BoundArguments) requireNonNull(bind(in -> BoundArguments.read(route.signature(), in))),
        context.metadata(),
        new Interception.Serving(context),
        handler);
  }

  /**
   * Calls the handler, with the arguments that an interceptor has read, or else with those on the
   * wire.
   */
  @Nullable Object invoke(@Nullable BoundArguments arguments) throws Throwable {
    return arguments == null ? bind(route.invoker()) : route.invoker().invoke(arguments.replay());
  }

  private @Nullable Object bind(Routes.Invoker invoker) {
    WireBinder binder = new WireBinder(route.signature(), params, positional, streams, meter);
    try {
      return invoker.invoke(binder);
    } catch (Throwable e) {
      throw Errors.<RuntimeException>rethrow(binder.explain(e));
    }
  }
}
