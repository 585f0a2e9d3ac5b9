package dev.splatrpc.internal.stream;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Joins one subscriber to the stream that a call will return, holding its demand until then. */
public final class Relay<T> implements Flow.Subscription, Flow.Subscriber<T> {
  private final Flow.Subscriber<? super T> subscriber;

  // Guarded by this.
  private Flow.@Nullable Subscription upstream;
  private @Nullable CompletableFuture<?> call;
  private @Nullable Long demand;
  private boolean cancelled;

  public Relay(Flow.Subscriber<? super T> subscriber) {
    this.subscriber = requireNonNull(subscriber, "subscriber");
  }

  public <S> void start(
      Supplier<CompletableFuture<S>> makeCall, Function<S, Flow.Publisher<? extends T>> toFlow) {
    subscriber.onSubscribe(this);
    if (isCancelled()) {
      return;
    }
    CompletableFuture<S> made;
    try {
      made = makeCall.get();
    } catch (RuntimeException e) {
      onError(e);
      return;
    }
    synchronized (this) {
      call = made;
    }
    // A stream that arrives after a cancel is still subscribed to, so that it is closed.
    made.whenComplete(
        (stream, failure) -> {
          if (failure == null) {
            subscribeTo(() -> toFlow.apply(stream));
          } else if (!isCancelled()) {
            onError(failure);
          }
        });
    if (isCancelled()) {
      made.cancel(false);
    }
  }

  private void subscribeTo(Supplier<Flow.Publisher<? extends T>> stream) {
    try {
      stream.get().subscribe(this);
    } catch (RuntimeException | Error e) {
      onError(e);
    }
  }

  private synchronized boolean isCancelled() {
    return cancelled;
  }

  @Override
  public void request(long count) {
    Flow.Subscription source;
    synchronized (this) {
      source = upstream;
      if (source == null) {
        demand = demand == null ? count : sum(demand, count);
        return;
      }
    }
    source.request(count);
  }

  /** An illegal request is kept as it is, for the stream to refuse. */
  private static long sum(long a, long b) {
    return a <= 0 || b <= 0 ? Math.min(a, b) : a + b < 0 ? Long.MAX_VALUE : a + b;
  }

  @Override
  public void cancel() {
    Flow.Subscription source;
    CompletableFuture<?> pending;
    synchronized (this) {
      cancelled = true;
      source = upstream;
      pending = call;
    }
    if (source != null) {
      source.cancel();
    } else if (pending != null) {
      pending.cancel(false);
    }
  }

  @Override
  public void onSubscribe(Flow.Subscription source) {
    Long held;
    synchronized (this) {
      upstream = source;
      held = demand;
    }
    if (isCancelled()) {
      source.cancel();
    } else if (held != null) {
      source.request(held);
    }
  }

  @Override
  public void onNext(T item) {
    subscriber.onNext(item);
  }

  @Override
  public void onError(Throwable failure) {
    subscriber.onError(failure);
  }

  @Override
  public void onComplete() {
    subscriber.onComplete();
  }
}
