package dev.splatrpc.internal.connection;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import dev.splatrpc.internal.thread.Clock;

/**
 * Watches one socket for a message that never finishes, answers that are never read, a peer that
 * has died, and disuse. It counts ticks, so reading and writing only set fields. Used on the loop.
 */
public final class Liveness {
  private static final int TICKS_PER_TIMEOUT = 4;

  private final Connection connection;
  private final Settings settings;
  private final long tick;
  private final Runnable onIdle;
  private boolean midMessage;
  private boolean pinged;

  // How long each state has lasted, in nanoseconds.
  private long incomplete;
  private long stalled;
  private long silent;
  private long blocking;
  private long idle;

  /**
   * Starts to watch.
   *
   * @param onIdle runs just before the connection is closed for disuse
   */
  public Liveness(Connection connection, Runnable onIdle) {
    this.onIdle = onIdle;
    this.connection = connection;
    settings = connection.settings();
    long shortest =
        Math.min(settings.readTimeout(), Math.min(settings.idleTimeout(), settings.keepAlive()));
    tick =
        Math.max(
            MILLISECONDS.toNanos(1), Math.min(shortest, MINUTES.toNanos(1)) / TICKS_PER_TIMEOUT);
  }

  /** Returns how often {@link #tick} must be called, in nanoseconds. */
  public long interval() {
    return tick;
  }

  /** The other end has shown that it lives: it has sent bytes, or made room for more of ours. */
  public void heard() {
    silent = 0;
    idle = 0;
    pinged = false;
  }

  public void midMessage() {
    midMessage = true;
  }

  public void messageEnded() {
    midMessage = false;
    incomplete = 0;
  }

  public void wrote() {
    stalled = 0;
    idle = 0;
  }

  public void tick(boolean reading, boolean hasUnsent) {
    boolean mayPing = !(connection.link() instanceof ExchangeLink);
    boolean inUse = connection.listener().isInUse();
    incomplete += midMessage && reading ? tick : 0;
    stalled = connection.isServer() && hasUnsent ? stalled + tick : 0;
    // A silence that has begun goes on when the calls that waited through it time out.
    silent = reading && (inUse || pinged || silent > 0) ? silent + tick : 0;
    blocking = mayPing && (!reading || incomplete > tick) && !hasUnsent ? blocking + tick : 0;
    idle = inUse || hasUnsent || midMessage || connection.listener().isServing() ? 0 : idle + tick;
    if (incomplete > settings.readTimeout()) {
      connection.closed("A message took longer than the readTimeout to arrive", null);
    } else if (stalled > settings.readTimeout()) {
      connection.closed("The peer read nothing for longer than the readTimeout", null);
    } else if (silent / 2 > settings.keepAlive() && pinged) {
      connection.closed("The peer did not answer a keep-alive ping", null);
    } else if (silent >= settings.keepAlive() / 2 && !pinged && connection.ending() == null) {
      // Early enough for a proxy, which by default drops a connection after a quiet minute.
      pinged = true;
      ping();
    } else if (blocking >= settings.keepAlive() / 2) {
      // The other end's pings lie unread, or behind a long message, so it gets a sign of life
      // unasked.
      blocking = 0;
      ping();
    } else if (idle > settings.idleTimeout()) {
      onIdle.run();
      connection.drain();
    }
  }

  /** Any bytes will do for an answer, so the outcome is not needed. */
  private void ping() {
    connection.controls().ping(2 * Math.min(settings.keepAlive(), Clock.NEVER / 4), alive -> {});
  }
}
