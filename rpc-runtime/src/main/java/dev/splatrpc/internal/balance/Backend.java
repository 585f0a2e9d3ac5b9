package dev.splatrpc.internal.balance;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.internal.client.Reputation;
import dev.splatrpc.internal.client.Requester;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.thread.Clock;
import java.util.Comparator;
import java.util.Objects;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * One server of a {@link Balancer}. A connection that is lost is dialled again after a jittered
 * back-off. A server that lets a call time out, or says that it cannot serve, is ejected until it
 * answers a ping; each time in a row, the ping comes later.
 */
final class Backend {
  /** How a server that is not ready stands, the most promising first. */
  enum Standing {
    DIALLING,
    EJECTED,
    REDIALLING,
    /** Ejected, and its ping is unanswered. */
    SILENT,
    /** Being dialled again, for a call that would rather try any server that is connected. */
    FAILED_BEFORE
  }

  record Prospect(Requester requester, Standing standing, int strikes, long dialsAt, int load) {
    static final Comparator<Prospect> BEST_FIRST =
        Comparator.comparing(Prospect::standing)
            .thenComparingInt(Prospect::strikes)
            .thenComparingLong(Prospect::dialsAt)
            .thenComparingInt(Prospect::load);
  }

  private static final long FIRST_BACK_OFF = MILLISECONDS.toNanos(20);
  private static final long MAX_BACK_OFF = SECONDS.toNanos(1);
  private static final long FIRST_PAUSE = MILLISECONDS.toNanos(50);
  private static final long MAX_PAUSE = SECONDS.toNanos(5);
  private static final long FIRST_EJECTION = MILLISECONDS.toNanos(500);
  private static final long MAX_EJECTION = SECONDS.toNanos(30);

  final Balancer.Dialer dialer;
  private final Balancer balancer;
  private final Clock clock;
  private final Reputation reputation = new Reputation();
  private volatile @Nullable Requester requester;
  private volatile boolean ejected;

  /** Whether the current connection has served a call, and none has failed since. */
  private volatile boolean sound;

  // Guarded by this.
  /** When the current connection starts, or started, to connect. */
  private long dialsAt;

  /** Connections in a row that served nothing. */
  private int failedDials;

  private boolean served;

  /** Ejections since a call was last served. */
  private int strikes;

  private long probesAt;
  private boolean probing;
  private boolean removed;

  /** Unprompted dials in a row that came to nothing. */
  private int pauses;

  private @Nullable Future<?> nextDial;

  Backend(Balancer balancer, Balancer.Dialer dialer) {
    this.balancer = balancer;
    this.dialer = dialer;
    clock = balancer.settings.clock();
  }

  /** Returns the current connection's requester, after any dialling or probing that is due. */
  Requester requester() {
    Requester current = requester;
    if (current == null || State.OPEN.isBefore(current.connection().state())) {
      return redial();
    } else if (ejected && claimProbe(current)) {
      current
          .connection()
          .controls()
          .ping(Connection.PROBE_TIMEOUT, alive -> probed(current, alive));
    }
    return current;
  }

  boolean isReady() {
    Requester current = requester;
    return current != null
        && current.connection().state() == State.OPEN
        && !(ejected && balancer.hasChoice());
  }

  synchronized Prospect prospect(boolean retry) {
    Requester current = requireNonNull(requester);
    if (current.connection().state() == State.OPEN) {
      return new Prospect(
          current, probing ? Standing.SILENT : Standing.EJECTED, strikes, 0, current.outstanding());
    }
    Standing standing =
        failedDials == 0 ? Standing.DIALLING : retry ? Standing.FAILED_BEFORE : Standing.REDIALLING;
    return new Prospect(current, standing, 0, dialsAt, current.outstanding());
  }

  void moveUnsentUnlessReady() {
    Requester current = requester;
    if (current != null && !isReady()) {
      current.moveUnsent();
    }
  }

  private synchronized Requester redial() {
    Requester last = requester;
    if (last != null
        && (removed
            || !State.OPEN.isBefore(last.connection().state())
            || (!balancer.reconnects && last.connection().began().isDone()))) {
      return last;
    }
    failedDials = last == null || served ? 0 : failedDials + 1;
    long now = clock.now();
    // The back-off runs from the last attempt, so a call after a quiet spell does not wait.
    dialsAt =
        failedDials == 0
            ? now
            : Math.max(now, dialsAt + backOff(FIRST_BACK_OFF, failedDials, MAX_BACK_OFF));
    Watch watch = new Watch();
    Requester next = balancer.connector.connect(dialer.dial(), watch);
    watch.watched = next;
    served = false;
    sound = false;
    probing = false;
    // With a choice, a new connection is out until it has answered.
    ejected = balancer.hasChoice();
    requester = next;
    next.connection().open(dialsAt - now, ejected);
    if (removed) {
      next.connection().drain();
    }
    next.connection().ended().thenRun(() -> dialLater(next));
    return next;
  }

  /** Nobody is waiting, so the pauses grow longer than those before a call's dial. */
  private synchronized void dialLater(Requester lost) {
    if (!balancer.dialsUnprompted() || removed || !lost.equals(requester)) {
      return;
    }
    boolean lasted = lost.connection().began().isDone() && clock.now() - dialsAt > MAX_PAUSE;
    pauses = lasted || served ? 1 : pauses + 1;
    stopDialling();
    nextDial = clock.schedule(this::dialUnprompted, backOff(FIRST_PAUSE, pauses, MAX_PAUSE));
  }

  private synchronized void dialUnprompted() {
    if (balancer.dialsUnprompted()) {
      redial();
    }
  }

  synchronized void stopDialling() {
    if (nextDial != null) {
      nextDial.cancel(false);
    }
  }

  private long backOff(long first, int count, long longest) {
    long ceiling = Math.min(first << Math.min(count - 1, 10), longest);
    return balancer.random.nextLong(ceiling / 2, ceiling);
  }

  private synchronized boolean claimProbe(Requester current) {
    boolean due =
        ejected
            && !probing
            && current.connection().state() == State.OPEN
            && clock.now() >= probesAt;
    probing |= due;
    return due;
  }

  private void probed(Requester by, boolean alive) {
    synchronized (this) {
      if (!by.equals(requester)) {
        return;
      }
      probing = false;
      if (alive) {
        ejected = false;
      } else if (ejected) {
        strike();
      }
    }
    balancer.reconsider();
  }

  private void strike() {
    ejected = true;
    sound = false;
    // One slow call is no reason to stay away, so the first ping goes at once.
    probesAt = strikes == 0 ? 0 : clock.after(backOff(FIRST_EJECTION, strikes, MAX_EJECTION));
    strikes++;
  }

  synchronized void remove() {
    removed = true;
    stopDialling();
    Requester last = requester;
    if (last != null) {
      last.connection().drain();
      if (last.connection().state() != State.OPEN && !balancer.isEmpty()) {
        balancer.settings.background().execute(last::moveUnsent);
      }
    }
  }

  /** Hears of one connection, for as long as that is the current one. */
  private final class Watch implements Requester.Observer {
    private volatile @Nullable Requester watched;

    private boolean isCurrent() {
      return Objects.equals(watched, requester);
    }

    @Override
    public Reputation reputation() {
      return reputation;
    }

    @Override
    public void opened(boolean responsive) {
      probed(requireNonNull(watched), responsive);
    }

    @Override
    public void succeeded() {
      if (sound) {
        return;
      }
      synchronized (Backend.this) {
        if (isCurrent()) {
          served = true;
          sound = true;
          ejected = false;
          strikes = 0;
        }
      }
    }

    @Override
    public void failed() {
      synchronized (Backend.this) {
        if (ejected || !isCurrent() || !balancer.hasChoice()) {
          return;
        }
        strike();
      }
      balancer.reconsider();
    }

    @Override
    public void leaving() {
      synchronized (Backend.this) {
        served &= !isCurrent();
      }
    }
  }
}
