package dev.splatrpc.types;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.Transport;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.reactivestreams.Publisher;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class ReactiveTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  interface Feed {
    @RpcError(code = 410)
    final class Gone extends Exception {
      private static final long serialVersionUID = 1L;

      Gone(String message) {
        super(message);
      }
    }

    @RpcMethod(errors = Gone.class)
    Mono<String> find(String key);

    @RpcMethod
    Mono<Void> hang();

    @RpcMethod(errors = Gone.class)
    Flux<Integer> count(int to);

    @RpcMethod
    Publisher<String> shout(Flux<? extends String> words);

    @RpcMethod
    Mono<Long> size(Publisher<Integer> items);
  }

  private static final class SimpleFeed implements Feed {
    final AtomicInteger calls = new AtomicInteger();
    final AtomicInteger cancels = new AtomicInteger();

    @Override
    public Mono<String> find(String key) {
      calls.incrementAndGet();
      return key.isEmpty()
          ? Mono.empty()
          : key.equals("gone") ? Mono.error(new Gone("it left")) : Mono.just(key + "!");
    }

    @Override
    public Mono<Void> hang() {
      return Mono.<Void>never()
          .doOnSubscribe(subscription -> calls.incrementAndGet())
          .doOnCancel(cancels::incrementAndGet);
    }

    @Override
    public Flux<Integer> count(int to) {
      calls.incrementAndGet();
      return Flux.range(1, to)
          .concatWith(Mono.error(new Gone("the end")))
          .doOnCancel(cancels::incrementAndGet);
    }

    @Override
    public Publisher<String> shout(Flux<? extends String> words) {
      return words.map(word -> word.toUpperCase(Locale.ROOT));
    }

    @Override
    public Mono<Long> size(Publisher<Integer> items) {
      return Flux.from(items).count();
    }
  }

  @RegisterExtension final Resources resources = new Resources();
  private final SimpleFeed feed = new SimpleFeed();

  private Feed client(Transport transport) {
    RpcServer server =
        resources.add(
            RpcServer.builder().add(new ReactiveTest_FeedDispatcher(feed)).listen(0).start());
    return new ReactiveTest_FeedClient(
        resources.add(transport.connect(server, RpcChannel.builder())));
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLAT", "HTTP"})
  void aMonoCallsOnceForEachSubscriber(Transport transport) {
    Feed client = client(transport);
    Mono<String> found = client.find("a");
    assertThat(client.find("").blockOptional(TIMEOUT)).isEmpty();
    assertThat(feed.calls).hasValue(1);
    assertThat(found.repeat(1).collectList().block(TIMEOUT)).containsExactly("a!", "a!");
    assertThat(feed.calls).hasValue(3);
    assertThat(
            client
                .find("gone")
                .onErrorResume(Feed.Gone.class, gone -> Mono.just(gone.getMessage()))
                .block(TIMEOUT))
        .isEqualTo("it left");
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLAT", "WEBSOCKET", "IN_PROCESS"})
  void streamsFlowBothWaysAndEndWithTheirError(Transport transport) {
    Feed client = client(transport);
    Flux<Integer> numbers = client.count(10_000).onErrorReturn(Feed.Gone.class, -1);
    assertThat(numbers.limitRate(7).collectList().block(TIMEOUT))
        .hasSize(10_001)
        .endsWith(10_000, -1);
    assertThat(client.size(numbers).block(TIMEOUT)).isEqualTo(10_001);
    assertThat(Flux.from(client.shout(Flux.just("a", "b"))).collectList().block(TIMEOUT))
        .containsExactly("A", "B");
    assertThat(feed.calls).hasValue(2);
  }

  @Test
  void disposingCancelsOnTheServer() {
    Feed client = client(Transport.SPLAT);
    Disposable hanging = client.hang().subscribe();
    Await.until(() -> feed.calls.get() == 1);
    hanging.dispose();
    assertThat(client.count(Integer.MAX_VALUE).take(3, false).collectList().block(TIMEOUT))
        .containsExactly(1, 2, 3);
    Await.until(() -> feed.cancels.get() == 2);
  }

  @Test
  void aCallThatFailsFailsItsFlux() {
    assertThatThrownBy(() -> client(Transport.XML_RPC).count(1).blockLast(TIMEOUT))
        .isInstanceOf(RpcException.class)
        .hasMessageContaining("returns a stream");
  }
}
