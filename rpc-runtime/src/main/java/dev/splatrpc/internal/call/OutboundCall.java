package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.thread.Clock;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Texts;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One call, from the moment its arguments are encoded until it ends. Every ending passes through
 * {@link #finish}, which succeeds once. The answer is decoded off the I/O thread: by the caller if
 * it is waiting, or else by a callback thread.
 */
final class OutboundCall<R> {
  private static final Object NO_RESULT = new Object();

  final ChannelView view;
  final Long id;
  private final MethodSignature<R> signature;
  private final Payload params;
  private final Map<String, String> metadata;
  private final @Nullable CallStreams streams;
  private final @Nullable Context context;

  /** Takes the raw outcome, when a thread is waiting to decode it. */
  private final @Nullable CompletableFuture<Object> waiter;

  private final CallFuture<R> future =
      new CallFuture<>() {
        @Override
        public boolean cancel(boolean mayInterruptIfRunning) {
          boolean cancelled = super.cancel(mayInterruptIfRunning);
          giveUp(RpcException.CANCELLED, "Cancelled");
          return cancelled;
        }
      };

  private volatile long deadline = Clock.NEVER;
  private long started;
  private boolean deadlineTravels;
  private volatile @Nullable Runnable contextListener;

  // Guarded by this.
  private @Nullable CallParcel parcel;

  private int attempts;
  private boolean mayHaveRun;
  private volatile boolean over;

  OutboundCall(
      ChannelView view,
      MethodSignature<R> signature,
      Payload params,
      Map<String, String> metadata,
      @Nullable CallStreams streams,
      boolean blocking) {
    this.view = view;
    this.signature = signature;
    this.params = params;
    this.metadata = metadata;
    this.streams = streams;
    id = view.host().caller.nextId();
    context = Context.current();
    waiter = blocking ? new CompletableFuture<>() : null;
  }

  /** Starts the clock, and ties the call to the one that its thread is serving. */
  void begin(long now) {
    long timeout = view.timeoutOf(signature);
    started = now;
    deadlineTravels = timeout > 0;
    long end =
        timeout == Clock.NEVER
            ? timeout
            : now
                + Math.min(
                    timeout > 0 ? timeout : Settings.DEFAULT_TIMEOUT.toNanos(), Clock.NEVER / 2);
    if (context != null
        && context.bindsNestedCalls()
        && !isNotification()
        && timeout != Clock.NEVER) {
      if (context.callerSetDeadline) {
        end = timeout > 0 ? Math.min(end, context.deadline) : context.deadline;
        deadlineTravels = true;
      }
      contextListener = () -> giveUp(context.cancelCode(), "The call that made this one has ended");
      context.listen(contextListener);
    }
    deadline = end;
    if (end <= now) {
      expire();
    } else if (future.isCancelled()) {
      giveUp(RpcException.CANCELLED, "Cancelled");
    }
  }

  Message.Request request() {
    Map<String, String> entries = metadata;
    if (deadlineTravels && deadline != Clock.NEVER && !isNotification()) {
      long left = deadline - (attempts == 0 ? started : view.host().clock.now());
      entries =
          Metadata.with(
              entries, Metadata.TIMEOUT, Long.toString(Math.max(1, (left + 999_999) / 1_000_000)));
    }
    return new Message.Request(isNotification() ? null : id, signature.method(), params, entries);
  }

  boolean isNotification() {
    return signature.isNotification();
  }

  long deadline() {
    return deadline;
  }

  boolean isOver() {
    return over;
  }

  synchronized @Nullable CallParcel parcel() {
    return parcel;
  }

  synchronized boolean rides(CallParcel other) {
    return other.equals(parcel);
  }

  synchronized boolean isAt(Peer peer) {
    return parcel != null && parcel.peer == peer;
  }

  synchronized boolean mayHaveRun() {
    return mayHaveRun || (parcel != null && parcel.wasSent());
  }

  /** Joins a parcel that is about to be queued. */
  synchronized void board(CallParcel next) {
    if (!over) {
      if (streams != null) {
        streams.attach(next.peer);
      }
      parcel = next;
      attempts++;
      next.peer.callStarted(isNotification());
    }
  }

  /** Leaves a parcel that was lost, and returns whether the call may be tried again. */
  synchronized boolean alight(boolean parcelMayHaveRun) {
    mayHaveRun |= parcelMayHaveRun;
    leaveParcel();
    // A stream argument that has been read from cannot be replayed.
    boolean safe =
        !mayHaveRun || (signature.isIdempotent() && (streams == null || !streams.hasExports()));
    return safe && attempts < view.router().attempts();
  }

  private void leaveParcel() {
    if (parcel != null) {
      parcel.peer.callEnded();
      parcel = null;
    }
  }

  /**
   * Ends the call with the peer's answer, or with none for a notification that has been written.
   */
  void answer(@Nullable Message answer) {
    if (view.host().caller.remove(this)) {

      if (streams != null) {
        streams.answered(answer instanceof Message.Result);
      }
      finish(requireNonNullElse(answer, NO_RESULT));
    }
  }

  void fail(RpcException error) {
    if (view.host().caller.remove(this)) {
      finish(error);
    }
  }

  void expire() {
    CallParcel last = parcel();
    String hint = last == null ? "" : last.peer.strays.hint();
    giveUp(
        RpcException.DEADLINE_EXCEEDED,
        "No answer to "
            + Texts.quote(signature.method())
            + " within "
            + NANOSECONDS.toMillis(Math.max(0, deadline - started))
            + " ms"
            + hint);
  }

  /** Ends the call without its answer, and tells the peer to stop. */
  void giveUp(int code, String message) {
    if (!view.host().caller.remove(this)) {
      return;
    }
    CallParcel last;
    boolean sent;
    synchronized (this) {
      last = parcel;
      sent = last != null && last.wasSent();
      // A batch that is still queued will leave with this call in it, for the sake of the others.
      mayHaveRun |= sent || (last != null && last.calls.size() > 1);
      over = true;
      parcel = null;
    }
    if (last != null) {
      if (sent && !isNotification()) {
        last.peer.cancel(id, last);
      }
      last.peer.callEnded();
    }
    finish(undelivered(code, message, null, null));
  }

  RpcException undelivered(
      int code, String message, @Nullable Object data, @Nullable Throwable cause) {
    return Errors.local(code, message, data, cause, mayHaveRun());
  }

  private void finish(Object outcome) {
    synchronized (this) {
      over = true;
      leaveParcel();
    }
    Runnable listener = contextListener;
    if (context != null && listener != null) {
      context.unlisten(listener);
    }
    if (streams != null && outcome instanceof RpcException) {
      streams.close();
    }
    if (waiter != null) {
      waiter.complete(outcome);
    } else {
      Threads.execute(view.host().callbacks, () -> deliver(outcome));
    }
  }

  private void deliver(Object outcome) {
    Context outer = Context.enter(context);
    try {
      if (!future.complete(decode(outcome)) && streams != null) {
        streams.close();
      }
    } catch (Throwable failure) {
      future.completeExceptionally(failure);
    } finally {
      Context.enter(outer);
    }
  }

  CompletableFuture<R> future() {
    return future;
  }

  R await() {
    CompletableFuture<Object> outcome = requireNonNull(waiter);
    Object ended =
        CallFuture.await(
            outcome,
            () -> {
              giveUp(RpcException.CANCELLED, "Interrupted");
              if (streams != null) {
                streams.close();
              }
              return outcome.getNow(NO_RESULT) instanceof RpcException error
                  ? error
                  : Errors.local(RpcException.CANCELLED, "Interrupted", null, null, true);
            });
    // Made again here, so that its trace shows the caller and not an I/O thread.
    return decode(
        ended instanceof RpcException e
            ? new RpcException(e.code(), e.getMessage(), e.data(), e.delivery(), e.getCause())
            : ended);
  }

  @SuppressWarnings("NullAway") // A notification's R is Void.
  private R decode(Object outcome) {
    if (outcome instanceof Message.Result result) {
      return readResult(result.value());
    } else if (outcome instanceof Message.Failure failure) {
      throw Errors.<RuntimeException>rethrow(Errors.decode(failure, signature.errors()));
    } else if (outcome instanceof Message.Invalid invalid) {
      throw unreadable(invalid.error());
    } else if (outcome instanceof RpcException error) {
      throw error;
    }
    return null;
  }

  private static RpcException unreadable(RpcException why) {
    return Errors.local(
        why.code(), "The answer could not be read. " + why.getMessage(), why.data(), null, true);
  }

  private R readResult(Payload payload) {
    AbstractReader in = payload.open();
    try {
      if (streams != null) {
        in.streams = streams;
      }
      R value = in.next(signature.result());
      in.finish();
      return value;
    } catch (RuntimeException e) {
      if (streams != null) {
        streams.close();
      }
      if (e instanceof RpcException error) {
        throw unreadable(error);
      }
      String path = "result" + in.pathOf(e, 0);
      throw new RpcException(
          RpcException.INTERNAL_ERROR,
          signature.method()
              + "() answered with an invalid value for '"
              + path
              + "': "
              + Texts.describe(e),
          Map.of("reason", "invalid", "path", path),
          RpcException.Delivery.ANSWERED,
          e);
    }
  }
}
