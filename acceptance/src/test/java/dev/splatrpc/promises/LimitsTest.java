package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The table of limits in docs/limits.md: where each one lies, and whom it spares. */
class LimitsTest extends Fixture {
  private static void assertEdge(Line line, IntFunction<String> request, int most, String refusal)
      throws IOException {
    assertThat(line.ask(request.apply(most))).contains("result").doesNotContain("error");
    assertThat(line.ask(request.apply(most + 1))).contains(refusal).doesNotContain("\"result\"");
    assertThat(line.call("add", "[1,2]").get("result").getAsInt()).isEqualTo(3);
  }

  @Test
  void messageBytesIsExact() throws IOException {
    int envelope = request(1, "repeat", "['',0]").length();
    assertEdge(
        line(serving().limit(Limit.MESSAGE_BYTES, 5_000)),
        size -> request(1, "repeat", "['" + "x".repeat(size - envelope) + "',0]"),
        5_000,
        "MESSAGE_BYTES");
  }

  @Test
  void messageBytesCountsAfterDecompression() {
    ShopClient client =
        connect(
            Transport.HTTP,
            serving().limit(Limit.MESSAGE_BYTES, 20_000),
            RpcChannel.builder().gzip(true));
    assertThat(Await.failure(() -> client.repeat("x".repeat(30_000), 0)).code())
        .isEqualTo(RpcException.LIMIT_EXCEEDED);
  }

  @Test
  void depthCountsTheEnvelope() throws IOException {
    assertEdge(
        line(serving()),
        depth -> request(1, "any", "[".repeat(depth - 1) + "]".repeat(depth - 1)),
        128,
        "DEPTH");
  }

  @Test
  void batchCallsIsExact() throws IOException {
    assertEdge(
        line(serving()),
        calls ->
            IntStream.range(0, calls)
                .mapToObj(i -> request(i, "ping", "[]"))
                .collect(Collectors.joining(",", "[", "]")),
        1_000,
        "BATCH_CALLS");
  }

  @ParameterizedTest
  @ValueSource(ints = {1_000, 1_023})
  void numberLengthIsExact(int most) throws IOException {
    assertEdge(
        line(serving().limit(Limit.NUMBER_LENGTH, most).limit(Limit.NUMBER_EXPONENT, 5_000)),
        length -> request(1, "any", "[" + "7".repeat(length) + "]"),
        most,
        "NUMBER_LENGTH");
  }

  @Test
  void numberLengthCannotPassWhatGsonReads() {
    assertThatThrownBy(() -> RpcServer.builder().limit(Limit.NUMBER_LENGTH, 1_024))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e", "1e-"})
  void numberExponentIsExact(String start) throws IOException {
    Signature<Integer> sign =
        Signature.named("sign").param("n", Codecs.BIG_DECIMAL).returning(Codecs.INT);
    assertEdge(
        line(serving().add(sign, args -> 1)),
        power -> request(1, "sign", "[" + start + power + "]"),
        1_000,
        "NUMBER_EXPONENT");
  }

  @Test
  void anEnvelopeHasAtMost64Members() throws IOException {
    assertEdge(
        line(serving()),
        members ->
            IntStream.range(3, members)
                .mapToObj(i -> ",'m" + i + "':0")
                .collect(Collectors.joining("", "{'jsonrpc':'2.0','id':1,'method':'ping'", "}")),
        64,
        "-32600");
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "IN_PROCESS"})
  void aServerCountsCallsInFlightForEachConnection(Transport transport) {
    ShopClient client =
        connect(transport, serving().limit(Limit.CALLS_IN_FLIGHT, 2), RpcChannel.builder());
    CompletableFuture<String> first = client.later("first");
    CompletableFuture<String> second = client.later("second");
    assertOverloaded(Await.failure(client::ping), Limit.CALLS_IN_FLIGHT);
    assertThat(
            new ShopClient(resources.add(transport.connect(server, RpcChannel.builder())))
                .add(1, 2))
        .isEqualTo(3);
    shop.gate("first").complete("done");
    assertThat(result(first)).isEqualTo("done");
    IntStream.range(0, 50).forEach(i -> assertThat(client.add(i, 1)).isEqualTo(i + 1));
    client.later("third");
    second.cancel(true);
    assertThat(client.add(1, 2)).isEqualTo(3);
  }

  @Test
  void aBatchDoesNotGetRoundCallsInFlight() throws IOException {
    Line line = line(serving().limit(Limit.CALLS_IN_FLIGHT, 2));
    line.send(
        "["
            + request(1, "later", "['a']")
            + ","
            + request(2, "later", "['b']")
            + ","
            + request(3, "add", "[1,2]")
            + "]");
    line.call("$/ping", "[]");
    shop.gate("a").complete("done");
    shop.gate("b").complete("done");
    assertThat(line.read()).contains("done", "Limit.CALLS_IN_FLIGHT");
    assertThat(shop.calls).hasValue(0);
  }

  @Test
  void callsQueueForAWorkerUntilTheQueueIsFull() {
    ShopClient client =
        connect(
            Transport.SPLAT,
            serving().limit(Limit.WORKER_THREADS, 2).limit(Limit.QUEUED_CALLS, 3),
            RpcChannel.builder());
    for (String gate : List.of("a", "b")) {
      client.async().block(gate);
      shop.awaitCall(gate);
    }
    List<CompletableFuture<Integer>> queued =
        IntStream.range(0, 3).mapToObj(i -> client.async().add(i, 0)).toList();
    assertOverloaded(Await.failure(client::ping), Limit.QUEUED_CALLS);
    assertThat(shop.calls).hasValue(0);
    shop.gate("a").complete("");
    assertThat(queued).map(Fixture::result).containsExactly(0, 1, 2);
  }

  @Test
  void theLastEighthOfQueuedBytesIsKeptForLightConnections() {
    ShopClient heavy =
        connect(
            Transport.SPLAT, serving().limit(Limit.QUEUED_BYTES, 400_000), RpcChannel.builder());
    String gate = "x".repeat(10_000);
    List<CompletableFuture<String>> calls =
        IntStream.range(0, 50).mapToObj(i -> heavy.later(gate)).toList();
    assertOverloaded(Await.failure(calls.get(49)), Limit.QUEUED_BYTES);
    assertOverloaded(Await.failure(heavy::ping), Limit.QUEUED_BYTES);
    for (Transport transport : Transport.values()) {
      assertThat(
              new ShopClient(resources.add(transport.connect(server, RpcChannel.builder())))
                  .add(1, 2))
          .isEqualTo(3);
    }
  }

  @Tag("extended")
  @ParameterizedTest
  @EnumSource(names = {"TCP", "CONTENT_LENGTH", "SPLAT", "WEBSOCKET", "HTTP", "XML_RPC"})
  void aConnectionPastTheLimitIsRefusedAndClosedUntilAnotherLeaves(Transport transport)
      throws IOException {
    ShopClient client =
        connectByTap(
            transport, serving().limit(Limit.CONNECTIONS, 1), RpcChannel.builder().retries(0));
    Line holder = line();
    holder.call("ping", "[]");
    assertOverloaded(Await.failure(client::ping), Limit.CONNECTIONS);
    Await.until(() -> tap.ended.get() > 0);
    assertThat(holder.call("ping", "[]").has("result")).isTrue();
    holder.close();
    Await.until(() -> catchThrowable(client::ping) == null);
  }

  @ParameterizedTest
  @EnumSource(names = {"HTTP", "XML_RPC"})
  void callsPastTheHttpPoolWait(Transport transport) throws IOException {
    ShopClient client =
        connectByTap(transport, serving(), RpcChannel.builder().limit(Limit.HTTP_POOL, 2));
    client.later("a");
    client.later("b");
    shop.awaitCall("a");
    shop.awaitCall("b");
    List<CompletableFuture<Integer>> waiting =
        IntStream.range(0, 20).mapToObj(i -> client.async().add(i, 0)).toList();
    line().call("ping", "[]");
    assertThat(shop.calls).hasValue(0);
    shop.gate("a").complete("");
    assertThat(waiting).map(Fixture::result).isEqualTo(IntStream.range(0, 20).boxed().toList());
    assertThat(tap.accepted).hasValue(2);
  }

  @Test
  void aCancelledCallGivesItsPlaceInThePoolToOneThatWaits() {
    ShopClient client =
        connect(Transport.HTTP, serving(), RpcChannel.builder().limit(Limit.HTTP_POOL, 1));
    CompletableFuture<String> holder = client.later("gate");
    shop.awaitCall("gate");
    CompletableFuture<Integer> waiting = client.async().add(1, 2);
    holder.cancel(true);
    assertThat(result(waiting)).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eitherEndLimitsOpenStreamsOfBothKinds(boolean onServer) {
    ShopClient client =
        connect(
            Transport.SPLAT,
            serving().limit(Limit.OPEN_STREAMS, onServer ? 1 : 2),
            RpcChannel.builder().limit(Limit.OPEN_STREAMS, onServer ? 2 : 1));
    Sink<String> open = Sink.of(watch());
    // More refusals than the other end has room for, so that one that is left open there shows.
    for (int i = 0; i < 3; i++) {
      RpcException result = Await.failure(() -> client.count(1, -1));
      assertOverloaded(result, Limit.OPEN_STREAMS);
      assertOverloaded(
          Await.failure(() -> client.total(RpcStreams.publisher(List.of(1)))), Limit.OPEN_STREAMS);
    }
    source.emit("still open");
    source.complete();
    assertThat(open.all()).containsExactly("still open");
    assertThat(client.total(RpcStreams.publisher(List.of(1, 2)))).isEqualTo(3);
    assertThat(Sink.of(client.count(2, -1)).all()).containsExactly(0, 1);
  }
}
