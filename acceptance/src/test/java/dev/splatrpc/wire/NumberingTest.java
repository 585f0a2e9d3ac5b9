package dev.splatrpc.wire;

import static dev.splatrpc.wire.SplatPeer.assertError;
import static dev.splatrpc.wire.SplatPeer.list;
import static dev.splatrpc.wire.SplatPeer.map;
import static dev.splatrpc.wire.SplatPeer.record;
import static dev.splatrpc.wire.SplatPeer.request;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Arg;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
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
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Our ends send each name once for each connection, before it is used, and within the bounds. */
class NumberingTest {
  private static final Shop.Item PEN =
      new Shop.Item("pen", 2, Shop.Size.SMALL, List.of(), Optional.empty());
  private static final Object PEN_MAP =
      map("name", "pen", "price", 2L, "size", "SMALL", "tags", list());
  private static final List<String> ITEM = List.of("name", "price", "size", "tags", "due");

  @RegisterExtension final Resources resources = new Resources();
  private FakeServer server;

  @BeforeEach
  void listen() throws IOException {
    server = resources.add(new FakeServer());
  }

  private RpcChannel connect(ChannelBuilder builder) {
    return resources.add(Transport.SPLAT.connect(server.port(), builder.sendDeadlines(false)));
  }

  private SplatPeer accept() throws IOException {
    return resources.add(SplatPeer.accept(server, 2));
  }

  private static void assertEchoes(SplatPeer peer, CompletableFuture<List<Shop.Item>> call)
      throws IOException {
    List<Object> request = peer.read();
    assertThat(request.subList(2, 5)).containsExactly("echo", null, map("items", list(PEN_MAP)));
    peer.answer(request, list(PEN_MAP));
    assertThat(call.join()).containsExactly(PEN);
  }

  @Test
  void theExampleOnThePageIsSent() throws IOException {
    CompletableFuture<Integer> sum =
        new ShopClient(connect(RpcChannel.builder())).async().add(1, 2);
    SplatPeer peer = accept();
    assertThat(peer.readHex(11)).isEqualTo("80 00 00 07 93 A1 61 A1 62 A1 2A");
    assertThat(peer.readHex(9)).isEqualTo("80 00 00 05 91 A3 61 64 64");
    assertThat(peer.readHex(15)).isEqualTo("00 00 00 0B 95 00 01 01 C0 93 D4 02 00 01 02");
    peer.write("00 00 00 04 93 01 01 03");
    assertThat(sum.join()).isEqualTo(3);
  }

  @Test
  void aClientSendsNamesOnce() throws IOException {
    ShopClient shop = new ShopClient(connect(RpcChannel.builder()));
    CompletableFuture<List<Shop.Item>> first = shop.async().echo(List.of(PEN));
    SplatPeer peer = accept();
    assertEchoes(peer, first);
    assertEchoes(peer, shop.async().echo(List.of(PEN)));
    assertThat(peer.heard).containsExactlyInAnyOrder(List.of("echo"), List.of("items", "*"), ITEM);
    assertThat(new String(peer.lastFrame(), ISO_8859_1)).doesNotContain("echo", "items", "price");
  }

  @Test
  void aServerSendsNamesOnceToEachClient() throws IOException {
    int port = resources.start(new SimpleShop().server()).port();
    for (int client = 0; client < 2; client++) {
      SplatPeer peer = resources.add(SplatPeer.connect(port));
      for (int call = 0; call < 2; call++) {
        assertThat(peer.call("echo", list(list(PEN_MAP))).get(2)).isEqualTo(list(PEN_MAP));
        assertThat(new String(peer.lastFrame(), ISO_8859_1)).doesNotContain("price");
      }
      assertThat(peer.heard).containsExactly(ITEM);
      assertError(peer.call("buy", list(1)), 1L, 409);
    }
  }

  @Test
  void aBatchCarriesGapsKeywordsNotificationsAndMetadata() throws IOException {
    RpcChannel channel = connect(RpcChannel.builder());
    RpcBatch batch = channel.newBatch();
    ShopClient shop = new ShopClient(channel.withMetadata("tenant", "a").in(batch));
    CompletableFuture<String> found =
        shop.named().search("q").exact(true).kwarg("year", 1).callAsync();
    CompletableFuture<Void> appended = shop.async().append(4);
    batch.send();
    SplatPeer peer = accept();
    Object meta = map("tenant", "a");
    assertThat(peer.read())
        .containsExactly(
            list(0L, 1L, "search", meta, map("query", "q", "exact", true, "year", 1L)),
            list(0L, null, "append", meta, map("value", 4L)));
    peer.send(list(list(1, 1, "found")));
    assertThat(found.join()).isEqualTo("found");
    assertThat(appended.join()).isNull();
  }

  @Test
  void recordsWithGapsNest() throws IOException {
    Depot.Form box = new Depot.Box(Optional.empty(), 3);
    Depot.Part inner =
        new Depot.Part(Optional.of("n"), null, 2, 7, Arg.of(null), Optional.empty(), box);
    Depot.Part outer =
        new Depot.Part(Optional.empty(), "l", 1, 7, Arg.absent(), Optional.of(inner), box);
    DepotClient depot = new DepotClient(connect(RpcChannel.builder()));
    var unused = depot.named().put(outer).owner("o").kwarg("by", "me").callAsync();
    Map<String, Object> form = map("type", "box", "id", 3L);
    Map<String, Object> in =
        map("note", "n", "label", null, "id", 2L, "count", 7L, "owner", null, "form", form);
    Map<String, Object> out = map("label", "l", "id", 1L, "count", 7L, "inner", in, "form", form);
    assertThat(accept().read().get(4)).isEqualTo(map("part", out, "owner", "o", "by", "me"));
  }

  @Test
  void aTypeThatNoDefinitionHoldsIsSpelledOut() throws IOException {
    RpcChannel channel = connect(RpcChannel.builder());
    SplatPeer peer = null;
    // With the star, these are 255 names, 256 names, and more than 8,192 bytes.
    for (int[] size : new int[][] {{254, 3}, {255, 3}, {64, 127}}) {
      Signature.Builder signature = Signature.named("f");
      Map<String, Object> expected = map();
      for (long i = 0; i < size[0]; i++) {
        String name = ("%0" + size[1] + "d").formatted(i);
        signature = signature.param(name, Codecs.OBJECT);
        expected.put(name, i);
      }
      Packer<Object> call = Packer.of(channel, signature.returning(Codecs.OBJECT));
      expected.values().forEach(call::put);
      var unused = call.callAsync();
      peer = peer == null ? accept() : peer;
      assertThat(peer.read().get(4)).isEqualTo(expected);
    }
    assertThat(peer.heard).extracting(List::size).containsExactly(255, 1);
  }

  @Test
  void anAnswerThatCannotBeReadFailsOnlyItsCall() throws IOException {
    ShopClient shop = new ShopClient(connect(RpcChannel.builder()));
    CompletableFuture<?> waiting = shop.async().later("gate");
    SplatPeer peer = accept();
    List<Object> first = peer.read();
    for (List<Object> rest :
        List.of(list(1, record(7, 1)), list(1), list(1, 2, 3), list(2, "code", "no", null))) {
      CompletableFuture<?> call = shop.async().any(1);
      List<Object> answer = new ArrayList<>(rest);
      answer.add(1, peer.read().get(1));
      peer.send(answer);
      assertThat(Await.failure(call).delivery()).isNotEqualTo(RpcException.Delivery.NOT_SENT);
    }
    peer.send(list(2, first.get(1), 42, "no", record(peer.define("why"), "because")));
    assertThat(Await.failure(waiting).data()).isEqualTo(map("why", "because"));
  }

  @Test
  void callsThatNeverLeaveLoseNoDefinition() throws IOException {
    ShopClient shop = new ShopClient(connect(RpcChannel.builder().limit(Limit.MESSAGE_BYTES, 500)));
    assertThat(Await.failure(shop.async().echo(Collections.nCopies(100, PEN))).code())
        .isEqualTo(-32054);
    CompletableFuture<Integer> cancelled = shop.async().add(1, 2);
    SplatPeer peer = resources.add(SplatPeer.acceptSilently(server));
    cancelled.cancel(true);
    CompletableFuture<List<Shop.Item>> echo = shop.async().echo(List.of(PEN));
    peer.greet(2);
    assertEchoes(peer, echo);
    CompletableFuture<Integer> sum = shop.async().add(3, 4);
    List<Object> request = peer.read();
    assertThat(request.subList(2, 5)).containsExactly("add", null, map("a", 3L, "b", 4L));
    sum.cancel(true);
    assertThat(peer.read())
        .containsExactly(0L, null, "$/cancelRequest", null, map("id", request.get(1)));
    assertThat(peer.heard).doesNotHaveDuplicates();
  }

  @Test
  void aNewConnectionStartsAfreshInBothDirections() throws IOException {
    ShopClient shop = new ShopClient(connect(RpcChannel.builder()));
    CompletableFuture<Object> call = shop.async().any(1);
    SplatPeer first = accept();
    first.answer(first.read(), record(first.define("first"), true));
    assertThat(call.join()).isEqualTo(map("first", true));
    call = shop.async().any(2);
    first.read();
    first.send(request(null, "$/closing", null));
    first.close();
    SplatPeer second = accept();
    List<Object> retry = second.read();
    assertThat(retry.subList(2, 5)).containsExactly("any", null, map("value", 2L));
    second.answer(retry, record(second.define("second"), true));
    assertThat(call.join()).isEqualTo(map("second", true));
  }

  @Test
  void threadsMayMeetNewNamesAtOnce() throws Exception {
    int threads = 6;
    int types = 300;
    RpcChannel channel = connect(RpcChannel.builder());
    List<Signature<Object>> signatures =
        IntStream.range(0, types).mapToObj(NumberingTest::signature).toList();
    CyclicBarrier together = new CyclicBarrier(threads);
    Callable<Void> caller =
        () -> {
          for (int i = 0; i < types; i++) {
            if (i % 5 == 0) {
              together.await();
            }
            var unused = Packer.of(channel, signatures.get(i)).put(i).callAsync();
          }
          return null;
        };
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    resources.<AutoCloseable>add(pool::shutdownNow);
    List<Future<Void>> callers = Stream.generate(() -> pool.submit(caller)).limit(threads).toList();
    SplatPeer peer = accept();
    for (int i = 0; i < threads * types; i++) {
      List<Object> request = peer.read();
      long type = Long.parseLong(request.get(2).toString().substring(1));
      assertThat(request.get(4)).isEqualTo(map("p" + type, type));
    }
    for (Future<Void> each : callers) {
      each.get();
    }
    assertThat(peer.heard).hasSize(2 * types);
  }

  private static Signature<Object> signature(int type) {
    return Signature.named("m" + type).param("p" + type, Codecs.INT).returning(Codecs.OBJECT);
  }

  /** Makes the calls in batches, and checks that each arrives with its names. */
  private SplatPeer callEach(RpcChannel channel, int count, Function<Integer, Call> calls)
      throws IOException {
    SplatPeer peer = null;
    for (int from = 0; from < count; from += 500) {
      List<Call> some =
          IntStream.range(from, Math.min(count, from + 500)).boxed().map(calls).toList();
      RpcBatch batch = channel.newBatch();
      for (Call call : some) {
        Signature<Object> signature =
            Signature.named(call.method).param(call.parameter, Codecs.INT).returning(Codecs.OBJECT);
        var unused = Packer.of(channel.in(batch), signature).put(1).callAsync();
      }
      batch.send();
      peer = peer == null ? accept() : peer;
      assertThat(peer.read().stream().map(request -> (Object) ((List<?>) request).subList(2, 5)))
          .isEqualTo(
              some.stream().map(call -> list(call.method, null, map(call.parameter, 1L))).toList());
    }
    return peer;
  }

  private record Call(String method, String parameter) {}

  @Test
  void methodsLeaveRoomForRecords() throws IOException {
    RpcChannel channel = connect(RpcChannel.builder());
    SplatPeer peer = callEach(channel, 4_200, i -> new Call("m" + i, "p"));
    assertEchoes(peer, new ShopClient(channel).async().echo(List.of(PEN)));
    assertThat(peer.heard).contains(ITEM);
  }

  @Test
  void namesAreSpelledOutOnceThereAreTooMany() throws IOException {
    RpcChannel channel = connect(RpcChannel.builder());
    SplatPeer peer = callEach(channel, 2_100, i -> new Call("m" + i, "p" + i));
    assertEchoes(peer, new ShopClient(channel).async().echo(List.of(PEN)));
    assertThat(peer.heard).hasSize(4_096).doesNotContain(ITEM);
  }

  @Test
  void namesAreSpelledOutOnceTheyTakeTooManyBytes() throws IOException {
    SplatPeer peer =
        callEach(connect(RpcChannel.builder()), 2_100, i -> new Call("m", "%0127d".formatted(i)));
    assertThat(peer.heard).hasSize(1 + (262_144 - 3) / 132);
  }

  @Test
  void aLongNameIsSpelledOut() throws IOException {
    List<String> names = List.of("é".repeat(64), "é".repeat(63) + "x", "x".repeat(128));
    SplatPeer peer =
        callEach(connect(RpcChannel.builder()), 3, i -> new Call(names.get(i), names.get(i)));
    assertThat(peer.heard).containsExactly(List.of(names.get(1), "*"), List.of(names.get(1)));
  }
}
