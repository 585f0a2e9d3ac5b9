package dev.splatrpc.internal.connection;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.ContextLoader;
import dev.splatrpc.internal.thread.TaskRunner;
import dev.splatrpc.internal.value.Limits;
import java.time.Duration;

/**
 * What a server or a channel was built with. Times are in nanoseconds.
 *
 * @param timeout the time a call may take, or zero if the user did not set one
 * @param background where the runtime's own tasks run, under {@code loader}
 * @param direct whether handlers and callbacks run on the I/O thread
 */
public record Settings(
    Limits limits,
    long timeout,
    long idleTimeout,
    long readTimeout,
    long keepAlive,
    Clock clock,
    TaskRunner background,
    ContextLoader loader,
    boolean direct) {
  public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);
  public static final Duration DEFAULT_IDLE_TIMEOUT = Duration.ofMinutes(5);
  public static final Duration DEFAULT_READ_TIMEOUT = Duration.ofSeconds(30);
  public static final Duration DEFAULT_KEEP_ALIVE = Duration.ofSeconds(60);

  /** Converts a duration that must be positive, and may be huge. */
  public static long nanos(Duration duration) {
    if (duration.isNegative() || duration.isZero()) {
      throw new IllegalArgumentException("A timeout must be positive, not " + duration);
    }
    return NANOSECONDS.convert(duration);
  }

  /**
   * Returns the time that a call gets on a server. The caller's timeout holds, unless the builder
   * set a shorter one.
   *
   * @param methodMillis the timeout that the method declares, or zero
   * @param asked the caller's timeout, or -1
   */
  public long timeoutFor(long methodMillis, long asked) {
    long own = methodMillis > 0 ? MILLISECONDS.toNanos(methodMillis) : DEFAULT_TIMEOUT.toNanos();
    long chosen = Math.min(asked >= 0 ? asked : timeout > 0 ? timeout : own, Clock.NEVER / 2);
    return timeout > 0 ? Math.min(chosen, timeout) : chosen;
  }
}
