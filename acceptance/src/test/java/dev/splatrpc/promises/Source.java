package dev.splatrpc.promises;

import dev.splatrpc.testing.Await;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;

/** A publisher for one subscriber, which emits only when a test says so, whatever was requested. */
final class Source implements Flow.Publisher<String>, Flow.Subscription {
  final AtomicLong requested = new AtomicLong();
  volatile boolean cancelled;
  private final CompletableFuture<Flow.Subscriber<? super String>> subscriber =
      new CompletableFuture<>();
  private long emitted;

  @Override
  public void subscribe(Flow.Subscriber<? super String> target) {
    target.onSubscribe(this);
    subscriber.complete(target);
  }

  @Override
  public void request(long count) {
    requested.addAndGet(count);
  }

  @Override
  public void cancel() {
    cancelled = true;
  }

  /** Waits until an item is wanted, and returns who wants it. */
  Flow.Subscriber<? super String> awaitDemand() {
    Await.until(() -> subscriber.isDone() && requested.get() > emitted);
    return subscriber.join();
  }

  void emit(String item) {
    Flow.Subscriber<? super String> target = awaitDemand();
    emitted++;
    target.onNext(item);
  }

  void complete() {
    awaitDemand().onComplete();
  }

  void awaitCancel() {
    Await.until(() -> cancelled);
  }
}
