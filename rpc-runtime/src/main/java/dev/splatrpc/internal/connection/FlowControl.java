package dev.splatrpc.internal.connection;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.memory.Account;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.value.Meter;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Holds back what would add to one connection's output, while that is over the connection's share.
 * Calls and streams wait to start, and results that exist already wait to be encoded.
 *
 * <p>Any thread may use it. Work that has waited is resumed on a background thread.
 */
public final class FlowControl {
  /** A call or a stream that waits for room. */
  public interface Waiter {
    /** Goes on with the step that had to wait. */
    void resume();
  }

  private final Account account;
  private final Settings settings;
  private final long maxBacklog;

  /** The bytes of the results that are being encoded. They are charged to their calls. */
  private final AtomicLong encoding = new AtomicLong();

  private final AtomicBoolean resumeScheduled = new AtomicBoolean();

  // Guarded by this.
  private final Set<Waiter> starts = new LinkedHashSet<>();
  private final Set<Waiter> results = new LinkedHashSet<>();

  private volatile boolean hasWaiters;

  /** The results that wait, up to the number of workers, so that one peer cannot hold up all. */
  private volatile long waitingResults;

  FlowControl(Account account, Settings settings) {
    this.account = account;
    this.settings = settings;
    maxBacklog = settings.limits().get(Limit.OUTBOUND_BYTES) / 2;
  }

  /**
   * Returns whether a handler may be started, or an item drawn. If not, see {@link #waitToStart}.
   */
  public boolean mayStart() {
    if (!hasRoomToStart()) {
      return false;
    }
    // Waiters are resumed one at a time, so that each sees what the last one has added.
    account.wake();
    return true;
  }

  private boolean hasRoomToStart() {
    return waitingResults == 0 && mayEncode() && !account.budget().hasTooManyResults();
  }

  /** Returns whether a result may be encoded. If not, see {@link #waitToEncode}. */
  public boolean mayEncode() {
    return account.outgoing() + encoding.get() <= share() && account.budget().hasRoomForAnswers();
  }

  private long share() {
    return Math.min(account.share(), maxBacklog);
  }

  public void waitToStart(Waiter waiter) {
    add(starts, waiter);
  }

  public void waitToEncode(Waiter waiter) {
    add(results, waiter);
  }

  private void add(Set<Waiter> queue, Waiter waiter) {
    synchronized (this) {
      queue.add(waiter);
      recount();
    }
    resume();
  }

  /** Drops a call or a stream that has ended, if it was waiting. */
  public void forget(Waiter waiter) {
    if (hasWaiters) {
      synchronized (this) {
        starts.remove(waiter);
        results.remove(waiter);
        recount();
      }
      resume();
    }
  }

  boolean hasWaitingResults() {
    return waitingResults > 0;
  }

  private synchronized void recount() {
    long count = Math.min(results.size(), settings.limits().get(Limit.WORKER_THREADS));
    account.budget().addWaitingResults(count - waitingResults);
    waitingResults = count;
    hasWaiters = !starts.isEmpty() || !results.isEmpty();
  }

  /** Resumes what there is room for, and asks to be called again when there is more. */
  void resume() {
    if (hasWaiters) {
      account.resumeWhenRoom();
      if ((hasWaitingResults() ? mayEncode() : hasRoomToStart())
          && resumeScheduled.compareAndSet(false, true)) {
        settings.background().execute(this::resumeNow);
      }
    }
  }

  private void resumeNow() {
    resumeScheduled.set(false);
    for (Waiter next; mayEncode() && (next = take(results)) != null; ) {
      next.resume();
    }
    Waiter next = hasRoomToStart() ? take(starts) : null;
    if (next != null) {
      next.resume();
    }
  }

  private synchronized @Nullable Waiter take(Set<Waiter> queue) {
    Waiter first = queue.isEmpty() ? null : queue.iterator().next();
    queue.remove(first);
    recount();
    return first;
  }

  /**
   * Returns the meter for encoding one result. Close it once the result is in the outbox.
   *
   * @param mayBlock whether this thread may be held up if the result turns out to be large
   */
  public Encoding startEncoding(Charge charge, boolean mayBlock) {
    return new Encoding(charge, mayBlock);
  }

  /** Counts one result as it grows, so that no more are begun than there is room for. */
  public final class Encoding implements Meter, AutoCloseable {
    private final Charge charge;
    private final boolean mayBlock;
    private long bytes;

    private Encoding(Charge charge, boolean mayBlock) {
      this.charge = charge;
      this.mayBlock = mayBlock;
    }

    @Override
    public void charge(long more) {
      bytes += more;
      encoding.addAndGet(more);
      account.budget().addEncoding(more);
      if (mayBlock) {
        charge.chargeWhen(() -> account.outgoing() <= share(), more);
      } else {
        charge.chargeNow(more);
      }
    }

    @Override
    public void close() {
      if (bytes > 0) {
        encoding.addAndGet(-bytes);
        account.budget().addEncoding(-bytes);
        account.wake();
      }
    }
  }
}
