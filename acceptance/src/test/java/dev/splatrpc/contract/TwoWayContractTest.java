package dev.splatrpc.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Shop;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;

class TwoWayContractTest extends OverEachTransport {
  /** On a one-way transport, checks the clear error instead, and returns false. */
  private boolean isCarried(Runnable call) {
    if (!transport.isTwoWay()) {
      assertThat(Await.failure(call)).hasMessageContaining("need a two-way transport");
    }
    return transport.isTwoWay();
  }

  /** As {@link #isCarried}, for a call that returns a stream. */
  private boolean isStreamed(Runnable call) {
    if (!transport.hasStreams()) {
      assertThat(Await.failure(call)).hasMessageContaining("send it as one JSON-RPC call");
    }
    return transport.hasStreams();
  }

  @Test
  void aStreamBringsAllItsItemsInOrder() {
    ShopClient client = connect();
    if (isStreamed(() -> client.count(3, -1))) {
      List<Integer> seen = new ArrayList<>();
      RpcStreams.blocking(client.count(20_000, -1)).forEach(seen::add);
      assertThat(seen).isEqualTo(IntStream.range(0, 20_000).boxed().toList());
      assertThat(RpcStreams.blocking(client.count(0, -1)).iterator()).isExhausted();
      assertNothingIsLeft();
    }
  }

  @Test
  void aStreamMayBeAnArgument() {
    ShopClient client = connect();
    if (isCarried(() -> client.total(RpcStreams.publisher(List.of(1))))) {
      assertThat(
              client.total(RpcStreams.publisher(IntStream.rangeClosed(1, 1000).boxed().toList())))
          .isEqualTo(500_500);
      assertThat(client.total(client.count(0, -1))).isZero();
      assertNothingIsLeft();
    }
  }

  @Test
  void aStreamsErrorArrivesTypedAfterItsItems() {
    ShopClient client = connect();
    if (isStreamed(() -> client.count(9, 3))) {
      List<Integer> seen = new ArrayList<>();
      assertThatThrownBy(() -> RpcStreams.blocking(client.count(9, 3)).forEach(seen::add))
          .isInstanceOf(Shop.SoldOut.class);
      assertThat(seen).containsExactly(0, 1, 2);
    }
  }

  @Test
  void openStreamsAreLimitedAndCancellingFreesOne() {
    ShopClient client = connect(shop.server().limit(Limit.OPEN_STREAMS, 1), RpcChannel.builder());
    // Over HTTP each stream has a connection of its own.
    if (transport.isTwoWay()) {
      try (var endless = RpcStreams.blocking(client.count(Integer.MAX_VALUE, -1))) {
        assertThat(endless.iterator().next()).isZero();
        assertThat(Await.failure(() -> client.count(1, -1)))
            .hasMessageContaining("Limit.OPEN_STREAMS");
      }
      assertThat(RpcStreams.blocking(client.count(1, -1)).iterator().next()).isZero();
      assertThat(shop.produced.get()).isLessThan(10_000);
    }
  }

  @Test
  void anItemIsNeverHeldBackAndALostConnectionFreesTheStream() {
    SubmissionPublisher<String> source = resources.add(new SubmissionPublisher<>());
    Signature<Flow.Publisher<String>> watch =
        Signature.named("watch").returning(Codecs.stream(Codecs.STRING));
    connect(shop.server().add(watch, args -> source), RpcChannel.builder());
    if (isStreamed(() -> Packer.of(channel, watch).call())) {
      Iterator<String> items = RpcStreams.blocking(Packer.of(channel, watch).call()).iterator();
      Await.until(source::hasSubscribers);
      source.submit("one");
      assertThat(items.next()).isEqualTo("one");
      channel.close();
      assertThat(Await.failure(items::next).code()).isEqualTo(RpcException.UNAVAILABLE);
      Await.until(() -> !source.hasSubscribers());
    }
  }

  @Test
  void aStreamsSourceSeesItsCallWhichIsObservedUntilTheCallerLeaves() {
    assumeTrue(transport.hasStreams());
    Signature<Flow.Publisher<String>> whoAmI =
        Signature.named("whoAmI").returning(Codecs.stream(Codecs.STRING));
    CompletableFuture<Void> cancelled = new CompletableFuture<>();
    CompletableFuture<RpcException> observed = new CompletableFuture<>();
    Iterable<String> names =
        () ->
            Stream.generate(() -> CallContext.current().identity().orElseThrow().getName())
                .iterator();
    connect(
        RpcServer.builder()
            .authenticator(Authenticator.bearer(Map.of("t0ken", "ann")))
            .observe(call -> observed::complete)
            .add(
                whoAmI,
                args -> {
                  CallContext.current().onCancel(() -> cancelled.complete(null));
                  return RpcStreams.publisher(names);
                }),
        RpcChannel.builder().bearer("t0ken"));
    try (var items = RpcStreams.blocking(Packer.of(channel, whoAmI).call())) {
      assertThat(StreamSupport.stream(items.spliterator(), false).limit(10_000))
          .containsOnly("ann");
      assertThat(observed).isNotDone();
    }
    assertThat(observed.join().code()).isEqualTo(RpcException.CANCELLED);
    cancelled.join();
  }

  @Test
  void aStreamIsObservedWithItsOwnOutcome() {
    assumeTrue(transport.hasStreams());
    List<Integer> codes = new CopyOnWriteArrayList<>();
    ShopClient client =
        connect(
            shop.server().observe(call -> error -> codes.add(error == null ? 0 : error.code())),
            RpcChannel.builder());
    RpcStreams.blocking(client.count(3, -1)).forEach(item -> {});
    assertThatThrownBy(() -> RpcStreams.blocking(client.count(9, 3)).forEach(item -> {}))
        .isInstanceOf(Shop.SoldOut.class);
    assertThat(codes).containsExactly(0, 409);
  }

  @Test
  void aHandlerCallsItsClientAndMayKeepItUntilItCloses() {
    CompletableFuture<RpcChannel> kept = new CompletableFuture<>();
    ServerBuilder builder =
        shop.server()
            .add(
                Signature.named("join").returning(Codecs.BOOLEAN),
                args -> kept.complete(CallContext.current().caller()));
    SimpleShop local = new SimpleShop();
    ShopClient client =
        connect(
            builder,
            transport.isTwoWay()
                ? RpcChannel.builder().add(new ShopDispatcher(local))
                : RpcChannel.builder());
    if (isCarried(() -> client.askBack(1, 2))) {
      assertThat(client.askBack(1, 2)).isEqualTo(3);
      channel.call("join", List.of(), Map.of());
      assertThat(new ShopClient(kept.join()).add(2, 3)).isEqualTo(5);
      assertThat(local.calls).hasValue(2);
      channel.close();
      kept.join().closed().join();
      assertThat(Await.failure(new ShopClient(kept.join())::ping).code())
          .isEqualTo(RpcException.UNAVAILABLE);
    }
  }
}
