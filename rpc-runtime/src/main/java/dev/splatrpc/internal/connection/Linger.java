package dev.splatrpc.internal.connection;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Waits for a peer to fall silent before its connection is closed, so that what it has sent is
 * still read. Time in which this end does not read does not count. Any thread may use it.
 */
public final class Linger {
  /** How long a silence must last to show that nothing is on its way. */
  public static final long BRIEF_NANOS = MILLISECONDS.toNanos(500);

  /** Runs a task after a delay. A socket's own loop does that only once it has looked for input. */
  public interface Timer {
    Future<?> schedule(Runnable task, long delayNanos);
  }

  private final Link link;
  private final Timer clock;
  private final BooleanSupplier reading;
  private volatile boolean active;

  // Guarded by this.
  private @Nullable Future<?> timer;

  public Linger(Link link, Timer clock, BooleanSupplier reading) {
    this.clock = clock;
    this.link = link;
    this.reading = reading;
  }

  /** Notes that bytes have arrived. */
  public void heard() {
    if (!active) {
      active = true;
    }
  }

  /** Runs an action after a silence of this length, in place of any earlier wait. */
  public synchronized void start(long nanos, Runnable action) {
    if (timer == null) {
      link.connection().ended().thenRun(this::stop);
    }
    stop();
    if (!link.connection().ended().isDone()) {
      active = !reading.getAsBoolean();
      timer = clock.schedule(() -> check(nanos, action), nanos);
    }
  }

  private void check(long nanos, Runnable action) {
    if (active || !reading.getAsBoolean()) {
      start(nanos, action);
    } else {
      action.run();
    }
  }

  private synchronized void stop() {
    if (timer != null) {
      timer.cancel(false);
    }
  }
}
