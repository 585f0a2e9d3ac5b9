package dev.splatrpc.wire;

import static dev.splatrpc.wire.SplatPeer.KEYED;
import static dev.splatrpc.wire.SplatPeer.gap;
import static dev.splatrpc.wire.SplatPeer.list;
import static dev.splatrpc.wire.SplatPeer.map;
import static dev.splatrpc.wire.SplatPeer.record;
import static dev.splatrpc.wire.SplatPeer.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.Shop;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What was written for version 2 gets its names back for a peer that speaks something else. */
class MixedVersionsTest {
  private static final Shop.Item PEN =
      new Shop.Item("pen", 2, Shop.Size.SMALL, List.of(), Optional.empty());
  private static final Object PEN_MAP =
      map("name", "pen", "price", 2L, "size", "SMALL", "tags", list());

  @RegisterExtension final Resources resources = new Resources();
  private FakeServer old;

  @BeforeEach
  void listen() throws IOException {
    old = resources.add(new FakeServer());
  }

  private RpcChannel connect(ChannelBuilder builder) {
    return resources.add(Transport.SPLAT.connect(old.port(), builder.sendDeadlines(false)));
  }

  private SplatPeer accept(int version) throws IOException {
    return resources.add(SplatPeer.accept(old, version));
  }

  @Test
  void callsQueuedBeforeTheHandshakeLeaveInVersion1() throws IOException {
    ShopClient shop = new ShopClient(connect(RpcChannel.builder()));
    List<Shop.Item> pens = Collections.nCopies(100, PEN);
    CompletableFuture<List<Shop.Item>> echo = shop.async().echo(pens);
    CompletableFuture<String> search =
        shop.named().search("q").exact(true).kwarg("year", 1).callAsync();
    SplatPeer peer = accept(1);
    Object maps = Collections.nCopies(100, PEN_MAP);
    assertThat(peer.answerInVersion1(maps))
        .isEqualTo(map("jsonrpc", "2.0", "id", 1L, "method", "echo", "params", map("items", maps)));
    assertThat(peer.answerInVersion1("found").get("params"))
        .isEqualTo(map("query", "q", "exact", true, "year", 1L));
    assertThat(echo.join()).isEqualTo(pens);
    assertThat(search.join()).isEqualTo("found");
    assertThat(peer.heard).isEmpty();
  }

  @Test
  void aCallThatIsTooLargeOnlyInVersion1FailsAlone() throws IOException {
    ShopClient shop =
        new ShopClient(connect(RpcChannel.builder().limit(Limit.MESSAGE_BYTES, 2_000)));
    CompletableFuture<?> large = shop.async().echo(Collections.nCopies(100, PEN));
    CompletableFuture<Integer> small = shop.async().add(1, 2);
    assertThat(large).isNotDone();
    assertThat(accept(1).answerInVersion1(3).get("method")).isEqualTo("add");
    assertThat(small.join()).isEqualTo(3);
    assertThat(Await.failure(large).code()).isEqualTo(-32054);
    assertThat(Await.failure(large).delivery()).isEqualTo(RpcException.Delivery.NOT_SENT);
  }

  @Test
  void aBatchAddsNoDepthInVersion1() throws IOException {
    RpcChannel channel = connect(RpcChannel.builder().limit(Limit.DEPTH, 5));
    RpcBatch batch = channel.newBatch();
    CompletableFuture<?> deepest = new ShopClient(channel.in(batch)).async().echo(List.of(PEN));
    batch.send();
    SplatPeer peer = accept(1);
    Map<?, ?> request = (Map<?, ?>) ((List<?>) peer.readValue()).get(0);
    assertThat(request.get("params")).isEqualTo(map("items", list(PEN_MAP)));
    peer.send(list(map("jsonrpc", "2.0", "id", request.get("id"), "result", list())));
    assertThat(deepest.join()).isEqualTo(List.of());
  }

  @Test
  void aRetryTakesTheVersionOfItsConnection() throws IOException {
    ShopClient shop = new ShopClient(connect(RpcChannel.builder()));
    CompletableFuture<?> call = shop.async().echo(List.of(PEN));
    Object params = map("items", list(PEN_MAP));
    try (SplatPeer peer = accept(2)) {
      assertThat(peer.read().get(4)).isEqualTo(params);
      peer.send(request(null, "$/closing", null));
    }
    CompletableFuture<?> plain;
    try (SplatPeer peer = accept(1)) {
      assertThat(peer.answerInVersion1(list()).get("params")).isEqualTo(params);
      assertThat(call.join()).isEqualTo(List.of());
      plain = shop.async().echo(List.of(PEN));
      assertThat(((Map<?, ?>) peer.readValue()).get("params")).isEqualTo(params);
      peer.send(map("jsonrpc", "2.0", "method", "$/closing"));
    }
    SplatPeer peer = accept(2);
    List<Object> retry = peer.read();
    assertThat(retry.get(4)).isEqualTo(params);
    peer.answer(retry, list());
    assertThat(plain.join()).isEqualTo(List.of());
  }

  @Test
  void oneChannelSpeaksBothVersionsAtOnce() throws IOException {
    FakeServer recent = resources.add(new FakeServer());
    for (boolean oldFirst : new boolean[] {true, false}) {
      ShopClient shop =
          new ShopClient(
              resources.add(
                  RpcChannel.builder()
                      .sendDeadlines(false)
                      .connect(
                          Transport.SPLAT.uri(old.port()), Transport.SPLAT.uri(recent.port()))));
      List<CompletableFuture<Integer>> sums = new ArrayList<>();
      sums.add(shop.async().add(0, 1000));
      SplatPeer one = resources.add(SplatPeer.acceptSilently(old));
      SplatPeer two = resources.add(SplatPeer.acceptSilently(recent));
      AtomicLong inOne = new AtomicLong();
      AtomicLong inTwo = new AtomicLong();
      for (boolean isOld : new boolean[] {oldFirst, !oldFirst}) {
        AtomicLong served = isOld ? inOne : inTwo;
        add(isOld ? one : two, isOld ? 1 : 2, served);
        Await.until(
            () -> {
              sums.add(shop.async().add(sums.size(), 1000));
              sums.add(shop.async().add(sums.size(), 1000));
              return served.get() >= 5;
            });
      }
      for (int i = 0; i < sums.size(); i++) {
        assertThat(sums.get(i).join()).isEqualTo(i + 1000);
      }
      assertThat(inOne.get() + inTwo.get()).isEqualTo(sums.size());
    }
  }

  /** Serves {@code add} and pings on another thread, until the connection ends. */
  private static void add(SplatPeer peer, int version, AtomicLong served) throws IOException {
    peer.greet(version);
    new Thread(
            () -> {
              try {
                while (true) {
                  if (version == 1) {
                    Map<?, ?> request = (Map<?, ?>) peer.readValue();
                    Object sum = sum(request.get("params"), served);
                    peer.send(map("jsonrpc", "2.0", "id", request.get("id"), "result", sum));
                  } else {
                    List<Object> request = peer.read();
                    peer.answer(request, sum(request.get(4), served));
                  }
                }
              } catch (IOException ended) {
                // The test is over.
              }
            })
        .start();
  }

  private static Long sum(Object params, AtomicLong served) {
    if (params instanceof Map<?, ?> named && named.get("a") instanceof Long a) {
      served.incrementAndGet();
      return a + (Long) named.get("b");
    }
    return null;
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

  @Test
  void aGatewayReachesABackendOfVersion1() throws IOException {
    SplatPeer caller = gatewayTo(connect(RpcChannel.builder()));
    int names = caller.define("a", "b");
    caller.send(request(1, caller.define("f"), record(names, gap(1), record(names, 1))));
    Map<?, ?> forwarded = accept(1).answerInVersion1(PEN_MAP);
    assertThat(forwarded.get("method")).isEqualTo("f");
    assertThat(forwarded.get("params")).isEqualTo(map("b", map("a", 1L)));
    assertThat(caller.read()).containsExactly(1L, 1L, PEN_MAP);
  }
}
