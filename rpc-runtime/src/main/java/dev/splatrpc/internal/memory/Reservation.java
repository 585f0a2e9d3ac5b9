package dev.splatrpc.internal.memory;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.internal.thread.Alarm;
import dev.splatrpc.internal.thread.Clock;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Memory set aside for a result that is being made. It soon lapses, because a handler or a stream's
 * source may have nothing to give for hours.
 */
public final class Reservation {
  private static final long LAPSE_NANOS = MILLISECONDS.toNanos(100);

  /** The first calls in a JVM load classes and touch new memory, which can take this long. */
  private static final long WARM_UP_NANOS = MILLISECONDS.toNanos(1_000);

  private final Account account;
  private final Clock clock;
  private final Alarm alarm;
  private final AtomicReference<@Nullable Charge> held = new AtomicReference<>();
  private volatile long lapses;
  private volatile long warmUpEnds;
  private volatile @Nullable Thread maker;

  public Reservation(Account account, Clock clock) {
    this.account = account;
    this.clock = clock;
    alarm = new Alarm(clock, this::lapse);
  }

  /** Returns whether the budget has room. If not, {@code retry} runs later. */
  public boolean take(long bytes, Runnable retry) {
    Charge charge = new Charge(account);
    if (!charge.startWork(bytes, retry)) {
      return false;
    }
    lapses = clock.after(LAPSE_NANOS);
    release(held.getAndSet(charge));
    alarm.ringBy(lapses);
    return true;
  }

  /** Puts off the lapse for as long as this thread is busy, up to a second. */
  public void warmUp() {
    warmUpEnds = clock.after(WARM_UP_NANOS);
    maker = Thread.currentThread();
  }

  /** Stops the lapse: the result has come, and {@link #release} will follow. */
  public void keep() {
    if (held.get() != null) {
      lapses = Clock.NEVER;
    }
  }

  public void release() {
    if (held.get() != null) {
      release(held.getAndSet(null));
    }
  }

  private static void release(@Nullable Charge charge) {
    if (charge != null) {
      charge.release();
    }
  }

  private void lapse() {
    if (clock.now() < lapses) {
      alarm.ringBy(lapses);
    } else if (isWarmingUp()) {
      alarm.ringBy(clock.after(LAPSE_NANOS));
    } else {
      release();
    }
  }

  private boolean isWarmingUp() {
    Thread thread = maker;
    return thread != null
        && clock.now() < warmUpEnds
        && (thread.getState() == Thread.State.RUNNABLE
            || thread.getState() == Thread.State.BLOCKED);
  }
}
