package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.server.AccessLog;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sees every call that reaches an endpoint, and what its caller is told: for metrics, traces and
 * access logs. An {@link Interceptor} misses the calls that are refused before it, and cannot know
 * that a deadline passed or that a result could not be written.
 *
 * <p>It is called on any thread, the I/O threads among them, so it must be quick and never block.
 * Whatever it throws is logged. The runtime's own control methods and health checks are not shown.
 */
@FunctionalInterface
public interface CallObserver {
  /**
   * Notes a call that has just arrived, and is not yet authenticated. A message that is no request
   * counts as a call whose method has the empty name.
   *
   * @return what is told once of its end, just before the answer is sent: the error's code and
   *     message, or null for a result. A notification ends when it has run, and a call that returns
   *     a stream ends with that stream.
   */
  Consumer<@Nullable RpcException> arrived(CallContext call);

  /**
   * Returns an observer that logs a line for each call to {@code dev.splatrpc.access}, at level
   * INFO. It never logs arguments or credentials.
   *
   * <pre>
   * method="restock" caller="ann" address="10.0.0.7" outcome=OK time=3.2ms trace=4bf92f3577b34da6
   * </pre>
   */
  static CallObserver accessLog() {
    System.Logger logger = System.getLogger("dev.splatrpc.access");
    return accessLog(line -> logger.log(System.Logger.Level.INFO, line));
  }

  /**
   * As {@link #accessLog()}, with a logger of your own, such as {@code log::info}. Prefer it if the
   * server closes in a shutdown hook, as {@code java.util.logging} has stopped by then.
   */
  static CallObserver accessLog(Consumer<String> log) {
    return new AccessLog(requireNonNull(log, "log"));
  }
}
