package dev.splatrpc.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Logs;
import dev.splatrpc.testing.ManualClock;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The memory budget, made small enough to watch from inside the process. */
class BudgetTest {
  private static final int BUDGET = 4 << 20;

  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();

  record Point(int x, int y) {}

  interface Shapes {
    @RpcMethod
    int count(Set<Point> points);

    @RpcMethod
    int countLists(Set<List<Integer>> lists);
  }

  private ShopClient connect(Transport transport, RpcServer server) {
    return new ShopClient(resources.add(transport.connect(server, RpcChannel.builder())));
  }

  @ParameterizedTest
  @EnumSource
  void largeResultsWaitForRoomAndAllArrive(Transport transport) {
    ShopClient client =
        connect(transport, resources.start(shop.server().limit(Limit.OUTBOUND_BYTES, 1 << 20)));
    List<CompletableFuture<Integer>> calls =
        IntStream.range(0, 100)
            .mapToObj(i -> client.async().repeat("x", 300_000).thenApply(String::length))
            .toList();
    assertThat(calls).allSatisfy(call -> assertThat(call.join()).isEqualTo(300_000));
  }

  @ParameterizedTest
  @EnumSource
  void aValueThatCanNeverFitCostsOneCall(Transport transport) {
    ShopClient client =
        connect(transport, resources.start(shop.server().limit(Limit.MEMORY_BYTES, BUDGET)));
    for (Runnable call :
        List.<Runnable>of(
            () -> client.any(Collections.nCopies(50_000, Map.of())),
            () -> client.repeat("x".repeat(BUDGET), 0),
            () -> client.repeat("x", BUDGET))) {
      RpcException error = Await.failure(call);
      assertThat(error).hasMessageContaining("Limit.MEMORY_BYTES");
      assertThat(error.code()).isEqualTo(RpcException.LIMIT_EXCEEDED);
      assertThat(client.add(1, 2)).isEqualTo(3);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aChannelHasABudgetToo(Transport transport) {
    RpcChannel channel =
        resources.add(
            transport.connect(
                resources.start(shop.server()),
                RpcChannel.builder().limit(Limit.MEMORY_BYTES, BUDGET)));
    ShopClient client = new ShopClient(channel);
    assertThat(Await.failure(() -> client.repeat("x", BUDGET)))
        .hasMessageContaining("Limit.MEMORY_BYTES");
    assertThat(Await.failure(() -> client.any(Collections.nCopies(50_000, Map.of()))))
        .hasMessageContaining("Limit.MEMORY_BYTES");
    assertThat(client.add(1, 2)).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  void moreLargeCallsThanEitherBudgetHoldsAllGoThrough(Transport transport) {
    RpcServer server = resources.start(shop.server().limit(Limit.MEMORY_BYTES, 8 * BUDGET));
    ShopClient client =
        new ShopClient(
            resources.add(
                transport.connect(
                    server, RpcChannel.builder().limit(Limit.MEMORY_BYTES, 8 * BUDGET))));
    assertThat(client.repeat("x", 500_000)).hasSize(500_000);
    List<CompletableFuture<Integer>> calls =
        IntStream.range(0, 100)
            .mapToObj(i -> client.async().repeat("x", 500_000).thenApply(String::length))
            .toList();
    assertThat(calls).allSatisfy(call -> assertThat(call.join()).isEqualTo(500_000));
  }

  @Test
  void healthIsStalledWhileNoCallIsTakenIn() {
    RpcChannel channel =
        resources.add(
            Transport.TCP.connect(
                resources.start(shop.server().limit(Limit.QUEUED_BYTES, 1)), RpcChannel.builder()));
    new ShopClient(channel).later("gate");
    shop.awaitCall("gate");
    assertThat(channel.call("rpc.health", List.of(), Map.of()))
        .isEqualTo(Map.of("status", "stalled"));
  }

  @Test
  void aPeerThatStopsInTheMiddleOfAMessageIsShedAndToldWhy() throws IOException {
    Logs logs = resources.add(new Logs("dev.splatrpc"));
    RpcServer server = resources.start(shop.server().limit(Limit.MEMORY_BYTES, BUDGET));
    String start = "{'jsonrpc':'2.0','id':7,'method':'repeat','params':['";
    Line heavy = resources.add(new Line(server.port()));
    heavy.socket.getOutputStream().write(Line.json(start + "x".repeat(3 << 20)).getBytes(UTF_8));
    Await.until(() -> Internals.memory(server) >= 3 << 20);

    String gate = "x".repeat(400_000);
    CompletableFuture<String> lighter = connect(Transport.TCP, server).later(gate);
    assertThat(heavy.read()).contains("\"id\":7", "-32050", "Limit.MEMORY_BYTES");
    assertThat(logs.take()).contains("is shed");
    shop.gate(gate).complete("done");
    assertThat(lighter.join()).isEqualTo("done");
    heavy.send("',0]}");
    assertThat(heavy.call("add", "[1,2]").get("result").getAsInt()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void callsAllStartAtOnceWhateverTheirMethodHasGivenBefore(boolean gaveMuch) {
    ManualClock stopped = new ManualClock();
    CountDownLatch started = new CountDownLatch(100);
    ServerBuilder builder =
        RpcServer.builder()
            .limit(Limit.MEMORY_BYTES, 32 << 20)
            .add(
                Signature.named("poll").param("size", Codecs.INT).returning(Codecs.STRING),
                call -> {
                  int size = call.get("size");
                  if (size == 0) {
                    started.countDown();
                    started.await();
                  }
                  return "x".repeat(size);
                });
    // No timer rings, so nothing can be let in by the passing of time.
    RpcChannel channel =
        resources.add(
            Transport.SPLAT.connect(
                resources.start(Internals.withClock(builder, stopped)), RpcChannel.builder()));
    if (gaveMuch) {
      channel.call("poll", List.of(5_000_000), Map.of());
    }
    List<CompletableFuture<Object>> polls =
        Stream.generate(() -> channel.callAsync("poll", List.of(0), Map.of())).limit(100).toList();
    assertThat(polls).map(CompletableFuture::join).containsOnly("");
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  void moreUploadsThanTheBudgetHoldsWaitAndAllRun(Transport transport) {
    RpcServer server =
        resources.start(
            RpcServer.builder()
                .limit(Limit.MEMORY_BYTES, BUDGET)
                .fallback(
                    (method, args, kwargs) -> {
                      Thread.sleep(10);
                      return args.size();
                    }));
    List<CompletableFuture<Object>> uploads = new ArrayList<>();
    for (int clients = 0; clients < 8; clients++) {
      RpcChannel channel =
          resources.add(transport.connect(server, RpcChannel.builder().limit(Limit.HTTP_POOL, 2)));
      for (int i = 0; i < 4; i++) {
        uploads.add(channel.callAsync("upload", List.of("x".repeat(300_000)), Map.of()));
      }
    }
    assertThat(uploads).map(CompletableFuture::join).containsOnly(1L);
  }

  @Test
  void metadataIsCappedAsHeadersAre() throws IOException {
    Line line = resources.add(new Line(resources.start(shop.server()).port()));
    String call = "{'jsonrpc':'2.0','id':1,'method':'ping','meta':{'a':'%s'}}";
    assertThat(line.ask(call.formatted("x".repeat(16_000)))).contains("\"result\"");
    assertThat(line.ask(call.formatted("x".repeat(17_000))))
        .contains("\"id\":1", "-32054", "metadata");
    assertThat(line.ask("{'id':2," + "'a':0,".repeat(100) + "'method':'ping'}"))
        .contains("\"id\":2", "-32600", "64 members");
  }

  @Test
  void itemsWithEqualHashesAreRefusedAndOthersAreNot() {
    RpcServer server =
        resources.start(
            RpcServer.builder()
                .add(
                    new BudgetTest_ShapesDispatcher(
                        new Shapes() {
                          @Override
                          public int count(Set<Point> points) {
                            return points.size();
                          }

                          @Override
                          public int countLists(Set<List<Integer>> lists) {
                            return lists.size();
                          }
                        })));
    RpcChannel channel = resources.add(Transport.TCP.connect(server, RpcChannel.builder()));
    for (int slope : new int[] {-31, 1}) {
      Map<String, List<?>> calls =
          Map.of(
              "count",
                  IntStream.range(0, 50_000).mapToObj(x -> Map.of("x", x, "y", slope * x)).toList(),
              "countLists",
                  IntStream.range(0, 50_000).mapToObj(x -> List.of(x, slope * x)).toList());
      calls.forEach(
          (method, items) -> {
            CompletableFuture<Object> size = channel.callAsync(method, List.of(items), Map.of());
            if (slope > 0) {
              assertThat(size.join()).isEqualTo(50_000L);
            } else {
              assertThat(Await.failure(size)).hasMessageContaining("hashCode()");
            }
          });
    }
  }
}
