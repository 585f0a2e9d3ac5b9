package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Our client, against servers that are answered by hand. */
class ForeignServerTest {
  interface Foreign {
    record Position(int line) {}

    @RpcMethod(params = ParamsForm.ARRAY)
    void array(int a, Optional<String> b, String... rest);

    @RpcMethod(params = ParamsForm.WHOLE)
    int whole(Position position);
  }

  @RegisterExtension final Resources resources = new Resources();
  private FakeServer server;

  private RpcChannel connect(Transport transport, ChannelBuilder builder) throws IOException {
    server = resources.add(new FakeServer());
    return resources.add(transport.connect(server.port(), builder));
  }

  private ShopClient shop(Transport transport) throws IOException {
    return new ShopClient(connect(transport, RpcChannel.builder()));
  }

  @Test
  void sendsTheDeclaredFormsAndAcceptsLooseReplies() throws IOException {
    var client =
        new ForeignServerTest_ForeignClient(connect(Transport.TCP, RpcChannel.builder())).async();
    CompletableFuture<Void> array = client.array(1, Optional.empty(), "x");
    CompletableFuture<Integer> whole = client.whole(new Foreign.Position(3));
    Line line = resources.add(server.accept());
    assertThat(line.read())
        .isEqualTo(Line.json("{'jsonrpc':'2.0','id':1,'method':'array','params':[1,null,'x']}"));
    assertThat(line.read())
        .isEqualTo(Line.json("{'jsonrpc':'2.0','id':2,'method':'whole','params':{'line':3}}"));
    line.send("{'id':'2','result':5,'error':null}{'result':{},'id':1}");
    assertThat(whole.join()).isEqualTo(5);
    assertThat(array.join()).isNull();
    RpcServer ours =
        resources.start(
            RpcServer.builder()
                .add(
                    new ForeignServerTest_ForeignDispatcher(
                        new Foreign() {
                          @Override
                          public void array(int a, Optional<String> b, String... rest) {}

                          @Override
                          public int whole(Position position) {
                            return position.line();
                          }
                        })));
    for (Transport transport : Transport.values()) {
      assertThat(
              new ForeignServerTest_ForeignClient(
                      resources.add(transport.connect(ours, RpcChannel.builder())))
                  .whole(new Foreign.Position(9)))
          .isEqualTo(9);
    }
  }

  @Test
  void anErrorWithANullIdReachesTheCallThatIsLeft() throws IOException {
    ShopClient client = shop(Transport.TCP);
    List<CompletableFuture<Integer>> calls =
        List.of(client.async().add(1, 1), client.async().add(2, 2));
    Line line = resources.add(server.accept());
    line.read();
    line.read();
    line.send("{'id':null,'error':{'code':-32700,'message':'garbled'}}{'id':2,'result':4}");
    assertThat(Await.failure(calls.get(0))).hasMessage("garbled");
    assertThat(calls.get(1).join()).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      400 | {'id':1,'error':{'code':5,'message':'remote'}}    | remote
      404 | {'id':null,'error':{'code':5,'message':'remote'}} | remote
      500 | {'id':1,'error':{'code':5,'message':'remote'}}    | remote
      502 | <html>Bad gateway</html>                          | HTTP 502
      """)
  void anHttpErrorGivesTheRemoteErrorOrTheStatus(int status, String body, String message)
      throws IOException {
    CompletableFuture<Void> call = shop(Transport.HTTP).async().ping();
    respond(resources.add(server.accept()), status, body);
    assertThat(Await.failure(call)).hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {"204,``", "200,``", "200,null", "200,''"})
  void anyEmptyReplyToANotificationIsAccepted(int status, String body) throws IOException {
    ShopClient client = shop(Transport.HTTP);
    client.async().append(1);
    CompletableFuture<Integer> next = client.async().add(1, 2);
    Line line = resources.add(server.accept());
    respond(line, status, body);
    respond(line, 200, "{'id':2,'result':3}");
    assertThat(next.join()).isEqualTo(3);
  }

  private static void respond(Line line, int status, String body) throws IOException {
    while (!line.read().isEmpty()) {}
    line.socket
        .getOutputStream()
        .write(
            Line.json(
                    "HTTP/1.1 "
                        + status
                        + " X\r\nContent-Length: "
                        + body.length()
                        + "\r\n\r\n"
                        + body)
                .getBytes(UTF_8));
  }

  @Test
  void onlyAnIdempotentCallIsReplayed() throws IOException {
    ShopClient client = shop(Transport.TCP);
    CompletableFuture<Integer> once = client.async().add(1, 2);
    CompletableFuture<List<Integer>> again = client.async().appended();
    try (Line line = server.accept()) {
      line.read();
      line.read();
    }
    assertThat(Await.failure(once).delivery()).isEqualTo(RpcException.Delivery.OUTCOME_UNKNOWN);
    Line line = resources.add(server.accept());
    assertThat(line.read()).contains("appended");
    line.send("{'id':2,'result':[1]}");
    assertThat(again.join()).containsExactly(1);
  }

  @Test
  void callsThatRaceACloseAllEnd() throws IOException {
    ShopClient client = shop(Transport.TCP);
    List<CompletableFuture<Void>> calls = new ArrayList<>(List.of(client.async().ping()));
    Line line = server.accept();
    line.read();
    server.close();
    CompletableFuture.runAsync(() -> assertDoesNotThrow(line::close));
    IntStream.range(0, 2000).forEach(i -> calls.add(client.async().ping()));
    calls.forEach(
        call -> assertThat(Await.failure(call).code()).isEqualTo(RpcException.UNAVAILABLE));
  }

  @Test
  void theDeadlineCoversConnecting() throws IOException {
    ManualClock clock = new ManualClock();
    CompletableFuture<Void> call =
        new ShopClient(connect(Transport.SPLAT, Internals.withClock(RpcChannel.builder(), clock)))
            .async()
            .ping();
    resources.add(server.accept());
    clock.advance(Duration.ofSeconds(30));
    assertThat(Await.failure(call)).hasMessage("No answer to 'ping' within 30000 ms (not sent)");
  }

  @Test
  void keepAliveFindsADeadPeer() throws IOException {
    CompletableFuture<Void> call =
        new ShopClient(
                connect(Transport.TCP, RpcChannel.builder().keepAlive(Duration.ofMillis(100))))
            .async()
            .ping();
    resources.add(server.accept());
    assertThat(Await.failure(call)).hasMessageContaining("keep-alive");
  }

  @Test
  void aSenderIsToldWhenThePeerStopsReading() throws IOException {
    ShopClient client =
        new ShopClient(
            connect(Transport.TCP, RpcChannel.builder().limit(Limit.OUTBOUND_BYTES, 1 << 20)));
    CompletableFuture<String> call = client.async().repeat("", 1);
    resources.add(server.accept());
    for (int sent = 0; sent < 300 && !call.isDone(); sent++) {
      call = client.async().repeat("x".repeat(100_000), 1);
      call.copy().handle((text, error) -> true).completeOnTimeout(false, 20, MILLISECONDS).join();
    }
    assertThat(Await.failure(call)).hasMessageContaining("Limit.OUTBOUND_BYTES");
  }

  @Test
  void aCallThatLeavesAQueuedBatchMayStillRun() throws IOException {
    ManualClock clock = new ManualClock();
    RpcChannel channel = connect(Transport.SPLAT, Internals.withClock(RpcChannel.builder(), clock));
    RpcBatch batch = channel.newBatch();
    CompletableFuture<Void> hasty =
        new ShopClient(channel).withTimeout(Duration.ofSeconds(1)).async(batch).ping();
    new ShopClient(channel).async(batch).ping();
    batch.send();
    clock.advance(Duration.ofSeconds(1));
    assertThat(Await.failure(hasty).delivery()).isEqualTo(RpcException.Delivery.OUTCOME_UNKNOWN);
  }
}
