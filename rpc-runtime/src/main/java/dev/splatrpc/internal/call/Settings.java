package dev.splatrpc.internal.call;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.value.Limits;
import java.time.Duration;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What a server or a channel was built with. Times are in nanoseconds.
 *
 * @param timeout the time a call may take, or zero if the user did not set one
 * @param executor the user's executor, if any
 */
public record Settings(
    Limits limits,
    long timeout,
    long idleTimeout,
    long readTimeout,
    long keepAlive,
    @Nullable Executor executor,
    Clock clock) {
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
}
