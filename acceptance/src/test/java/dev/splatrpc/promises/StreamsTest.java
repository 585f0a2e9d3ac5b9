package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** "Streams", in docs/streams.md, with publishers and subscribers that do their worst. */
class StreamsTest extends Fixture {
  private Flow.Publisher<String> remote(Flow.Publisher<String> publisher) {
    connect(
        Transport.SPLAT,
        shop.server().limit(Limit.OPEN_STREAMS, 1).add(WATCH, args -> publisher),
        RpcChannel.builder());
    return watch();
  }

  /** The server of {@link #remote} has room for one stream. */
  private void assertFreed() {
    Await.until(
        () -> catchThrowable(() -> Sink.of(new ShopClient(channel).count(1, -1)).all()) == null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"subscribe", "request", "cancel"})
  void aPublisherThatThrowsEndsOnlyItsStream(String where) {
    Consumer<String> step =
        name -> {
          shop.gate(name);
          if (name.equals(where)) {
            throw new StackOverflowError("a private detail");
          }
        };
    Sink<String> sink =
        Sink.of(
            remote(
                subscriber -> {
                  step.accept("subscribe");
                  subscriber.onSubscribe(
                      new Flow.Subscription() {
                        @Override
                        public void request(long count) {
                          step.accept("request");
                        }

                        @Override
                        public void cancel() {
                          step.accept("cancel");
                        }
                      });
                }));
    if (where.equals("cancel")) {
      shop.awaitCall("request");
      sink.subscription.cancel();
      shop.awaitCall("cancel");
    } else {
      assertThat(Await.failure(sink.end)).hasMessage("Internal error");
    }
    assertFreed();
  }

  @Test
  void aNullItemFailsTheStreamAfterTheItemsBeforeIt() {
    Sink<String> sink = Sink.of(remote(source));
    source.emit("one");
    assertThatThrownBy(() -> source.emit(null)).isInstanceOf(NullPointerException.class);
    assertThat(Await.failure(sink.end).code()).isEqualTo(RpcException.INTERNAL_ERROR);
    assertThat(sink.items).containsExactly("one");
    source.awaitCancel();
    assertFreed();
  }

  @Test
  void aPublisherThatIgnoresDemandIsStopped() {
    Sink<String> sink = Sink.of(remote(source), 1);
    Flow.Subscriber<? super String> target = source.awaitDemand();
    for (int i = 0; i < 50_000; i++) {
      target.onNext("item");
    }
    source.awaitCancel();
    sink.subscription.request(Long.MAX_VALUE);
    assertThat(Await.failure(sink.end).code()).isEqualTo(RpcException.INTERNAL_ERROR);
    assertThat(sink.items).hasSizeLessThan(10_000);
  }

  @Test
  void signalsAfterTheEndAreIgnored() {
    Sink<String> sink = Sink.of(remote(source));
    source.emit("one");
    Flow.Subscriber<? super String> target = source.awaitDemand();
    target.onComplete();
    target.onNext("two");
    target.onError(new IllegalStateException("late"));
    assertThat(sink.all()).containsExactly("one");
  }

  @Test
  void aSubscriberThatThrowsCancelsItsStream() {
    remote(source)
        .subscribe(
            new Sink<>(1) {
              @Override
              public void onNext(String item) {
                throw new AssertionError("thrown on purpose");
              }
            });
    source.emit("one");
    source.awaitCancel();
    assertFreed();
  }

  @Test
  void aSubscriberMayBlockOnACallOfItsOwn() {
    Sink<String> sink =
        new Sink<>(Long.MAX_VALUE) {
          @Override
          public void onNext(String item) {
            super.onNext(new ShopClient(channel).repeat(item, 2));
          }
        };
    remote(RpcStreams.publisher(List.of("a", "b"))).subscribe(sink);
    assertThat(sink.all()).containsExactly("aa", "bb");
  }

  @Test
  void aSecondSubscriberIsRefusedAndCannotHarmTheFirst() {
    Flow.Publisher<String> stream = remote(source);
    Sink<String> first = Sink.of(stream);
    Sink<String> second = Sink.of(stream);
    assertThat(second.end)
        .failsWithin(TIMEOUT)
        .withThrowableThat()
        .withMessageContaining("one subscriber");
    second.subscription.cancel();
    source.emit("one");
    source.complete();
    assertThat(first.all()).containsExactly("one");
    assertThat(second.items).isEmpty();
  }

  @Test
  void aCursorHoldsSixteenItemsOfALocalPublisher() {
    try (var cursor = RpcStreams.blocking(source)) {
      source.emit("one");
      assertThat(cursor.iterator().next()).isEqualTo("one");
      assertThat(source.requested).hasValueBetween(1, 17);
    }
    source.awaitCancel();
  }

  @ParameterizedTest
  @CsvSource({"TCP, true", "TCP, false", "SPLAT, true", "SPLAT, false", "WEBSOCKET, false"})
  void anItemPastMessageBytesFailsOnlyItsStream(Transport transport, boolean onServer) {
    ShopClient client =
        connect(
            transport,
            serving().limit(Limit.MESSAGE_BYTES, onServer ? 20_000 : 1 << 20),
            RpcChannel.builder().limit(Limit.MESSAGE_BYTES, onServer ? 1 << 20 : 20_000));
    CompletableFuture<String> other = client.later("gate");
    Sink<String> sink = Sink.of(watch());
    source.emit("x".repeat(30_000));
    assertThat(Await.failure(sink.end).code()).isEqualTo(RpcException.LIMIT_EXCEEDED);
    source.awaitCancel();
    shop.gate("gate").complete("fine");
    assertThat(result(other)).isEqualTo("fine");
  }

  @Test
  void smallItemsAreNotBatchedPastMessageBytes() {
    AtomicInteger drawn = new AtomicInteger();
    Iterable<String> items =
        () ->
            Stream.generate(() -> "x".repeat(1_000))
                .limit(100)
                .peek(item -> drawn.incrementAndGet())
                .iterator();
    connect(
        Transport.SPLAT,
        shop.server()
            .limit(Limit.MESSAGE_BYTES, 20_000)
            .add(WATCH, args -> RpcStreams.publisher(items)),
        RpcChannel.builder().limit(Limit.MESSAGE_BYTES, 20_000));
    Sink<String> sink = Sink.of(watch(), 1);
    sink.awaitItems(1);
    Await.until(() -> drawn.get() > 5);
    IntStream.range(0, 20).forEach(i -> new ShopClient(channel).ping());
    sink.subscription.request(Long.MAX_VALUE);
    assertThat(sink.all()).hasSize(100);
  }

  @Test
  void aStreamOutlivesTheDeadlineOfItsCall() {
    ManualClock clock = new ManualClock();
    connect(
        Transport.SPLAT,
        Internals.withClock(serving().timeout(Duration.ofSeconds(5)), clock),
        Internals.withClock(RpcChannel.builder().timeout(Duration.ofSeconds(5)), clock));
    Sink<String> sink = Sink.of(watch());
    source.awaitDemand();
    clock.advance(Duration.ofDays(1));
    source.emit("late");
    source.complete();
    assertThat(sink.all()).containsExactly("late");
  }
}
