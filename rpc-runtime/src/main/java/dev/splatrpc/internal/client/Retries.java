package dev.splatrpc.internal.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Tries calls again. Only a call that was not sent, or is idempotent, is ever sent twice. */
final class Retries {
  private static final long FIRST_PAUSE = MILLISECONDS.toNanos(100);
  private static final int MAX_DOUBLINGS = 6;

  private Retries() {}

  /**
   * Takes calls out of a frame that will bring them no answer, and fails each or tries it again.
   */
  static void afterLoss(
      CallFrame frame,
      List<OutboundCall<?>> calls,
      String reason,
      @Nullable Throwable cause,
      boolean mayHaveRun) {
    Refusal refusal = cause instanceof Refusal status ? status : null;
    boolean denied = refusal != null ? refusal.isDenial() : isSuppliers(cause);
    long pause = refusal != null && refusal.isTemporary() ? pause(calls, refusal) : 0;
    List<OutboundCall<?>> again = new ArrayList<>();
    boolean anyRan = false;
    for (OutboundCall<?> call : calls) {
      if (!call.leave(frame, mayHaveRun)) {
        continue;
      }
      if (call.mayRetry(call.mayHaveRun()) && !denied && (pause == 0 || pause < call.timeLeft())) {
        again.add(call);
        anyRan |= call.mayHaveRun();
      } else {
        call.fail(error(reason, cause, call.mayHaveRun()));
      }
    }
    resend(frame, again, error(reason, cause, anyRan), pause);
  }

  /** Takes those calls out of a frame that can wait for a busy server, and tries them later. */
  static void afterBusy(CallFrame frame, Refusal refusal) {
    List<OutboundCall<?>> again = new ArrayList<>(frame.waiting());
    long pause = pause(again, refusal);
    again.removeIf(
        call -> !(call.mayRetry(true) && pause < call.timeLeft() && call.leave(frame, true)));
    resend(frame, again, error(String.valueOf(refusal.getMessage()), refusal, true), pause);
  }

  /** What one server asks for is no reason to keep a call from the others. */
  private static long pause(List<OutboundCall<?>> calls, Refusal refusal) {
    if (calls.isEmpty()) {
      return 0;
    }
    OutboundCall<?> first = calls.get(0);
    long ceiling = FIRST_PAUSE << Math.min(Math.max(first.attempts() - 1, 0), MAX_DOUBLINGS);
    long backOff = ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling);
    return refusal.isUnwell() && first.view.router().hasChoice()
        ? backOff
        : Math.max(backOff, refusal.retryAfter());
  }

  private static void resend(
      CallFrame frame, List<OutboundCall<?>> calls, RpcException earlier, long pause) {
    if (pause == 0 || calls.isEmpty()) {
      frame.resend(calls, earlier);
    } else {
      calls.get(0).table.later(() -> frame.resend(calls, earlier), pause);
    }
  }

  /** A connection fails in this way when the supplier of its credentials does. */
  private static boolean isSuppliers(@Nullable Throwable cause) {
    return cause instanceof RpcException error && error.code() == RpcException.UNAUTHENTICATED;
  }

  private static RpcException error(String reason, @Nullable Throwable cause, boolean mayHaveRun) {
    if (cause instanceof RpcException error && isSuppliers(error) && !mayHaveRun) {
      return Errors.notSent(error);
    }
    return cause instanceof Refusal refusal
        ? Errors.local(refusal.code(), reason, refusal.data(), cause, mayHaveRun)
        : Errors.unavailable(reason, cause, mayHaveRun);
  }
}
