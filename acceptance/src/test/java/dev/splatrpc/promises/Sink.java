package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.testing.Await;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Flow;

/** A subscriber that keeps what it is told. */
class Sink<T> implements Flow.Subscriber<T> {
  final Queue<T> items = new ConcurrentLinkedQueue<>();
  final CompletableFuture<Void> end = new CompletableFuture<>();
  volatile Flow.Subscription subscription;
  private final long demand;

  Sink(long demand) {
    this.demand = demand;
  }

  static <T> Sink<T> of(Flow.Publisher<T> stream) {
    return of(stream, Long.MAX_VALUE);
  }

  static <T> Sink<T> of(Flow.Publisher<T> stream, long demand) {
    Sink<T> sink = new Sink<>(demand);
    stream.subscribe(sink);
    return sink;
  }

  @Override
  public void onSubscribe(Flow.Subscription offered) {
    subscription = offered;
    offered.request(demand);
  }

  @Override
  public void onNext(T item) {
    items.add(item);
  }

  @Override
  public void onError(Throwable error) {
    end.completeExceptionally(error);
  }

  @Override
  public void onComplete() {
    end.complete(null);
  }

  void awaitItems(int count) {
    Await.until(() -> items.size() >= count || end.isDone());
    assertThat(items)
        .as("the items of a stream that is %s", end)
        .hasSizeGreaterThanOrEqualTo(count);
  }

  /** Waits for the stream to end well, and returns its items. */
  List<T> all() {
    assertThat(end).succeedsWithin(Fixture.TIMEOUT);
    return List.copyOf(items);
  }
}
