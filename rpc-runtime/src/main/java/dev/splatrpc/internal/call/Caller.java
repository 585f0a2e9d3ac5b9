package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.thread.Alarm;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Texts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The calls that a host has made and that have not ended. Whoever removes a call from the table
 * ends it.
 */
final class Caller {
  private final Limits limits;
  private final Clock clock;
  private final Alarm alarm;
  private final AtomicLong sequence = new AtomicLong();
  private final ConcurrentHashMap<Long, OutboundCall<?>> pending = new ConcurrentHashMap<>();
  private volatile @Nullable String closed;

  Caller(Limits limits, Clock clock) {
    this.limits = limits;
    this.clock = clock;
    this.alarm = new Alarm(clock, this::expire);
  }

  /** Returns an id that fits 32 bits, which is all that some peers read. */
  Long nextId() {
    Long id;
    do {
      id = sequence.incrementAndGet() & Integer.MAX_VALUE;
    } while (pending.containsKey(id));
    return id;
  }

  int pendingCount() {
    return pending.size();
  }

  /** Starts calls that travel in one frame. */
  void start(List<OutboundCall<?>> calls, boolean batch) {
    long now = clock.now();
    for (OutboundCall<?> call : calls) {
      pending.put(call.id, call);
      call.begin(now);
      alarm.ringBy(call.deadline());
      String reason = closed;
      if (reason != null) {
        call.fail(Errors.unavailable(reason, null, false));
      } else if (load(call.view.router()) > limits.get(Limit.CALLS_IN_FLIGHT)) {
        call.fail(Errors.notSent(limits.exceeded(Limit.CALLS_IN_FLIGHT)));
      }
    }
    dispatch(calls, batch, null);
  }

  /**
   * A server's calls back are counted for each client, so that one cannot use up the room of all.
   */
  private int load(Router router) {
    Peer only = router.fixedPeer();
    return only == null ? pending.size() : only.outstanding() + 1;
  }

  boolean remove(OutboundCall<?> call) {
    return pending.remove(call.id, call);
  }

  private void dispatch(List<OutboundCall<?>> all, boolean batch, @Nullable RpcException earlier) {
    List<OutboundCall<?>> calls =
        all.size() == 1 ? all : all.stream().filter(call -> !call.isOver()).toList();
    if (calls.isEmpty() || (calls.size() == 1 && calls.get(0).isOver())) {
      return;
    }
    try {
      if (calls.size() > limits.get(Limit.BATCH_CALLS)) {
        throw limits.exceeded(Limit.BATCH_CALLS);
      }
      Peer peer = calls.get(0).view.router().pick(earlier != null);
      if (peer == null) {
        calls.forEach(call -> call.fail(requireNonNull(earlier)));
      } else if (peer.link.backlog() > limits.get(Limit.OUTBOUND_BYTES)) {
        throw limits.exceeded(Limit.OUTBOUND_BYTES);
      } else {
        send(CallParcel.of(peer, calls, batch));
      }
    } catch (RpcException e) {
      calls.forEach(
          call -> call.fail(call.undelivered(e.code(), e.getMessage(), e.data(), e.getCause())));
    }
  }

  private static void send(CallParcel parcel) {
    for (OutboundCall<?> call : parcel.calls) {
      call.board(parcel);
    }
    parcel.peer.link.send(parcel);
    // The peer may have closed, and looked for its calls, before these were aboard.
    parcel.peer.failIfClosed(parcel);
  }

  /** Tries the calls of a lost parcel again where that is safe, and fails the others. */
  void retry(CallParcel parcel, String reason, @Nullable Throwable cause, boolean mayHaveRun) {
    List<OutboundCall<?>> riders =
        parcel.calls.stream().filter(call -> call.rides(parcel)).toList();
    retry(riders, parcel.frame.batch(), reason, cause, mayHaveRun);
  }

  private void retry(
      List<OutboundCall<?>> calls,
      boolean batch,
      String reason,
      @Nullable Throwable cause,
      boolean mayHaveRun) {
    List<OutboundCall<?>> again = new ArrayList<>();
    boolean anyRan = false;
    for (OutboundCall<?> call : calls) {
      if (call.alight(mayHaveRun)) {
        again.add(call);
        anyRan |= call.mayHaveRun();
      } else {
        call.fail(Errors.unavailable(reason, cause, call.mayHaveRun()));
      }
    }
    dispatch(again, batch, Errors.unavailable(reason, cause, anyRan));
  }

  /** Takes an answer, and returns whether a call was waiting for it. */
  boolean answered(Peer peer, Message answer) {
    OutboundCall<?> call = pending.get(idOf(answer));
    if (call == null || call.isNotification() || !call.isAt(peer)) {
      return false;
    }
    answered(peer, call, answer);
    return true;
  }

  void answered(Peer peer, OutboundCall<?> call, Message answer) {
    if (answer instanceof Message.Failure failure && Errors.isDraining(failure)) {
      peer.toldOfDrain();
      retry(List.of(call), false, failure.message(), null, false);
    } else {
      peer.proved();
      call.answer(answer);
    }
  }

  /** Reads an id as a number even if a careless server echoed it as a string or as {@code 1.0}. */
  private static Long idOf(Message answer) {
    Object id = answer.id();
    if (id instanceof Long number) {
      return number;
    }
    try {
      return new BigDecimal(Texts.clip(String.valueOf(id), 20).replace('e', '?').replace('E', '?'))
          .longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      return -1L;
    }
  }

  /** Returns the parcels that still have calls waiting at a peer, oldest first. */
  List<CallParcel> parcelsAt(Peer peer) {
    return pending.values().stream()
        .sorted(Comparator.comparing(call -> call.id))
        .map(OutboundCall::parcel)
        .filter(parcel -> parcel != null && parcel.peer == peer)
        .distinct()
        .toList();
  }

  private void expire() {
    long now = clock.now();
    for (OutboundCall<?> call : pending.values()) {
      if (call.deadline() <= now) {
        call.expire();
      } else {
        alarm.ringBy(call.deadline());
      }
    }
  }

  void close(String reason) {
    closed = reason;
    for (OutboundCall<?> call : pending.values()) {
      // A notification that is queued still goes, or fails with its connection.
      if (!call.isNotification()) {
        call.giveUp(RpcException.UNAVAILABLE, reason);
      }
    }
    alarm.cancel();
  }
}
