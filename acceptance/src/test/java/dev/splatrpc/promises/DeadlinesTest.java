package dev.splatrpc.promises;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** "Deadlines", in docs/operating.md. */
class DeadlinesTest extends Fixture {
  private final ManualClock clock = new ManualClock();

  private ChannelBuilder stopped() {
    return Internals.withClock(RpcChannel.builder(), clock);
  }

  @Test
  void theDefaultIsNotSentEvenOnwardsButASetOneIs() throws IOException {
    FakeServer fake = resources.add(new FakeServer());
    RpcChannel onwards = resources.add(Transport.TCP.connect(fake.port(), stopped()));
    ShopClient client =
        connect(
            Transport.TCP,
            Internals.withClock(RpcServer.builder().fallback(onwards::callAsync), clock),
            stopped());
    client.async().ping();
    Line far = resources.add(fake.accept());
    assertThat(far.read()).contains("ping").doesNotContain("splat-timeout-ms");
    client.withTimeout(Duration.ofSeconds(30)).async().ping();
    assertThat(far.read()).contains("ping");
    assertThat(far.read()).contains("rpc.health", ":30000}");
  }

  @ParameterizedTest
  @CsvSource({"10, 60, 10", "60, 10, 10"})
  void aNestedCallHasTheEarlierOfTwoDeadlines(int outer, int inner, String expected) {
    connect(Transport.SPLAT, Internals.withClock(serving(), clock), stopped());
    RpcChannel onwards = channel.withTimeout(Duration.ofSeconds(inner));
    ShopClient client =
        connect(
            Transport.HTTP,
            Internals.withClock(RpcServer.builder().fallback(onwards::call), clock),
            stopped());
    assertThat(client.withTimeout(Duration.ofSeconds(outer)).context())
        .containsEntry("seconds", expected);
  }

  @ParameterizedTest
  @EnumSource
  void theServersCapEndsACallThatAskedForEver(Transport transport) {
    ShopClient client =
        connect(
            transport,
            Internals.withClock(serving().timeout(Duration.ofSeconds(5)), clock),
            RpcChannel.builder());
    CompletableFuture<String> call =
        client.withTimeout(Duration.ofSeconds(Long.MAX_VALUE)).later("gate");
    shop.awaitCall("gate");
    clock.advance(Duration.ofSeconds(5));
    assertThat(Await.failure(call).code()).isEqualTo(RpcException.DEADLINE_EXCEEDED);
    Await.until(shop.gate("gate")::isCancelled);
  }

  @ParameterizedTest
  @ValueSource(strings = {"9223372036854775807", "99999999999999999999999", "-1", "soon", ""})
  void noTimeoutOnTheWireEscapesTheServersCap(String asked) throws IOException {
    Line line = line(Internals.withClock(serving().timeout(Duration.ofSeconds(5)), clock));
    JsonObject answer =
        parse(
            line.ask(
                "{'jsonrpc':'2.0','id':1,'method':'context','meta':{'splat-timeout-ms':'"
                    + asked
                    + "'}}"));
    assertThat(
            answer.has("error") || answer.getAsJsonObject("result").get("seconds").getAsInt() <= 5)
        .as("%s", answer)
        .isTrue();
  }

  @Test
  void aBatchLeavesAPipeInOneWriteWithItsDeadlines() throws IOException {
    CompletableFuture<String> firstWrite = new CompletableFuture<>();
    OutputStream out =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] bytes, int offset, int length) {
            firstWrite.complete(new String(bytes, offset, length, UTF_8));
          }
        };
    try (PipedOutputStream silence = new PipedOutputStream();
        RpcChannel piped =
            RpcChannel.builder()
                .timeout(Duration.ofSeconds(10))
                .over(new PipedInputStream(silence), out)) {
      RpcBatch batch = piped.newBatch();
      new ShopClient(piped).async(batch).context();
      batch.send();
      assertThat(result(firstWrite)).contains("context", "timeouts");
    }
  }

  @ParameterizedTest
  @EnumSource
  void theDeadlinesOfABatchStartAtItsSend(Transport transport) {
    ShopClient client =
        connect(
            transport,
            Internals.withClock(serving(), clock),
            stopped().timeout(Duration.ofSeconds(10)));
    RpcBatch batch = channel.newBatch();
    CompletableFuture<Map<String, String>> context = client.async(batch).context();
    clock.advance(Duration.ofSeconds(60));
    batch.send();
    assertThat(result(context)).containsEntry("seconds", "10");
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  void aCallThatExpiresInABatchLeavesTheOthersTheirTime(Transport transport) {
    ShopClient client = connect(transport, Internals.withClock(serving(), clock), stopped());
    RpcBatch batch = channel.newBatch();
    CompletableFuture<String> hasty =
        client.withTimeout(Duration.ofSeconds(1)).async(batch).block("hasty");
    CompletableFuture<String> patient =
        client.withTimeout(Duration.ofSeconds(9)).async(batch).block("patient");
    batch.send();
    shop.awaitCall("hasty");
    shop.awaitCall("patient");
    clock.advance(Duration.ofSeconds(1));
    assertThat(Await.failure(hasty).code()).isEqualTo(RpcException.DEADLINE_EXCEEDED);
    Await.until(shop.gate("hasty")::isCancelled);
    shop.gate("patient").complete("done");
    assertThat(result(patient)).isEqualTo("done");
  }

  @Test
  void aRetryIsToldOnlyTheTimeThatIsLeft() throws IOException {
    FakeServer fake = resources.add(new FakeServer());
    new ShopClient(
            resources.add(
                Transport.TCP.connect(
                    fake.port(), stopped().timeout(Duration.ofSeconds(10)).sendDeadlines(true))))
        .async()
        .appended();
    try (Line first = fake.accept()) {
      assertThat(first.read()).contains(Line.json("'10000'"));
      clock.advance(Duration.ofSeconds(4));
    }
    assertThat(resources.add(fake.accept()).read()).contains(Line.json("'6000'"));
  }

  @Test
  void theDeadlineCoversTheWaitForAPooledConnection() {
    ShopClient client = connect(Transport.HTTP, serving(), stopped().limit(Limit.HTTP_POOL, 1));
    CompletableFuture<String> holder = client.later("gate");
    shop.awaitCall("gate");
    CompletableFuture<Integer> waiting =
        client.withTimeout(Duration.ofSeconds(1)).async().add(1, 2);
    clock.advance(Duration.ofSeconds(1));
    RpcException error = Await.failure(waiting);
    assertThat(error.code()).isEqualTo(RpcException.DEADLINE_EXCEEDED);
    assertThat(error.delivery()).isEqualTo(RpcException.Delivery.NOT_SENT);
    shop.gate("gate").complete("done");
    assertThat(result(holder)).isEqualTo("done");
    client.ping();
    assertThat(shop.calls).hasValue(0);
  }

  @Test
  void theRestOfAnExpiredMulticallIsNotStarted() {
    ShopClient client =
        connect(
            Transport.XML_RPC,
            Internals.withClock(serving(), clock),
            RpcChannel.builder().timeout(TIMEOUT));
    RpcBatch batch = channel.newBatch();
    client.async(batch).block("gate");
    CompletableFuture<Integer> second = client.async(batch).add(1, 2);
    batch.send();
    shop.awaitCall("gate");
    clock.advance(TIMEOUT);
    assertThat(Await.failure(second).code()).isEqualTo(RpcException.DEADLINE_EXCEEDED);
    assertThat(shop.calls).hasValue(0);
  }
}
