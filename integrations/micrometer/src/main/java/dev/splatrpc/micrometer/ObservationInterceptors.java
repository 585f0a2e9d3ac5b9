package dev.splatrpc.micrometer;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Interceptor;
import dev.splatrpc.Invocation;
import dev.splatrpc.RpcException;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.transport.Kind;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.SenderContext;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Observes calls as {@code rpc.client} and {@code rpc.server}, with the keys {@code rpc.method} and
 * {@code rpc.status}: {@code OK}, an error code, or an exception's simple name. With a propagating
 * tracing handler in the registry, the trace crosses in the call's metadata, as {@code
 * traceparent}.
 */
public final class ObservationInterceptors {
  private ObservationInterceptors() {}

  /** Returns the interceptor for a channel. */
  public static Interceptor client(ObservationRegistry registry) {
    return call -> {
      Map<String, String> entries = new LinkedHashMap<>();
      SenderContext<Map<String, String>> context =
          new SenderContext<>((carrier, key, value) -> entries.put(key, value), Kind.CLIENT);
      context.setCarrier(entries);
      Observation observation = start("rpc.client", context, call, registry);
      return observe(
          observation,
          () -> {
            Invocation traced = call;
            for (Map.Entry<String, String> entry : entries.entrySet()) {
              traced = traced.withMetadata(entry.getKey(), entry.getValue());
            }
            return traced.proceed();
          });
    };
  }

  /**
   * Returns the interceptor for a server. The observation is current while the handler's method
   * runs.
   */
  public static Interceptor server(ObservationRegistry registry) {
    return call -> {
      ReceiverContext<Map<String, String>> context =
          new ReceiverContext<>(
              (carrier, key) -> carrier.get(key.toLowerCase(Locale.ROOT)), Kind.SERVER);
      context.setCarrier(call.metadata());
      return observe(start("rpc.server", context, call, registry), call::proceed);
    };
  }

  private static Observation start(
      String name, Observation.Context context, Invocation call, ObservationRegistry registry) {
    return Observation.createNotStarted(name, () -> context, registry)
        .contextualName(call.method())
        .lowCardinalityKeyValue("rpc.method", call.method())
        .start();
  }

  private static CompletionStage<?> observe(
      Observation observation, Supplier<CompletionStage<?>> proceed) {
    CompletionStage<?> outcome;
    try {
      outcome = requireNonNull(observation.scoped(proceed));
    } catch (RuntimeException e) {
      outcome = CompletableFuture.failedFuture(e);
    }
    return outcome.whenComplete(
        (result, failure) -> {
          if (failure != null) {
            observation.error(failure);
          }
          observation.lowCardinalityKeyValue("rpc.status", statusOf(failure)).stop();
        });
  }

  private static String statusOf(@Nullable Throwable failure) {
    if (failure == null) {
      return "OK";
    }
    return failure instanceof RpcException error
        ? Integer.toString(error.code())
        : failure.getClass().getSimpleName();
  }
}
