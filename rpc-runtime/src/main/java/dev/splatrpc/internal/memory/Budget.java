package dev.splatrpc.internal.memory;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.WorkerPool;
import dev.splatrpc.internal.value.Limits;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts the memory that one server or channel holds, against {@link Limit#MEMORY_BYTES}. Each
 * connection has an {@link Account}, which decides when that connection must wait.
 *
 * <p>The first half of the budget is shared out among the connections. The second half is room for
 * messages that are already under way, whose size nobody knew when they began. Any thread may use
 * this class.
 */
public final class Budget {
  /** A message, or a connection, that holds no more than this is never made to wait by its size. */
  public static final int SMALL_BYTES = 64 << 10;

  private static final long SWEEP_NANOS = MILLISECONDS.toNanos(100);

  /**
   * After waiting this long, a message takes the turn, in case what holds the room waits for it.
   */
  private static final long MAX_WAIT_NANOS = SECONDS.toNanos(30);

  final Limits limits;
  final long limit;
  private final Clock clock;
  private final Executor background;
  private final AtomicLong used = new AtomicLong();
  private final AtomicLong outgoing = new AtomicLong();
  private final AtomicLong encoding = new AtomicLong();
  private final AtomicLong waitingResults = new AtomicLong();
  private final Set<Account> accounts = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean sweepScheduled = new AtomicBoolean();
  private final AtomicBoolean wakeScheduled = new AtomicBoolean();

  /** The one large frame that may be read while memory is tight. */
  private final AtomicReference<@Nullable Object> reading = new AtomicReference<>();

  /** The one large message that may be decoded or encoded while the budget is spent. */
  private final AtomicReference<@Nullable Object> growing = new AtomicReference<>();

  /** Whether the message with that turn has grown since the last sweep. */
  private volatile boolean hasGrown;

  private volatile boolean hasWaiters;

  public Budget(Limits limits, Clock clock, Executor background) {
    this.limits = limits;
    this.clock = clock;
    this.background = background;
    limit = limits.get(Limit.MEMORY_BYTES);
  }

  /** Opens the account of one connection. */
  public Account open(Account.Holder holder) {
    Account account = new Account(this, holder);
    accounts.add(account);
    return account;
  }

  void close(Account account) {
    accounts.remove(account);
  }

  public long limit() {
    return limit;
  }

  public long used() {
    return used.get();
  }

  /** Returns whether nothing is left to share out. */
  public boolean isTight() {
    return used.get() > limit / 2;
  }

  /** Returns whether as many results wait to be encoded as there are workers. */
  public boolean hasManyResults() {
    return waitingResults.get() >= limits.get(Limit.WORKER_THREADS);
  }

  public boolean isSpent() {
    return used.get() > limit;
  }

  /** Returns whether the budget is spent on answers that have yet to leave. */
  public boolean isCongested() {
    return isSpent() && outgoing.get() > limit / 2;
  }

  /** Returns whether more answers may be begun, given those that are leaving or being encoded. */
  public boolean hasRoomForAnswers() {
    return outgoing.get() + encoding.get() <= limit / 2 || used.get() + encoding.get() <= limit;
  }

  /** Counts the bytes that results which are being encoded have asked for, or have done with. */
  public void addEncoding(long bytes) {
    encoding.addAndGet(bytes);
  }

  /**
   * Returns whether more results wait to be encoded than there are workers. Their size is not
   * known, so their number is the only bound on them.
   */
  public boolean hasTooManyResults() {
    return waitingResults.get() > limits.get(Limit.WORKER_THREADS);
  }

  /** Counts results that have begun to wait or, if negative, have stopped. */
  public void addWaitingResults(long count) {
    waitingResults.addAndGet(count);
  }

  /** Returns what each connection would hold, if the first half were spread evenly. */
  public long evenShare() {
    return limit / 2 / Math.max(1, accounts.size());
  }

  /** Counts bytes that are taken or, if negative, given back. */
  void add(long bytes, boolean areOutgoing) {
    if (areOutgoing) {
      outgoing.addAndGet(bytes);
    }
    if (used.addAndGet(bytes) > limit / 2) {
      scheduleSweep();
    }
    if (bytes < -SMALL_BYTES) {
      wakeSoon();
    }
  }

  /** Returns whether a large frame may be read on, while memory is tight. Only one may. */
  public boolean takeReadingTurn(Object frame) {
    return takeTurn(reading, frame);
  }

  public boolean hasReadingTurn(Object frame) {
    return frame.equals(reading.get());
  }

  /** Passes on whichever turn a frame or a message has. */
  public void endTurn(Object owner) {
    AtomicReference<@Nullable Object> turn = hasReadingTurn(owner) ? reading : growing;
    if (owner.equals(turn.get()) && turn.compareAndSet(owner, null)) {
      wakeSoon();
    }
  }

  private static boolean takeTurn(AtomicReference<@Nullable Object> turn, Object owner) {
    return owner.equals(turn.get()) || turn.compareAndSet(null, owner);
  }

  /**
   * Blocks until a large message may grow, and then counts its new bytes. Messages that are half
   * built can fill the budget between them, so one at a time may go past it.
   *
   * @param hasRoom a further condition, which the message that has the turn is spared
   */
  synchronized void grow(Charge message, long bytes, BooleanSupplier hasRoom) {
    long start = System.nanoTime();
    while (!mayGrow(message, bytes, hasRoom)) {
      if (System.nanoTime() - start > MAX_WAIT_NANOS) {
        growing.set(message);
        break;
      }
      hasWaiters = true;
      WorkerPool.beforeWaiting();
      try {
        NANOSECONDS.timedWait(this, SWEEP_NANOS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        break;
      }
    }
    if (message.equals(growing.get())) {
      hasGrown = true;
    }
    message.chargeNow(bytes);
  }

  private boolean mayGrow(Charge message, long bytes, BooleanSupplier hasRoom) {
    return message.equals(growing.get())
        || (hasRoom.getAsBoolean()
            && (used.get() + bytes <= limit || (!isCongested() && takeTurn(growing, message))));
  }

  /** Notes that an account waits, so that it is woken when others give memory back. */
  void noteWaiter() {
    hasWaiters = true;
    scheduleSweep();
  }

  private void wakeSoon() {
    if (hasWaiters && wakeScheduled.compareAndSet(false, true)) {
      background.execute(this::wakeAll);
    }
  }

  private void wakeAll() {
    wakeScheduled.set(false);
    hasWaiters = false;
    synchronized (this) {
      notifyAll();
    }
    accounts.forEach(Account::wake);
  }

  private void scheduleSweep() {
    if (!sweepScheduled.get() && sweepScheduled.compareAndSet(false, true)) {
      clock.schedule(this::sweep, SWEEP_NANOS);
    }
  }

  /** Runs ten times a second, for as long as memory is tight or an account waits. */
  private void sweep() {
    sweepScheduled.set(false);
    if (!isSpent()) {
      // While there is room, a slow sender does not keep the turn from the others.
      reading.set(null);
    }
    Object grower = growing.get();
    if (grower != null && !hasGrown && used.get() <= limit + limit / 2) {
      // It is whole, and its call may last for long.
      endTurn(grower);
    }
    hasGrown = false;
    if ((isTight() || hasManyResults()) && !accounts.isEmpty()) {
      accounts.forEach(Account::shedIfStopped);
      scheduleSweep();
    }
    wakeAll();
  }
}
