package dev.splatrpc.micrometer;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.CallObserver;
import dev.splatrpc.Interceptor;
import io.micrometer.observation.ObservationRegistry;
import java.util.function.Predicate;

/**
 * Observes calls as {@code rpc.client} and {@code rpc.server}, with the keys {@code rpc.method} and
 * {@code rpc.status}, and OpenTelemetry's {@code rpc.system.name} and {@code rpc.status_code}; the
 * span of a failure also has {@code error.type}. The values of each are bounded: the rest count as
 * {@code _OTHER}. With a propagating tracing handler in the registry, the trace and its baggage
 * cross in the call's metadata, and never fail the call.
 */
public final class ObservationInterceptors {
  private ObservationInterceptors() {}

  /**
   * Returns the interceptor for a channel. Of the methods that are called by name, it tells the
   * first 20 apart. A call in a batch is observed from when it is added, so its observation never
   * ends if the batch is never sent.
   */
  public static Interceptor client(ObservationRegistry registry) {
    return client(registry, new FirstFew<String>()::admits);
  }

  /**
   * Returns the interceptor for a channel. A method that is called by name is {@code _OTHER} unless
   * {@code known} accepts it, which must be quick and accept only so many.
   */
  public static Interceptor client(ObservationRegistry registry, Predicate<String> known) {
    return new ClientObserver(new Recorder("rpc.client", registry, requireNonNull(known, "known")));
  }

  /**
   * Returns the interceptor for a server. It is a {@link CallObserver} too, and so records what
   * every caller is told, unless it is wrapped in another interceptor. The observation is current
   * while the handler's method runs. A method that no handler declares is {@code _OTHER}.
   */
  public static Interceptor server(ObservationRegistry registry) {
    return server(registry, method -> false);
  }

  /**
   * As {@link #server(ObservationRegistry)}, but an undeclared method keeps its name if {@code
   * known} accepts it, which must be quick and accept only so many.
   */
  public static Interceptor server(ObservationRegistry registry, Predicate<String> known) {
    return new ServerObserver(new Recorder("rpc.server", registry, requireNonNull(known, "known")));
  }
}
