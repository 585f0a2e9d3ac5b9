package dev.splatrpc.internal.client;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.CallFuture;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.value.Texts;
import org.jspecify.annotations.Nullable;

/**
 * A call as its caller sees it. It is the future that the caller holds, and it has the deadline and
 * the tie to the handler that made it. Any thread may end it.
 */
abstract class PendingCall<R> extends CallFuture<R> {
  final ChannelView view;
  final PendingCalls table;
  final MethodSignature<R> signature;
  private volatile long deadline = Clock.NEVER;
  private volatile @Nullable Runnable ownerListener;
  private long started;

  /** Whether the user chose the deadline, so that the server is told of it. */
  private volatile boolean deadlineTravels;

  /** {@code context} is that of the handler which makes the call, if one does. */
  PendingCall(ChannelView view, MethodSignature<R> signature, @Nullable Context context) {
    super(context == null ? null : new Owner(context));
    this.view = view;
    this.signature = signature;
    table = view.core().calls();
  }

  /** Ends the call without its answer, unless it has ended, and stops its work. */
  abstract void giveUp(int code, String message);

  @Override
  public final boolean cancel(boolean mayInterruptIfRunning) {
    boolean cancelled = super.cancel(mayInterruptIfRunning);
    giveUp(RpcException.CANCELLED, "Cancelled");
    return cancelled;
  }

  /** Starts the clock, and ties the call to the one that its thread was serving. */
  void begin(long now) {
    long timeout = view.timeoutOf(signature);
    started = now;
    deadlineTravels = timeout > 0;
    deadline =
        now + Math.min(timeout > 0 ? timeout : Settings.DEFAULT_TIMEOUT.toNanos(), Clock.NEVER / 2);
    Owner by = owner;
    if (by != null && by.context().bindsNestedCalls() && !isNotification()) {
      Context context = by.context();
      if (context.callerSetDeadline()) {
        deadline = timeout > 0 ? Math.min(deadline, context.deadline()) : context.deadline();
        deadlineTravels = true;
      }
      Runnable listener = () -> ownerCancelled(by);
      ownerListener = listener;
      context.listen(listener);
    }
    expireIfLate(now);
  }

  /** Starts as one attempt at another call, with what is left of that one's time. */
  final void beginWithin(PendingCall<?> whole, long now) {
    started = now;
    deadlineTravels = whole.deadlineTravels;
    deadline = whole.deadline;
    expireIfLate(now);
  }

  private void expireIfLate(long now) {
    if (deadline <= now) {
      expire();
    }
  }

  private void ownerCancelled(Owner by) {
    if (by.isSole() && by.context().bindsNestedCalls()) {
      stopFor(by.context().cancelCode());
    }
  }

  /** Stops because the call that made this one was cancelled, with this code. */
  void stopFor(int code) {
    giveUp(code, "The call that made this one has ended");
  }

  /**
   * Unties a call that has ended. The tie stays if it returns a stream, which must end with the
   * handler's call.
   */
  final void untie(boolean succeeded) {
    Runnable listener = ownerListener;
    if (owner != null && listener != null && !(succeeded && signature.returnsStream())) {
      owner.context().unlisten(listener);
    }
  }

  /**
   * Leaves the default deadline to the server, which has begun to read a stream argument. Only the
   * server can tell how long ago it took the last item.
   */
  final void dropDefaultDeadline() {
    if (!deadlineTravels) {
      deadline = Clock.NEVER;
    }
  }

  final boolean isNotification() {
    return signature.isNotification();
  }

  /** Returns when {@link #expire} is due. */
  long expiresAt() {
    return deadline;
  }

  void expire() {
    giveUp(RpcException.DEADLINE_EXCEEDED, timeoutMessage());
  }

  final String timeoutMessage() {
    return "No answer to "
        + Texts.quote(signature.method())
        + " within "
        + NANOSECONDS.toMillis(Math.max(0, deadline - started))
        + " ms";
  }

  final long timeLeft() {
    return deadline - table.settings.clock().now();
  }

  /** Returns the milliseconds that the server is told it has, or -1 if it is not told. */
  final long millisToTell(boolean firstAttempt) {
    if (!deadlineTravels
        || isNotification()
        || view.core().extras().deadlines() == Extras.Told.NONE) {
      return -1;
    }
    long left = deadline - (firstAttempt ? started : table.settings.clock().now());
    return Math.max(1, (left + 999_999) / 1_000_000);
  }
}
