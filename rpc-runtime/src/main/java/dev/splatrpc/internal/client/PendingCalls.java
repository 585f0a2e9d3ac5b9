package dev.splatrpc.internal.client;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.memory.Account;
import dev.splatrpc.internal.memory.Budget;
import dev.splatrpc.internal.thread.Alarm;
import dev.splatrpc.internal.thread.Spin;
import dev.splatrpc.internal.thread.TaskRunner;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The calls that a server or a channel has made, and that have not ended. It finds a call by its
 * id, counts its arguments, and ends it when its time is up. Any thread may use it.
 */
public final class PendingCalls {
  /** Smaller arguments are bounded well enough by the number of calls. */
  private static final int CHARGED_FROM_BYTES = 1 << 10;

  /** How long a thread that is the only caller stays awake for its answer. */
  private static final long ANSWER_MICROS = 120;

  private final Spin loneCaller = new Spin(ANSWER_MICROS);
  final Settings settings;

  /** Where futures complete. */
  final TaskRunner callbacks;

  final AtomicLong streamTokens;

  private final Budget budget;

  /** Counts the arguments that the calls keep. */
  private final Account arguments;

  private final Alarm alarm;
  private final AtomicLong sequence = new AtomicLong();
  private final Map<Long, OutboundCall<?>> byId = new ConcurrentHashMap<>();
  private final Set<InterceptedCall<?>> intercepted = ConcurrentHashMap.newKeySet();
  private final Map<Runnable, Future<?>> postponed = new ConcurrentHashMap<>();
  private volatile @Nullable String closed;

  public PendingCalls(
      Settings settings, Budget budget, TaskRunner callbacks, AtomicLong streamTokens) {
    this.settings = settings;
    this.budget = budget;
    arguments = budget.open(() -> {});
    this.callbacks = callbacks;
    this.streamTokens = streamTokens;
    alarm = new Alarm(settings.clock(), this::expire);
  }

  Long nextId() {
    long count;
    do {
      count = sequence.incrementAndGet();
    } while (count >= Controls.FIRST_ID && byId.containsKey(count % Controls.FIRST_ID));
    return count % Controls.FIRST_ID;
  }

  public Budget budget() {
    return budget;
  }

  public boolean isEmpty() {
    return byId.isEmpty() && intercepted.isEmpty();
  }

  public int size() {
    return byId.size();
  }

  /** Waits a moment for a call's end, if there is no other call. */
  void stayAwakeIfAlone(BooleanSupplier hasEnded) {
    if (size() == 1) {
      loneCaller.until(ANSWER_MICROS, hasEnded);
    }
  }

  @Nullable OutboundCall<?> get(Long id) {
    return byId.get(id);
  }

  /** Starts a call's clock, or fails it if it is past a limit. The caller then sends it. */
  void start(OutboundCall<?> call) {
    if (costOf(call) > 0) {
      arguments.add(costOf(call));
    }
    byId.put(call.id, call);
    begin(call);
    Limit passed = passedBy(call);
    if (call.isOver()) {
      // It may have been cancelled while it waited in a batch.
      remove(call);
      call.untie(false);
    } else if (passed != null) {
      call.fail(Errors.notSent(settings.limits().exceeded(passed)));
    }
  }

  void start(InterceptedCall<?> call) {
    intercepted.add(call);
    begin(call);
  }

  private void begin(PendingCall<?> call) {
    call.begin(settings.clock().now());
    alarm.ringBy(call.expiresAt());
    String reason = closed;
    if (reason != null) {
      call.giveUp(RpcException.UNAVAILABLE, reason);
      stopAlarmIfOver();
    }
  }

  /** Runs a task after a pause, or as soon as the channel closes. */
  void later(Runnable task, long nanos) {
    synchronized (postponed) {
      if (closed == null) {
        postponed.put(task, settings.clock().schedule(() -> resume(task), nanos));
        return;
      }
    }
    task.run();
  }

  private void resume(Runnable task) {
    Future<?> timer;
    synchronized (postponed) {
      timer = postponed.remove(task);
    }
    if (timer != null) {
      timer.cancel(false);
      task.run();
    }
  }

  /** A timer that is left behind would keep its thread alive. */
  private void stopAlarmIfOver() {
    if (closed != null && isEmpty()) {
      alarm.cancel();
    }
  }

  private @Nullable Limit passedBy(OutboundCall<?> call) {
    if (Controls.isControl(call.signature.method())) {
      return null;
    }
    // A server's calls back are counted for each client, so that one cannot use up the room of all.
    Requester only = call.view.router().fixed();
    if ((only == null ? byId.size() : only.outstanding() + 1)
        > settings.limits().get(Limit.CALLS_IN_FLIGHT)) {
      return Limit.CALLS_IN_FLIGHT;
    }
    // The last quarter is kept for answers, which cannot be refused without loss.
    return costOf(call) > 0 && arguments.used() > budget.limit() - budget.limit() / 4
        ? Limit.MEMORY_BYTES
        : null;
  }

  /** A call keeps its arguments to the end, as it may have to be sent again. */
  static long costOf(OutboundCall<?> call) {
    return call.paramsBytes < CHARGED_FROM_BYTES ? 0 : call.paramsBytes;
  }

  void remove(OutboundCall<?> call) {
    if (byId.remove(call.id, call) && costOf(call) > 0) {
      arguments.add(-costOf(call));
    }
  }

  void remove(InterceptedCall<?> call) {
    intercepted.remove(call);
    stopAlarmIfOver();
  }

  /** Returns the frames that still have calls waiting on one connection, oldest first. */
  List<CallFrame> framesAt(Requester requester) {
    return byId.values().stream()
        .sorted(Comparator.comparing(call -> call.id))
        .map(OutboundCall::frame)
        .filter(frame -> frame != null && frame.requester.equals(requester))
        .distinct()
        .toList();
  }

  private void expire() {
    long now = settings.clock().now();
    for (Collection<? extends PendingCall<?>> calls : List.of(byId.values(), intercepted)) {
      for (PendingCall<?> call : calls) {
        if (call.expiresAt() <= now) {
          call.expire();
        } else {
          alarm.ringBy(call.expiresAt());
        }
      }
    }
  }

  /**
   * Fails every call, and every later one. A notification that is queued still goes, or fails with
   * its connection.
   */
  public void close(String reason) {
    synchronized (postponed) {
      closed = reason;
    }
    arguments.close();

    intercepted.forEach(call -> call.closing(reason));
    for (OutboundCall<?> call : byId.values()) {
      if (!call.isNotification()) {
        call.giveUp(RpcException.UNAVAILABLE, reason);
      }
    }
    postponed.keySet().forEach(this::resume);
    alarm.cancel();
    intercepted.forEach(call -> alarm.ringBy(call.expiresAt()));
    stopAlarmIfOver();
  }
}
