package dev.splatrpc.internal.connection;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.thread.WorkerPool;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A transport's side of one {@link Connection}. It writes the frames that are in the connection's
 * {@link Outbox}, and puts the bytes that it reads into a buffer from its {@link Arrivals}.
 *
 * <p>A plain link carries frames both ways, at any time. One that pairs each request with a reply
 * also implements {@link ExchangeLink}. Those are the only two shapes that the engine knows.
 *
 * <p>The methods that a transport implements are called on one thread at a time, which is known as
 * the connection's loop.
 */
public abstract class Link {
  /**
   * Who is at the other end, as far as the transport knows.
   *
   * @param certified whom a certificate, or a server in front of ours, vouches for
   * @param authorization the credentials that such a server has checked for the whole connection.
   *     It is empty if that server knew the caller in another way, such as by a cookie
   */
  public record Remote(
      @Nullable InetSocketAddress address,
      @Nullable Principal certified,
      @Nullable String authorization) {
    public static final Remote UNKNOWN = new Remote(null, null);

    public Remote(@Nullable InetSocketAddress address, @Nullable Principal certified) {
      this(address, certified, null);
    }
  }

  private final Executor loop;
  private final Executor writer;
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final Runnable flushTask = this::runFlush;
  private final Runnable heldWake = this::wakeIfHeld;

  /** Whether a worker will wake this link, once that worker has run its other tasks. */
  private volatile boolean held;

  private @Nullable Connection connection;

  /** {@link #flush} runs on {@code writer}, and all else on {@code loop}. */
  protected Link(Executor loop, Executor writer) {
    this.loop = loop;
    this.writer = writer;
  }

  /** Connects, or starts to read, and then calls {@link Connection#connected}. */
  protected abstract void start();

  /**
   * Writes all that it can, and reads on if {@link Arrivals#mayRead} allows that again. If the
   * connection is {@link State#CLOSING} and nothing is left to write, it closes the connection.
   */
  protected abstract void flush();

  /** Lets go of the transport, once the connection has closed, perhaps because of a failure. */
  protected abstract void release(@Nullable Throwable cause);

  public Remote remote() {
    return Remote.UNKNOWN;
  }

  final void attach(Connection owner) {
    connection = owner;
  }

  public final Connection connection() {
    return requireNonNull(connection);
  }

  /**
   * Schedules one call of {@link #flush}, for all that gathers until then. Any thread may call it.
   */
  public void wake() {
    if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
      try {
        writer.execute(flushTask);
      } catch (RejectedExecutionException e) {
        loopEnded();
      }
    }
  }

  /** As {@link #wake}, but a worker with more tasks to run first lets those add their frames. */
  final void wakeAfterTurn() {
    if (scheduled.get()) {
      return;
    } else if (!WorkerPool.holdsWrites()) {
      wake();
    } else if (!held) {
      held = true;
      WorkerPool.hold(heldWake);
    }
  }

  /** Returns whether a call of {@link #flush} is on its way. */
  protected final boolean isWoken() {
    return scheduled.get();
  }

  private void wakeIfHeld() {
    if (held) {
      held = false;
      wake();
    }
  }

  private void runFlush() {
    scheduled.set(false);
    held = false;
    try {
      if (connection().state() != State.CLOSED) {
        flush();
      }
    } catch (RuntimeException | Error e) {
      execute(() -> connection().failed(e));
    }
  }

  /**
   * Runs a task on the loop. If the task throws, the connection's state is in doubt, so it is
   * closed.
   */
  public final void execute(Runnable task) {
    try {
      loop.execute(
          () -> {
            try {
              task.run();
            } catch (RuntimeException | Error e) {
              connection().failed(e);
            }
          });
    } catch (RejectedExecutionException e) {
      loopEnded();
    }
  }

  /** Closes the connection in place of a loop that no longer runs. */
  protected final void loopEnded() {
    Connection orphan = connection();
    orphan
        .settings()
        .background()
        .execute(() -> orphan.closed("The event loop has been shut down", null));
  }
}
