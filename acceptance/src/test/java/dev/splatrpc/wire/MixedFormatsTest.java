package dev.splatrpc.wire;

import static dev.splatrpc.wire.SplatPeer.KEYED;
import static dev.splatrpc.wire.SplatPeer.gap;
import static dev.splatrpc.wire.SplatPeer.list;
import static dev.splatrpc.wire.SplatPeer.map;
import static dev.splatrpc.wire.SplatPeer.record;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Peers of {@code splat://} that speak something else. */
class MixedFormatsTest {
  private static final Object PEN_MAP =
      map("name", "pen", "price", 2L, "size", "SMALL", "tags", list());

  @RegisterExtension final Resources resources = new Resources();

  @Test
  void aServerOfVersion1IsRefusedWithTheWayOut() throws IOException {
    FakeServer old = resources.add(new FakeServer());
    RpcChannel channel =
        resources.add(Transport.SPLAT.connect(old.port(), RpcChannel.builder().retries(0)));
    CompletableFuture<Void> call = new ShopClient(channel).async().ping();
    resources.add(SplatPeer.accept(old, 1));
    assertThat(Await.failure(call))
        .hasMessageContaining("Upgrade the server to Splat RPC 0.2.0 or newer, or use tcp://");
  }

  private SplatPeer gatewayTo(RpcChannel backend) throws IOException {
    return resources.add(
        SplatPeer.connect(
            resources.start(RpcServer.builder().fallback(backend::callAsync)).port()));
  }

  @Test
  void aGatewayForwardsRecordsAsMaps() throws IOException {
    RpcServer backend = resources.start(new SimpleShop().server());
    for (Transport transport : List.of(Transport.SPLAT, Transport.TCP)) {
      SplatPeer caller = gatewayTo(resources.add(transport.connect(backend, RpcChannel.builder())));
      int item = caller.define("size", "due", "price", "name");
      Object pen = record(item, "SMALL", gap(1), 2, "pen", KEYED, "tags", list());
      assertThat(caller.call(caller.define("echo"), record(caller.define("items"), list(pen))))
          .containsExactly(1L, 1L, list(PEN_MAP));
      assertThat(caller.call("any", list(map("in", list(record(item, pen))))).get(2))
          .isEqualTo(map("in", list(map("size", PEN_MAP))));
      assertThat(caller.call("search", record(caller.define("*", "year"), list("q", 5), 1)).get(2))
          .isEqualTo("q 5 [] false {year=1}");
      assertThat(caller.call("buy", list(1)).get(4)).isEqualTo(map("left", 3L));
      assertThat(caller.call("echo", list(list(record(item, gap(2), "dear")))).get(4))
          .isEqualTo(map("reason", "invalid", "path", "items[0].price"));
    }
  }
}
