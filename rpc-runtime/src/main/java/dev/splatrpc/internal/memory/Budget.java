package dev.splatrpc.internal.memory;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.thread.Alarm;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.value.Limits;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The memory of one server or channel: {@link Limit#MEMORY_BYTES}.
 *
 * <pre>
 *   up to half      everything goes ahead
 *   from half       large work takes turns, one piece at a time
 *   from 7/8        it first waits for answers to leave
 *   past the limit  the heaviest account is shed
 *   from 5/4        nothing grows but small messages
 * </pre>
 */
public final class Budget {
  /** Work that needs no more than this never waits for memory. */
  public static final int SMALL_BYTES = 64 << 10;

  /** Work that is blocked or slow keeps its turn no longer than this. */
  private static final long TURN_NANOS = MILLISECONDS.toNanos(250);

  /** How long large work waits for room before it takes what a peer that does not read holds. */
  private static final long PATIENCE_NANOS = SECONDS.toNanos(1);

  final Limits limits;
  private final long limit;
  private final Clock clock;
  private final Executor background;
  private final Alarm alarm;
  private final AtomicLong used = new AtomicLong();
  private final Set<Account> accounts = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean shedding = new AtomicBoolean();
  private final AtomicBoolean waking = new AtomicBoolean();

  // Guarded by this.
  private final Set<Runnable> waiting = new LinkedHashSet<>();
  private @Nullable Charge turn;
  private long turnEnds;
  private long patienceEnds;

  /** The room that was not there when the wait for it began; zero once it has been. */
  private long lacking;

  /** What work that has been let in is still expected to take. */
  private volatile long expected;

  private volatile boolean hasWaiting;

  public Budget(Limits limits, Clock clock, Executor background) {
    this.limits = limits;
    this.clock = clock;
    this.background = background;
    limit = limits.get(Limit.MEMORY_BYTES);
    alarm = new Alarm(clock, this::wake);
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

  /** Returns whether memory is so plentiful that it may be spent on reading ahead. */
  public boolean hasPlenty() {
    return used.get() + expected <= limit / 4;
  }

  public boolean isNear() {
    return used.get() + expected > limit / 2;
  }

  public boolean isPast() {
    return used.get() > limit;
  }

  /** Counts bytes that are taken or, if negative, given back. */
  public void add(long bytes) {
    if (used.addAndGet(bytes) > limit && bytes > 0 && shedding.compareAndSet(false, true)) {
      background.execute(this::shed);
    } else if (bytes < -SMALL_BYTES) {
      wakeSoon();
    }
  }

  /**
   * Returns whether an account must stop growing, rather than wait for a heavier one to be shed.
   */
  boolean refuses(Account account, boolean large) {
    long over = used.get() - limit;
    // Asked again, because an account is also the heaviest once a heavier one has just been shed.
    return over > limit / 4 || (over > 0 && large && account.equals(heaviest()) && isPast());
  }

  private @Nullable Account heaviest() {
    return accounts.stream().max(Comparator.comparingLong(Account::weight)).orElse(null);
  }

  /** Sheds one account at a time, and none that holds less than half of an even share. */
  private void shed() {
    Account heaviest = isPast() ? heaviest() : null;
    if (heaviest != null && heaviest.weight() > limit / 2 / Math.max(1, accounts.size())) {
      heaviest.shed(() -> background.execute(this::shed));
    } else {
      shedding.set(false);
    }
  }

  /**
   * Returns whether large work may go on. If not, {@code retry} is run when it is worth asking
   * again.
   *
   * @param room how much must be free, below half of the budget, for it to need no turn
   * @param expecting how much to set aside for it
   */
  synchronized boolean admit(Charge work, long room, long expecting, Runnable retry) {
    boolean awaitsRoom = !work.hadTurn && awaitsRoom(expecting);
    if (!work.hadTurn && used.get() + expected + room > limit / 2) {
      if (awaitsRoom || isTurnTaken()) {
        waiting.add(retry);
        hasWaiting = true;
        alarm.ringBy(awaitsRoom ? patienceEnds : turnEnds);
        return false;
      }
      turn = work;
      turnEnds = clock.after(TURN_NANOS);
      work.hadTurn = true;
    }
    expected += expecting;
    return true;
  }

  /** Turns alone would go past the limit whenever answers are made faster than they are read. */
  private boolean awaitsRoom(long need) {
    long free = limit - limit / 8 - used.get() - expected;
    long wanted = Math.min(need, limit / 4);
    lacking = free >= lacking ? 0 : lacking;
    if (need == 0 || free >= wanted) {
      return false;
    } else if (lacking == 0) {
      lacking = wanted;
      patienceEnds = clock.after(PATIENCE_NANOS);
    }
    return clock.now() < patienceEnds;
  }

  /** Notes that some admitted work has taken all that it will. */
  void done(Charge work, long wasExpecting) {
    synchronized (this) {
      expected -= wasExpecting;
      turn = work.equals(turn) ? null : turn;
    }
    wakeSoon();
  }

  private synchronized boolean isTurnTaken() {
    return turn != null && clock.now() < turnEnds;
  }

  private void wakeSoon() {
    if (hasWaiting && waking.compareAndSet(false, true)) {
      background.execute(this::wake);
    }
  }

  /** Lets those that wait ask again, longest waiting first, while one of them could succeed. */
  private void wake() {
    waking.set(false);
    int count;
    synchronized (this) {
      count = waiting.size();
    }
    for (Runnable next; count-- > 0 && (next = nextWaiting()) != null; ) {
      next.run();
    }
  }

  private synchronized @Nullable Runnable nextWaiting() {
    if (waiting.isEmpty()) {
      return null;
    } else if (isTurnTaken() && !hasPlenty()) {
      alarm.ringBy(turnEnds);
      return null;
    }
    Runnable first = waiting.iterator().next();
    waiting.remove(first);
    hasWaiting = !waiting.isEmpty();
    alarm.ringBy(hasWaiting ? clock.after(TURN_NANOS) : Clock.NEVER);
    return first;
  }
}
