package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** "On the wire", in docs/streams.md. */
class StreamWireTest extends Fixture {
  @Test
  void aBatchHasAtMost4096Items() throws IOException {
    Line line = line(serving());
    JsonElement token = line.call("count", "[1000000]").getAsJsonObject("result").get("token");
    int taken = 0;
    for (int i = 0; i < 3; i++) {
      JsonArray values =
          line.call("$/enumerator/next", "[" + token + "]")
              .getAsJsonObject("result")
              .getAsJsonArray("values");
      assertThat(values.size()).isBetween(1, 4_096);
      taken += values.size();
      int full = taken + 4_096;
      Await.until(() -> shop.produced.get() >= full);
      line.call("ping", "[]");
      assertThat(shop.produced).hasValueLessThanOrEqualTo(full + 1);
    }
  }

  @Test
  void aSecondPullIsRefusedAndAnAbortAnswersTheFirst() throws IOException {
    Line line = line(serving());
    String token = "[" + line.call("watch", "[]").getAsJsonObject("result").get("token") + "]";
    line.send(request(7, "$/enumerator/next", token));
    source.awaitDemand();
    assertThat(line.call("$/enumerator/next", token).has("error")).isTrue();
    Line stranger = line();
    stranger.send(notification("$/enumerator/abort", token));
    stranger.call("ping", "[]");
    source.emit("one");
    assertThat(line.read()).contains(Line.json("'id':7"), "one");
    line.send(request(8, "$/enumerator/next", token));
    assertThat(line.ask(notification("$/enumerator/abort", token))).contains(Line.json("'id':8"));
    source.awaitCancel();
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'values':[3,null]}", "{'values':['three']}", "7"})
  void aBadBatchFromAForeignServerFailsAndAbortsTheStream(String batch) throws IOException {
    FakeServer fake = resources.add(new FakeServer());
    CompletableFuture<Flow.Publisher<Integer>> call =
        Packer.of(
                resources.add(Transport.TCP.connect(fake.port(), RpcChannel.builder())),
                Signature.named("numbers").returning(Codecs.stream(Codecs.INT)))
            .callAsync();
    Line line = resources.add(fake.accept());
    line.send("{'id':" + parse(line.read()).get("id") + ",'result':{'token':'t','values':[1,2]}}");
    Sink<Integer> sink = Sink.of(result(call));
    assertThat(line.ask("{'id':" + parse(line.read()).get("id") + ",'result':" + batch + "}"))
        .contains("$/enumerator/abort");
    assertThat(Await.failure(sink.end).code()).isEqualTo(RpcException.INTERNAL_ERROR);
    assertThat(sink.items).startsWith(1, 2).doesNotContainNull();
  }
}
