package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import dev.splatrpc.Authenticator;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** "Pings, cancels, stream pulls and health checks are not calls", in docs/limits.md. */
class ControlTrafficTest extends Fixture {
  private static final String MEGABYTE = "x".repeat(1_000_000);

  @ParameterizedTest
  @CsvSource({"CALLS_IN_FLIGHT, 1, 200", "QUEUED_CALLS, 0, 200", "QUEUED_BYTES, 1, 503"})
  void aFullServerStillTakesThem(Limit limit, int value, String health) throws IOException {
    Line line = line(serving().limit(Limit.WORKER_THREADS, 1).limit(limit, value));
    JsonElement token = line.call("count", "[1]").getAsJsonObject("result").get("token");
    // The call before may hold its room for a moment after its answer.
    Await.until(
        () -> {
          line.send(request(7, "block", "['gate']"));
          Await.until(() -> shop.reached("gate") || line.socket.getInputStream().available() > 0);
          return shop.reached("gate") || !line.read().contains("-32050");
        });
    assertThat(line.call("add", "[1,2]").toString()).contains("-32050", "Limit." + limit);
    assertThat(line.call("$/ping", "[]").has("result")).isTrue();
    assertThat(line.call("rpc.health", "[]").has("result")).isTrue();
    assertThat(line().ask("GET /health HTTP/1.1\r\nHost: localhost\r\n\r")).contains(health);
    assertThat(line.call("$/enumerator/next", "[" + token + "]").toString()).contains("[0]");
    line.send(notification("$/enumerator/abort", "[" + token + "]"));
    assertThat(line.ask(notification("$/cancelRequest", "{'id':7}"))).contains("-32800");
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "IN_PROCESS"})
  void aFullChannelStillPullsAndCancels(Transport transport) {
    ShopClient client =
        connect(transport, serving(), RpcChannel.builder().limit(Limit.CALLS_IN_FLIGHT, 1));
    Flow.Publisher<Integer> numbers = client.count(100, -1);
    CompletableFuture<String> call = client.later("gate");
    shop.awaitCall("gate");
    assertOverloaded(Await.failure(client::ping), Limit.CALLS_IN_FLIGHT);
    assertThat(Sink.of(numbers).all()).hasSize(100);
    call.cancel(true);
    Await.until(shop.gate("gate")::isCancelled);
  }

  @Test
  void aFullChannelStillChecksHealth() {
    connect(Transport.SPLAT, serving(), RpcChannel.builder().limit(Limit.CALLS_IN_FLIGHT, 1))
        .later("gate");
    shop.awaitCall("gate");
    assertThat(channel.call("rpc.health", List.of(), Map.of()))
        .isEqualTo(Map.of("status", "serving"));
  }

  @Test
  void theyDoNotWaitBehindANotification() throws IOException {
    Line line = line(serving());
    line.send(notification("block", "['gate']"));
    shop.awaitCall("gate");
    line.send(request(7, "add", "[1,2]"));
    assertThat(line.call("$/ping", "[]").get("id").getAsInt()).isEqualTo(1);
    assertThat(line.call("rpc.health", "[]").toString()).contains("serving");
    assertThat(line.ask(notification("$/cancelRequest", "{'id':7}"))).contains("-32800");
    shop.gate("gate").complete("");
    line.call("ping", "[]");
    assertThat(shop.calls).hasValue(0);
  }

  @Test
  void aCancelAndAPullLeaveAFullOutboxFirst() throws IOException {
    FakeServer fake = resources.add(new FakeServer());
    channel =
        resources.add(
            Transport.TCP.connect(
                fake.port(), RpcChannel.builder().limit(Limit.OUTBOUND_BYTES, 8 << 20)));
    ShopClient client = new ShopClient(channel);
    CompletableFuture<Flow.Publisher<String>> stream = Packer.of(channel, WATCH).callAsync();
    CompletableFuture<String> call = client.later("gate");
    Line line = resources.add(fake.accept());
    line.send("{'id':" + parse(line.read()).get("id") + ",'result':{'token':1}}");
    line.read();
    List<CompletableFuture<String>> large = new ArrayList<>();
    Await.until(
        () ->
            large.add(client.async().repeat(MEGABYTE, 0))
                && large.stream().anyMatch(CompletableFuture::isDone));
    Sink.of(result(stream));
    call.cancel(true);
    long queued = large.stream().filter(each -> !each.isDone()).count();
    List<String> controls = new ArrayList<>();
    for (int seen = 0; seen < queued && controls.size() < 2; ) {
      String frame = line.read();
      if (frame.length() > MEGABYTE.length()) {
        seen++;
      } else {
        controls.add(parse(frame).get("method").getAsString());
      }
    }
    assertThat(controls).containsExactlyInAnyOrder("$/cancelRequest", "$/enumerator/next");
  }

  @Test
  void aPeerThatReadsNothingCanStillCancelButItsCallsWait() throws IOException {
    Line line = line(serving().limit(Limit.OUTBOUND_BYTES, 4 << 20));
    line.send(request(7, "later", "['gate']"));
    shop.awaitCall("gate");
    line.send(request(8, "repeat", "['x',12000000]"));
    Await.until(() -> line.socket.getInputStream().available() > 0);
    line.send(request(9, "add", "[1,2]"));
    line.send(notification("$/cancelRequest", "{'id':7}"));
    Await.until(shop.gate("gate")::isCancelled);
    assertThat(line().call("sum", "[1,2]").get("result").getAsInt()).isEqualTo(3);
    assertThat(shop.calls).hasValue(0);
    assertThat(line.read()).hasSizeGreaterThan(12_000_000);
    assertThat(line.read() + line.read()).contains("-32800", Line.json("'id':9,'result':3"));
  }

  @Test
  void healthNeedsNoCredentials() throws IOException {
    Line line = line(serving().authenticator(Authenticator.sharedSecret("shh")));
    assertThat(line.call("ping", "[]").toString()).contains("-32052");
    assertThat(line().ask("GET /health HTTP/1.1\r\nHost: localhost\r\n\r")).contains("200");
    for (Transport transport : Transport.values()) {
      RpcChannel stranger =
          resources.add(transport.connect(server, RpcChannel.builder().sharedSecret("wrong")));
      assertThat(stranger.call("rpc.health", List.of(), Map.of()))
          .as("%s", transport)
          .isEqualTo(Map.of("status", "serving"));
    }
  }
}
