package dev.splatrpc.internal.stream;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.thread.Log;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Gives one subscriber the items of a supply, by the rules of Reactive Streams. */
public final class Emitter<T> implements Flow.Subscription {
  /** Where items come from. Only {@link #cancel} is called while another method runs. */
  public interface Supply<T> {
    /** Returns whether no item is left, or throws the failure that ended the stream. */
    boolean isFinished() throws Throwable;

    /** Returns the next item, or null if there is none until {@link Emitter#wake} is called. */
    @Nullable T poll();

    void cancel();

    /** Returns whether {@link #isFinished} must wait until an item is wanted. */
    default boolean waitsForDemand() {
      return false;
    }

    /** Returns how many items to ask for at once: those in hand, if they came in a batch. */
    default int batchSize(int otherwise) {
      return otherwise;
    }
  }

  private final Supply<T> supply;
  private final Executor executor;
  private final AtomicBoolean taken = new AtomicBoolean();
  private final AtomicLong demand = new AtomicLong();

  /**
   * Wake-ups not yet acted on. It starts at one, so that nothing is signalled during {@code
   * onSubscribe}.
   */
  private final AtomicInteger wakeUps = new AtomicInteger(1);

  private volatile Flow.@Nullable Subscriber<? super T> subscriber;
  private volatile boolean misused;

  public Emitter(Supply<T> supply, Executor executor) {
    this.supply = supply;
    this.executor = executor;
  }

  public void start(Flow.Subscriber<? super T> target) {
    requireNonNull(target, "subscriber");
    if (taken.getAndSet(true)) {
      target.onSubscribe(new Emitter<>(new Exhausted<T>(), executor));
      target.onError(
          new IllegalStateException("A remote stream takes one subscriber; make the call again"));
      return;
    }
    subscriber = target;
    try {
      target.onSubscribe(this);
    } catch (Throwable e) {
      cancel();
      throw e;
    }
    executor.execute(this::drain);
  }

  @Override
  public void request(long count) {
    if (count <= 0) {
      misused = true;
    } else {
      demand.accumulateAndGet(count, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
    }
    wake();
  }

  @Override
  public void cancel() {
    subscriber = null;
    supply.cancel();
  }

  int batchSize(int otherwise) {
    return supply.batchSize(otherwise);
  }

  /** Returns whether anyone has subscribed. */
  public boolean isTaken() {
    return taken.get();
  }

  public void wake() {
    if (wakeUps.getAndIncrement() == 0) {
      executor.execute(this::drain);
    }
  }

  private void drain() {
    for (int seen = wakeUps.get(); seen != 0; seen = wakeUps.addAndGet(-seen)) {
      try {
        while (emitOne()) {}
      } catch (Throwable e) {
        cancel();
        Log.warn("A subscriber failed, so its stream was cancelled", e);
      }
    }
  }

  private boolean emitOne() {
    Flow.Subscriber<? super T> target = subscriber;
    if (target == null) {
      return false;
    }
    T item;
    boolean finished;
    try {
      if (misused) {
        throw new IllegalArgumentException("A request must be for one item or more (rule 3.9)");
      } else if (supply.waitsForDemand() && demand.get() == 0) {
        return false;
      }
      finished = supply.isFinished();
      // The subscriber is read again, last, because demand that came after a cancel counts for
      // none.
      item = finished || demand.get() == 0 || subscriber == null ? null : supply.poll();
    } catch (Throwable failure) {
      boolean wanted = subscriber != null;
      cancel();
      if (wanted) {
        target.onError(failure);
      }
      return false;
    }
    if (finished) {
      subscriber = null;
      target.onComplete();
    } else if (item != null) {
      demand.decrementAndGet();
      target.onNext(item);
    }
    return item != null;
  }

  private record Exhausted<T>() implements Supply<T> {
    @Override
    public boolean isFinished() {
      return true;
    }

    @Override
    public @Nullable T poll() {
      return null;
    }

    @Override
    public void cancel() {}
  }
}
