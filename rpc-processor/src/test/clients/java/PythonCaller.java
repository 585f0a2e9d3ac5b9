package p;

import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.*;
import dev.splatrpc.Arg;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import java.util.*;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.*;
import java.util.concurrent.CompletableFuture;
import reactor.core.publisher.*;
import reactor.core.publisher.Flux;

/** Calls the Python implementations in {@code served.py} with the generated Java clients. */
public final class PythonCaller {
  private PythonCaller() {}

  public static void types(RpcChannel channel, boolean twoWay) {
    TypesClient python = new TypesClient(channel);
    Types java = new Types.Impl();
    assertThat(python.differences(java.sample())).as("what Python reads").isEmpty();
    assertThat(java.differences(python.sample())).as("what Python writes").isEmpty();
    assertThat(python.future(Types.Color.RED).join()).isEqualTo(Types.Color.RED);
    assertThat(python.mono(Optional.empty()).block()).isNull();
    assertThat(python.bean(new Types.Bean())).hasToString("nobody 0");
    python.nothing();
    if (twoWay) {
      assertThat(python.flux(Flux.range(0, 500).map(n -> Long.MAX_VALUE - n)).collectList().block())
          .hasSize(500)
          .endsWith(Long.MAX_VALUE - 499);
      assertThat(Flux.from(python.publisher(Flux.just(new byte[] {1, -1}))).blockLast())
          .containsExactly(1, -1);
    }
  }

  public static void shop(RpcChannel anonymous, boolean twoWay) {
    RpcChannel channel = anonymous.withMetadata("authorization", "Bearer secret");
    ShopApiClient shop = new ShopApiClient(channel);
    assertThat(shop.search("q", 5, List.of("a", "b"), true, Map.of("year", 2026)).get(0).title())
        .isEqualTo("q 5 ('a', 'b') True {'year': 2026}");
    assertThat(shop.named().search("q").call().get(0).title()).isEqualTo("q 20 () False {}");
    assertThat(List.of(shop.patch(Arg.absent()), shop.patch(Arg.of(null))))
        .containsExactly("UNSET", "None");
    assertThat(shop.whole(new ShopApi.Hit("h", 3))).isEqualTo(new ShopApi.Hit("h", 3));
    assertThat(shop.row(2, Optional.of("b"), 3, 4)).isEqualTo("2 b (3, 4)");
    assertThat(shop.repeat("é😀", 300_000)).hasSize(900_000);

    assertThatExceptionOfType(ShopApi.SoldOut.class)
        .isThrownBy(() -> shop.buy(1))
        .withMessage("only a few left")
        .matches(e -> e.left == 3);
    assertThatExceptionOfType(ShopApi.Reverted.class)
        .isThrownBy(shop::revert)
        .matches(e -> e.data.equals("0x2a"));
    assertThatExceptionOfType(RpcException.class)
        .isThrownBy(shop::crash)
        .withMessage("Internal error");
    assertThat(shop.whoami()).isEqualTo("admin");
    assertThatExceptionOfType(RpcException.class)
        .isThrownBy(new ShopApiClient(anonymous)::metadata)
        .matches(e -> e.code() == RpcException.UNAUTHENTICATED);

    String mark = UUID.randomUUID().toString();
    RpcBatch batch = channel.newBatch();
    shop.async(batch).reach(mark);
    CompletableFuture<String> reached = shop.async(batch).reached(mark);
    batch.send();
    assertThat(reached.join()).isEqualTo(mark);

    List<Integer> seen = new ArrayList<>();
    assertThatExceptionOfType(ShopApi.SoldOut.class)
        .isThrownBy(() -> RpcStreams.blocking(shop.count(300, true)).forEach(seen::add));
    assertThat(seen).hasSize(300);
    assertThat(shop.watch(mark).blockFirst()).isEqualTo("first");
    assertThat(shop.reached(mark + " cancelled").join()).as("the generator is closed").isNotEmpty();
    if (twoWay) {
      assertThat(shop.total(RpcStreams.publisher(List.of(1, 2, 3)))).isEqualTo(6);
      CompletableFuture<String> hanging = shop.hang(mark + " hang");
      shop.reached(mark + " hang").join();
      hanging.cancel(true);
      assertThat(shop.reached(mark + " hang cancelled").join()).isNotEmpty();
    }
  }
}
