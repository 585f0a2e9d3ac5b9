package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.Invocation;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How long a stream argument lasts, in docs/streams.md. */
class StreamArgumentsTest extends Fixture {
  private static final Signature<Flow.Publisher<String>> TALK =
      Signature.named("talk")
          .param("items", Codecs.stream(Codecs.STRING))
          .returning(Codecs.stream(Codecs.STRING));

  private final Source argument = new Source();

  @ParameterizedTest
  @ValueSource(strings = {"answer", "error", "cancel", "deadline", "cut", "close"})
  void itEndsAtBothEndsHoweverItsCallDoes(String how) throws IOException {
    ManualClock clock = new ManualClock();
    connectByTap(
        Transport.SPLAT,
        serving(),
        Internals.withClock(RpcChannel.builder().timeout(Duration.ofSeconds(30)), clock));
    CompletableFuture<String> call = upload(argument);
    Sink<String> received = Sink.of(result(uploaded));
    argument.emit("one");
    received.awaitItems(1);
    switch (how) {
      case "answer" -> shop.gate("upload").complete("");
      case "error" -> shop.gate("upload").completeExceptionally(new RpcException(1, "no"));
      case "cancel" -> call.cancel(true);
      case "deadline" -> clock.advance(Duration.ofSeconds(30));
      case "cut" -> tap.cut();
      default -> channel.close();
    }
    argument.awaitCancel();
    assertThat(Await.failure(received.end).code())
        .as("a stream that was cut short does not look complete")
        .isIn(RpcException.CANCELLED, RpcException.UNAVAILABLE, RpcException.INVALID_PARAMS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"complete", "error", "cancel"})
  void itLastsAsLongAsTheStreamThatItsCallReturned(String how) {
    connect(
        Transport.SPLAT,
        serving()
            .add(
                TALK,
                args -> {
                  uploaded.complete(args.get("items"));
                  return source;
                }),
        RpcChannel.builder());
    Sink<String> answers = Sink.of(Packer.of(channel, TALK).put(argument).call());
    Sink<String> received = Sink.of(result(uploaded));
    argument.emit("after the answer");
    received.awaitItems(1);
    switch (how) {
      case "complete" -> source.complete();
      case "error" -> source.awaitDemand().onError(new RpcException(1, "no"));
      default -> answers.subscription.cancel();
    }
    argument.awaitCancel();
    assertThat(received.end).failsWithin(TIMEOUT);
  }

  @Test
  void anArgumentMayBeReturnedAsItIs() {
    connect(Transport.TCP, serving().add(TALK, args -> args.get("items")), RpcChannel.builder());
    List<String> words = IntStream.range(0, 5_000).mapToObj(Integer::toString).toList();
    assertThat(Sink.of(Packer.of(channel, TALK).put(RpcStreams.publisher(words)).call()).all())
        .isEqualTo(words);
  }

  @Test
  void oneThatIsNeverReadIsFreedAtBothEnds() {
    connect(
        Transport.SPLAT,
        serving().limit(Limit.OPEN_STREAMS, 1),
        RpcChannel.builder().limit(Limit.OPEN_STREAMS, 1));
    shop.gate("upload").complete("unread");
    Signature<String> unknown =
        Signature.named("unknown")
            .param("items", Codecs.stream(Codecs.STRING))
            .returning(Codecs.STRING);
    for (int i = 0; i < 20; i++) {
      assertThat(result(upload(new Source()))).isEqualTo("unread");
      assertThat(Await.failure(Packer.of(channel, unknown).put(new Source()).callAsync()).code())
          .isEqualTo(RpcException.METHOD_NOT_FOUND);
    }
    assertThat(Sink.of(result(uploaded)).end).failsWithin(TIMEOUT);
  }

  @Test
  void itsErrorArrivesAfterItsItems() {
    connect(Transport.WEBSOCKET);
    upload(argument);
    Sink<String> received = Sink.of(result(uploaded));
    argument.emit("one");
    argument.awaitDemand().onError(new RpcException(42, "no more"));
    assertThat(Await.failure(received.end).code()).isEqualTo(42);
    assertThat(received.items).containsExactly("one");
  }

  @ParameterizedTest
  @EnumSource(names = {"HTTP", "XML_RPC"})
  void aOneWayTransportSaysThatItCannotCarryOne(Transport transport) {
    connect(transport);
    assertThat(Await.failure(upload(argument))).hasMessageContaining("two-way transport");
    assertThat(uploaded).isNotDone();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theDefaultTimeoutRunsFromTheLastItemThatTheServerTook(boolean intercepted) {
    ManualClock clock = new ManualClock();
    ChannelBuilder builder = Internals.withClock(RpcChannel.builder(), clock);
    connect(
        Transport.SPLAT,
        Internals.withClock(serving(), clock),
        intercepted ? builder.intercept(Invocation::proceed) : builder);
    // The items cross in one batch, so the caller hears nothing while the server works through it.
    CompletableFuture<String> call = upload(RpcStreams.publisher(Collections.nCopies(100, "item")));
    Sink<String> received = Sink.of(result(uploaded), 1);
    for (int taken = 1; taken <= 10; taken++) {
      received.awaitItems(taken);
      clock.advance(Duration.ofSeconds(20));
      received.subscription.request(1);
    }
    received.awaitItems(11);
    assertThat(call).isNotDone();
    clock.advance(Duration.ofSeconds(31));
    assertThat(Await.failure(call).code()).isEqualTo(RpcException.DEADLINE_EXCEEDED);
  }

  @Test
  void aTimeoutThatTheServerHasSetCoversTheWholeUpload() {
    ManualClock clock = new ManualClock();
    connect(
        Transport.SPLAT,
        Internals.withClock(serving().timeout(Duration.ofSeconds(30)), clock),
        RpcChannel.builder());
    CompletableFuture<String> call = upload(argument);
    Sink<String> received = Sink.of(result(uploaded));
    for (int sent = 1; sent <= 2; sent++) {
      argument.emit("item");
      received.awaitItems(sent);
      clock.advance(Duration.ofSeconds(20));
    }
    assertThat(Await.failure(call).code()).isEqualTo(RpcException.DEADLINE_EXCEEDED);
  }
}
