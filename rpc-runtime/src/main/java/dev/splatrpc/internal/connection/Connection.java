package dev.splatrpc.internal.connection;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.internal.memory.Account;
import dev.splatrpc.internal.memory.Budget;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.Texts;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * One end of a connection, and its {@link State}. The methods that ask for a change may be called
 * from any thread. Those that report an event, in the past tense, are called on the loop.
 */
public final class Connection implements Account.Holder {
  /** What runs over a connection. Its methods are called on the loop. */
  public interface Listener {
    /** Takes a frame. A listener that keeps any of it must retain the charge. */
    void received(Frame frame, int bytes, Charge charge);

    /** The connection is open. If it was probed, this tells whether the other end answered well. */
    void opened(boolean responsive);

    /** The other end is shutting down, or can no longer be reached. */
    void peerLeaving();

    /** The connection is about to close in good order, and will start no more requests. */
    default void closing() {}

    /** No more answers can come. */
    void answersEnded();

    void closed();

    /**
     * Returns whether reading must pause, for the sake of memory.
     *
     * @param overShare whether what has come in takes more than the connection's share
     * @param inLargeFrame whether a large frame is arriving
     */
    boolean mustPause(boolean overShare, boolean inLargeFrame);

    /**
     * Returns whether something here is waiting to hear from the other end, so that it is pinged.
     */
    default boolean isInUse() {
      return false;
    }

    /** Returns whether a call that was received has not ended. */
    boolean isServing();

    /**
     * Returns whether the other end may have yet to read a notification that was sent from here.
     */
    default boolean hasUnconfirmedNotifications() {
      return false;
    }

    /** Returns whether notifications may be on their way here, which closing must not cut off. */
    default boolean expectsNotifications() {
      return false;
    }

    /** Returns whether closing would cut off no request and no stream. */
    boolean isQuiet();
  }

  /** Why no more answers can come, and whether a request that has none may have run. */
  public record Ending(String reason, @Nullable Throwable cause, boolean mayHaveRun) {}

  /** Calls wait no longer than this for the answer to a first ping. */
  private static final long FIRST_PING_WAIT = SECONDS.toNanos(1);

  public static final long PROBE_TIMEOUT = SECONDS.toNanos(10);

  private final Link link;
  private final Settings settings;
  private final boolean server;
  private final Account account;
  private final Outbox outbox;
  private final FlowControl flow;
  private final Controls controls = new Controls(this);
  private final Arrivals arrivals;
  private final Shedder shedder = new Shedder(this);
  private final CompletableFuture<Void> began = new CompletableFuture<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private Format agreedFormat;
  private volatile Format format;
  private volatile State state = State.CONNECTING;
  private volatile @Nullable Ending ending;
  private @Nullable Listener listener;
  private boolean probeFirst;
  private volatile boolean peerIsOurs;

  public Connection(Link link, Format format, Settings settings, Budget budget, boolean server) {
    this.link = link;
    this.format = format;
    agreedFormat = format;
    this.settings = settings;
    this.server = server;
    account = budget.open(this);
    outbox = new Outbox(this, account);
    flow = new FlowControl(account, settings);
    arrivals = new Arrivals(this, account);
    link.attach(this);
  }

  public void setListener(Listener listener) {
    this.listener = listener;
  }

  /** Starts to connect, or to read, after a delay. Frames sent before then wait. */
  public void open(long delayNanos, boolean probeFirst) {
    this.probeFirst = probeFirst;
    Runnable start =
        () -> {
          if (state != State.CLOSED) {
            link.start();
          }
        };
    if (delayNanos > 0) {
      Future<?> timer = settings.clock().schedule(() -> link.execute(start), delayNanos);
      ended.thenRun(() -> timer.cancel(false));
    } else {
      link.execute(start);
    }
  }

  /** Starts to read at once. The caller is on the loop, and has the peer's first bytes. */
  public void accept() {
    link.start();
  }

  /** Takes no new calls, and closes once those under way have ended. */
  public void drain() {
    link.execute(this::startDraining);
  }

  /** Sends what is queued, and closes. */
  public void close() {
    link.execute(() -> moveTo(State.CLOSING));
  }

  /** Closes at once. */
  public void abort(String reason) {
    link.execute(() -> closed(reason, null));
  }

  /** Says that a call or a stream has ended, which may have been the last. */
  public void checkQuiet() {
    if (state == State.DRAINING || state == State.HALF_CLOSED) {
      link.execute(this::closeIfQuiet);
    }
  }

  public void connected() {
    if (!probeFirst) {
      opened(true);
    } else if (moveTo(State.PROBING)) {
      Future<?> timer =
          settings.clock().schedule(() -> link.execute(() -> opened(false)), FIRST_PING_WAIT);
      controls.ping(
          PROBE_TIMEOUT,
          alive -> {
            timer.cancel(false);
            link.execute(() -> opened(alive));
          });
    }
  }

  /** An answer to the first ping that comes late is still reported. */
  private void opened(boolean responsive) {
    if (moveTo(State.OPEN) || (state == State.OPEN && probeFirst && responsive)) {
      listener().opened(responsive);
      began.complete(null);
    }
  }

  /**
   * Takes the connection's own format, in place of the one that its channel shares, before any
   * frame has crossed.
   */
  public void speak(Format agreed) {
    format = agreed;
    agreedFormat = agreed;
  }

  /** Notes that the other end has shown itself to be Splat RPC, so that it takes metadata. */
  public void peerIdentified() {
    peerIsOurs = true;
  }

  public boolean isPeerOurs() {
    return peerIsOurs || format.definesMetadata();
  }

  /** A server speaks to each client as that client last spoke to it. */
  void spokenTo(@Nullable Format spokenIn) {
    if (server && spokenIn != null) {
      format = spokenIn;
    }
  }

  /** The other end has refused a call because it is shutting down, or has refused a new socket. */
  public void peerLeft() {
    startDraining();
    listener().peerLeaving();
  }

  /**
   * The other end is closing. It started no request that it has left unanswered, unless in doubt.
   */
  public void peerClosed(boolean inDoubt) {
    moveTo(State.CLOSING);
    endAnswers(new Ending("The server closed the connection", null, inDoubt));
  }

  public void inputEnded() {
    moveTo(State.HALF_CLOSED);
    endAnswers(new Ending("The peer closed the connection", null, true));
    checkQuiet();
  }

  public void failed(Throwable cause) {
    Log.warn("The connection with " + link + " failed", cause);
    closed("The connection to " + link + " failed: " + Texts.describe(cause), cause);
  }

  public void closed(String reason, @Nullable Throwable cause) {
    if (!moveTo(State.CLOSED)) {
      return;
    }
    Log.debug("The connection with " + link + " has ended. " + reason, null);
    account.close();
    arrivals.discardAll();
    outbox.clear();
    outbox.setUnwrittenBytes(0);
    Threads.runLogged(() -> link.release(cause));
    endAnswers(new Ending(reason, cause, true));
    listener().closed();
    ended.complete(null);
  }

  /** Other threads get here only to close the connections of a loop that has died. */
  private synchronized boolean moveTo(State next) {
    if (!state.isBefore(next)) {
      return false;
    }
    state = next;
    if (next != State.CLOSED) {
      link.wake();
    }
    return true;
  }

  private void startDraining() {
    moveTo(State.DRAINING);
    checkQuiet();
  }

  private synchronized void closeIfQuiet() {
    if (state.isBefore(State.CLOSING) && listener().isQuiet()) {
      if (ending == null) {
        listener().closing();
      }
      moveTo(State.CLOSING);
    }
  }

  private void endAnswers(Ending how) {
    if (ending == null) {
      ending = how;
      listener().answersEnded();
      controls.loseAll();
    }
  }

  @Override
  public void resume() {
    link.wake();
    flow.resume();
  }

  @Override
  public void shedIfStopped() {
    link.execute(shedder::shedIfStopped);
  }

  /** Returns whether the other end may have yet to read a notification that was sent from here. */
  public boolean hasUnconfirmedNotifications() {
    return listener().hasUnconfirmedNotifications();
  }

  /** Returns whether notifications may be on their way here, which closing must not cut off. */
  public boolean expectsNotifications() {
    return listener().expectsNotifications();
  }

  /**
   * Returns whether a call that has been counted, so that the connection is not quiet, may still be
   * queued.
   */
  public boolean takesCalls() {
    if (state.isBefore(State.DRAINING)) {
      return true;
    }
    synchronized (this) {
      return state.isBefore(State.CLOSING);
    }
  }

  Listener listener() {
    return requireNonNull(listener);
  }

  public State state() {
    return state;
  }

  public @Nullable Ending ending() {
    return ending;
  }

  /** Completes, on the loop, if the connection opens. */
  public CompletableFuture<Void> began() {
    return began;
  }

  /** Completes, on the loop, when the connection has closed. */
  public CompletableFuture<Void> ended() {
    return ended;
  }

  public boolean isServer() {
    return server;
  }

  public Link link() {
    return link;
  }

  /** Returns the format that the connection began with. Called on the loop. */
  public Format agreedFormat() {
    return agreedFormat;
  }

  /** Returns the format in which this end starts a frame of its own. */
  public Format format() {
    return format;
  }

  public Settings settings() {
    return settings;
  }

  public Account account() {
    return account;
  }

  public Arrivals arrivals() {
    return arrivals;
  }

  public Outbox outbox() {
    return outbox;
  }

  public FlowControl flow() {
    return flow;
  }

  public Controls controls() {
    return controls;
  }
}
