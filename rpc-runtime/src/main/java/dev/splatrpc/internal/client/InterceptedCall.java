package dev.splatrpc.internal.client;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.Context;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.call.Interception;
import dev.splatrpc.internal.stream.Discardable;
import dev.splatrpc.internal.thread.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A call on its way through a channel's interceptors, which make any number of attempts at it. It
 * ends by its deadline, and with its channel, whatever they do.
 */
final class InterceptedCall<R> extends PendingCall<R> {
  /** How long interceptors get, past a deadline, to pass an outcome on. */
  private static final long GRACE = MILLISECONDS.toNanos(250);

  // Guarded by the list, because callers hold this future and may lock it.
  private final List<OutboundCall<R>> attempts = new ArrayList<>(1);
  private boolean over;

  private final CompletableFuture<Void> gaveUp = new CompletableFuture<>();
  private volatile @Nullable Consumer<OutboundCall<R>> endAttempt;
  private volatile long closesAt = Clock.NEVER;
  private volatile @Nullable String closeReason;

  InterceptedCall(ChannelView view, MethodSignature<R> signature) {
    super(view, signature, Context.current());
  }

  /** Runs the interceptors, on this thread. */
  @SuppressWarnings("unchecked") // An interceptor that changes a result must keep its type.
  void intercept(BoundArguments arguments) {
    Interception.run(
            signature,
            view.core().interceptors(),
            () -> arguments,
            view.metadata(),
            new Interception.Calling(owner, gaveUp, table.settings.loader(), this::streamEnd),
            (changed, entries) -> attempt(requireNonNullElse(changed, arguments), entries))
        .whenComplete(
            (result, failure) -> {
              if (end(failure == null)) {
                Context.run(null, () -> deliver((R) result, failure));
                // The caller may keep this future for long, and has no more use for the attempts'
                // results.
                if (!signature.returnsStream()) {
                  synchronized (attempts) {
                    attempts.clear();
                  }
                }
              }
            });
  }

  /** Returns the end of the stream that the latest attempt has returned, if one has. */
  private CompletableFuture<Void> streamEnd() {
    CompletableFuture<Void> end = CompletableFuture.completedFuture(null);
    for (OutboundCall<R> attempt : attempts()) {
      if (attempt.streams != null && attempt.streams.hasResult()) {
        end = attempt.streams.resultEnd();
      }
    }
    // A stream may end on an I/O thread, where no interceptor may run.
    return end.isDone() ? end : end.whenCompleteAsync((none, error) -> {}, table.callbacks);
  }

  private void deliver(R result, @Nullable Throwable failure) {
    if (failure != null) {
      completeExceptionally(failure);
    } else if (!complete(result)) {
      Discardable.discard(result);
    }
  }

  private CompletableFuture<R> attempt(BoundArguments arguments, Map<String, String> entries) {
    OutboundCall<R> call = view.newCall(signature, arguments, entries, this, false);
    synchronized (attempts) {
      attempts.add(call);
    }
    return view.start(call);
  }

  private boolean end(boolean succeeded) {
    synchronized (attempts) {
      if (over) {
        return false;
      }
      over = true;
    }
    table.remove(this);
    untie(succeeded);
    return true;
  }

  private List<OutboundCall<R>> attempts() {
    synchronized (attempts) {
      return List.copyOf(attempts);
    }
  }

  @Override
  void begin(long now) {
    super.begin(now);
    synchronized (attempts) {
      if (!over) {
        return;
      }
    }
    // In a batch, the interceptors can finish before the call is started.
    table.remove(this);
    untie(false);
  }

  /**
   * Interceptors that have proceeded get a moment to see how that ended, and to answer in its
   * place.
   */
  @Override
  long expiresAt() {
    long deadline = super.expiresAt();
    return Math.min(
        closesAt,
        deadline == Clock.NEVER ? deadline : deadline + (attempts().isEmpty() ? 0 : GRACE));
  }

  void closing(String reason) {
    closeReason = reason;
    closesAt = table.settings.clock().after(GRACE);
    if (attempts().isEmpty()) {
      expire();
    }
  }

  @Override
  void expire() {
    String reason = closeReason;
    if (reason == null) {
      super.expire();
    } else {
      giveUp(RpcException.UNAVAILABLE, reason);
    }
  }

  @Override
  void stopFor(int code) {
    super.stopFor(code);
    attempts().forEach(call -> call.stopFor(code));
  }

  @Override
  void giveUp(int code, String message) {
    if (!end(false)) {
      return;
    }
    endAttempt = call -> call.giveUp(code, message);
    boolean mayHaveRun = false;
    for (OutboundCall<R> call : attempts()) {
      call.giveUp(code, message);
      mayHaveRun |= call.mayHaveRun();
    }
    RpcException error = Errors.local(code, message, null, null, mayHaveRun);
    table.callbacks.execute(() -> completeExceptionally(error));
    if (view.core().interceptors().size() > 1) {
      table.callbacks.execute(() -> gaveUp.completeExceptionally(error));
    }
  }

  /**
   * An attempt may outlast a call that its interceptor has answered, but not one that has given up.
   */
  void endIfGivenUp(OutboundCall<R> attempt) {
    Consumer<OutboundCall<R>> end = endAttempt;
    if (end != null) {
      end.accept(attempt);
    }
  }
}
