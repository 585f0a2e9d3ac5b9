package dev.splatrpc.internal.connection;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.thread.LentThread;
import dev.splatrpc.internal.thread.WorkerPool;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A transport's side of one {@link Connection}. It writes what is in the outbox, and hands over
 * what arrives, on one thread at a time: the connection's loop.
 */
public abstract class Link {
  /**
   * Who is at the other end, as far as the transport knows.
   *
   * @param certified whom a certificate, or the HTTP server in front, vouches for
   */
  public record Remote(@Nullable InetSocketAddress address, @Nullable Principal certified) {
    public static final Remote UNKNOWN = new Remote(null, null);
  }

  private final Executor loop;
  private final Executor writer;
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final Runnable flushTask = this::runFlush;
  private final Runnable heldWake = this::wakeIfHeld;

  /** Whether a worker will wake it, once that has run its other tasks. */
  private volatile boolean held;

  private @Nullable Connection connection;

  /** {@link #flush} runs on {@code writer}, and all else on {@code loop}. */
  protected Link(Executor loop, Executor writer) {
    this.loop = loop;
    this.writer = writer;
  }

  /** Connects, or starts to read. */
  protected abstract void start();

  /**
   * Writes all that it can, and reads on if input is wanted again. If the connection is {@link
   * State#CLOSING} and nothing is left, closes it.
   */
  protected abstract void flush();

  /** Lets go of the transport. */
  protected abstract void release();

  /** As {@link #release()}, for a transport that can tell the other end of a failure. */
  protected void release(@Nullable Throwable cause) {
    release();
  }

  /** Notes that the connection is about to be closed for disuse. */
  protected void idled() {}

  /**
   * Returns whether the first bytes are already on their way, on this thread, so it starts at once.
   */
  protected boolean isAccepted() {
    return false;
  }

  public Remote remote() {
    return Remote.UNKNOWN;
  }

  /**
   * Returns whether either end may send at any time. Otherwise each request is paired with one
   * reply.
   */
  public boolean isTwoWay() {
    return true;
  }

  /** Returns whether the other end could connect again, and so wants to hear of a planned close. */
  protected boolean isSocket() {
    return false;
  }

  /** Returns whether the other end may be a process that is still starting. */
  public boolean mayBeStarting() {
    return false;
  }

  /** Returns the thread that runs this link's handlers in place of the workers, if there is one. */
  public @Nullable LentThread lentThread() {
    return null;
  }

  /** Returns whether a server that shuts down waits for this link to close. */
  public boolean holdsUpShutdown() {
    return true;
  }

  /** On a link that is not two-way, stops waiting for the reply to a frame. */
  public void abandon(RequestFrame frame) {}

  final void attach(Connection owner) {
    connection = owner;
  }

  public final Connection connection() {
    return requireNonNull(connection);
  }

  /** Has {@link #flush} called soon; once, for all that gathers until then. */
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
   * Runs a task on the loop. If it throws, the connection's state is in doubt, so that is closed.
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
