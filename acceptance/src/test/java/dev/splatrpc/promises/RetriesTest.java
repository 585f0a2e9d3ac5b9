package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.Protocol;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcFunction;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** "Connections and retries", in docs/operating.md, and {@code retries} in docs/limits.md. */
class RetriesTest extends Fixture {
  private static final Signature<String> AGAIN =
      Signature.named("again").idempotent().returning(Codecs.STRING);
  private static final Signature<String> ONCE = Signature.named("once").returning(Codecs.STRING);

  private final AtomicInteger tries = new AtomicInteger();

  /** Connects to servers that each lose their connections as soon as a call arrives. */
  private void connectToFlaky(Transport transport, int servers, ChannelBuilder builder)
      throws IOException {
    String[] uris = new String[servers];
    for (int i = 0; i < servers; i++) {
      CompletableFuture<Tap> own = new CompletableFuture<>();
      RpcFunction cut =
          args -> {
            tries.incrementAndGet();
            own.join().cut();
            return "lost";
          };
      own.complete(
          resources.add(
              new Tap(resources.start(RpcServer.builder().add(AGAIN, cut).add(ONCE, cut)).port())));
      uris[i] = transport.uri(own.join().port());
    }
    channel = resources.add(builder.connect(uris));
  }

  private void assertTried(Signature<String> method, int times) {
    RpcException error = Await.failure(Packer.of(channel, method).callAsync());
    assertThat(error.code()).isEqualTo(RpcException.UNAVAILABLE);
    assertThat(error.delivery()).isEqualTo(RpcException.Delivery.OUTCOME_UNKNOWN);
    assertThat(tries).hasValue(times);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP", "XML_RPC"})
  void anIdempotentCallIsTriedFourMoreTimes(Transport transport) throws IOException {
    connectToFlaky(transport, 1, RpcChannel.builder());
    assertTried(AGAIN, 5);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP", "XML_RPC"})
  void anyOtherCallThatWasSentIsNotTriedOnAnotherServer(Transport transport) throws IOException {
    connectToFlaky(transport, 2, RpcChannel.builder());
    assertTried(ONCE, 1);
  }

  @ParameterizedTest(name = "retries({0}) with {1} servers")
  @CsvSource({"0, 1", "1, 1", "1, 3", "3, 1"})
  void theTriesAreTheRetriesAndOneForEachServer(int retries, int servers) throws IOException {
    connectToFlaky(Transport.SPLAT, servers, RpcChannel.builder().retries(retries));
    assertTried(AGAIN, retries + servers);
  }

  @Test
  void noRetriesMeansOneTryHoweverManyServers() throws IOException {
    connectToFlaky(Transport.SPLAT, 2, RpcChannel.builder().retries(0));
    assertTried(AGAIN, 1);
  }

  @Test
  void aLongBackOffEndsTheTries() throws IOException {
    RpcChannel dead =
        resources.add(
            Transport.TCP.connect(FakeServer.freePort(), RpcChannel.builder().retries(1_000)));
    assertThat(Await.failure(new ShopClient(dead)::ping).code())
        .isEqualTo(RpcException.UNAVAILABLE);
  }

  @Test
  void onlyTheIdempotentCallsOfABatchAreTriedAgain() throws IOException {
    FakeServer fake = resources.add(new FakeServer());
    channel = resources.add(Transport.TCP.connect(fake.port(), RpcChannel.builder()));
    RpcBatch batch = channel.newBatch();
    CompletableFuture<String> once = Packer.of(channel.in(batch), ONCE).callAsync();
    Packer.of(channel.in(batch), AGAIN).callAsync();
    batch.send();
    try (Line first = fake.accept()) {
      assertThat(first.read()).contains("once", "again");
    }
    assertThat(Await.failure(once).delivery()).isEqualTo(RpcException.Delivery.OUTCOME_UNKNOWN);
    assertThat(resources.add(fake.accept()).read()).contains("again").doesNotContain("once");
  }

  @Test
  void aCallThatWasSentOnceIsNeverReportedAsNotSent() throws IOException {
    FakeServer fake = resources.add(new FakeServer());
    channel = resources.add(Transport.TCP.connect(fake.port(), RpcChannel.builder().retries(2)));
    CompletableFuture<String> call = Packer.of(channel, AGAIN).callAsync();
    try (Line first = fake.accept()) {
      first.read();
      fake.close();
    }
    assertThat(Await.failure(call).delivery()).isEqualTo(RpcException.Delivery.OUTCOME_UNKNOWN);
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLAT", "WEBSOCKET"})
  void aCallThatWasNotSentIsTriedAgain(Transport transport) throws IOException {
    ShopClient client = connectByTap(transport, serving(), RpcChannel.builder());
    tap.freeze();
    CompletableFuture<Integer> call = client.async().add(1, 2);
    Await.until(() -> tap.accepted.get() == 1);
    tap.cut();
    tap.thaw();
    assertThat(result(call)).isEqualTo(3);
    assertThat(shop.calls).hasValue(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  void aChannelDoesNotConnectBeforeItsFirstCall(Transport transport) throws IOException {
    ShopClient client = connectByTap(transport, serving(), RpcChannel.builder());
    resources.add(new Line(tap.port())).call("ping", "[]");
    assertThat(tap.accepted).hasValue(1);
    client.ping();
    assertThat(tap.accepted).hasValue(2);
  }

  @Test
  void theBackOffNeverPassesASecond() throws IOException {
    ManualClock clock = new ManualClock();
    ShopClient client =
        connectByTap(
            Transport.SPLAT,
            serving().disable(Protocol.SPLAT),
            Internals.withClock(RpcChannel.builder().retries(0), clock));
    for (int i = 1; i <= 15; i++) {
      assertThat(Await.failure(client.async().ping()).delivery())
          .isEqualTo(RpcException.Delivery.NOT_SENT);
      assertThat(tap.accepted).hasValue(i);
      clock.advance(Duration.ofSeconds(1));
    }
  }

  @Test
  @Tag("extended")
  void aHandshakeThatIsNeverAnsweredIsGivenUp() throws IOException {
    List<CompletableFuture<Void>> calls = new ArrayList<>();
    for (String scheme : List.of("splat", "ws", "tcp+tls", "https")) {
      String uri = scheme + "://127.0.0.1:" + resources.add(new FakeServer()).port();
      calls.add(
          new ShopClient(resources.add(RpcChannel.builder().retries(0).connect(uri)))
              .async()
              .ping());
    }
    for (CompletableFuture<Void> call : calls) {
      assertThat(Await.failure(call).code()).isEqualTo(RpcException.UNAVAILABLE);
      assertThat(Await.failure(call).delivery()).isEqualTo(RpcException.Delivery.NOT_SENT);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLAT", "WEBSOCKET"})
  void aNotificationReturnsOnceItIsWrittenAndNoSooner(Transport transport) throws IOException {
    connectByTap(transport, serving(), RpcChannel.builder());
    resources.<AutoCloseable>add(() -> shop.gate("gate").complete(""));
    tap.freeze();
    CompletableFuture<Void> sent = channel.sendNotification("block", List.of("gate"), Map.of());
    Await.until(() -> tap.accepted.get() == 1);
    assertThat(sent).isNotDone();
    tap.thaw();
    result(sent);
    shop.awaitCall("gate");
  }
}
