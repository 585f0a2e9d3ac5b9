package dev.splatrpc.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Framing;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StdioTest {
  @RegisterExtension final Resources resources = new Resources();

  /** Returns with its channel open and a call pending. */
  static final class Forgetful {
    public static void main(String[] args) {
      ShopClient client = new ShopClient(RpcChannel.connect(args[0]));
      client.later("never");
      System.out.println(client.add(1, 2));
    }

    private Forgetful() {}
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void aChildIsCalledUntilItDies(Framing framing) {
    RpcChannel channel =
        resources.add(
            RpcChannel.builder()
                .framing(framing)
                .add(new ShopDispatcher(new SimpleShop()))
                .spawn(Jvm.of(SimpleShop.class, "128m", framing.name())));
    ShopClient client = new ShopClient(channel);
    assertThat(channel.call("prints", List.of(), Map.of())).isEqualTo("prints");
    assertThat(client.repeat("é".repeat(100_000), 2)).hasSize(200_000);
    assertThat(client.askBack(1, 2)).isEqualTo(3);
    assertThat(client.total(client.count(100, -1))).isEqualTo(4950);
    CompletableFuture<String> pending = client.later("never");
    assertThat(Await.failure(() -> channel.call("exit", List.of(), Map.of())))
        .hasMessageContaining("exited with status 7");
    assertThat(Await.failure(pending)).hasMessageContaining("exited with status 7");
    assertThat(Await.failure(client::ping)).hasMessageContaining("exited with status 7");
  }

  @Test
  void aServerAnswersAndExitsWhenStdinEnds(@TempDir Path folder) throws Exception {
    Path input =
        Files.writeString(
            folder.resolve("in"),
            Line.json("{'jsonrpc':'2.0','id':1,'method':'add','params':[1,2]}"));
    assertThat(Jvm.run(Jvm.of(SimpleShop.class, "128m", "NEWLINE").redirectInput(input.toFile())))
        .endsWith("\"result\":3}");
  }

  @Test
  void anOpenChannelLetsTheJvmExit() throws Exception {
    assertThat(
            Jvm.run(
                Jvm.of(
                    Forgetful.class,
                    "128m",
                    Transport.SPLAT.uri(resources.start(new SimpleShop().server()).port()))))
        .endsWith("3");
  }
}
