package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code gzip(true)} on a WebSocket. */
class CompressionTest extends Fixture {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itShrinksLargeMessagesBothWays(boolean gzip) throws IOException {
    ShopClient client =
        connectByTap(Transport.WEBSOCKET, serving(), RpcChannel.builder().gzip(gzip));
    String text = "thé vert ".repeat(100_000);
    assertThat(client.repeat(text, 1)).isEqualTo(text);
    assertThat(client.add(1, 2)).isEqualTo(3);
    for (AtomicLong allowance : List.of(tap.up, tap.down)) {
      assertThat(Long.MAX_VALUE - allowance.get() < text.length() / 10).isEqualTo(gzip);
    }
  }

  @Test
  void messagesOfAnySizeSurviveBeingSplit() throws IOException {
    ShopClient client =
        connectByTap(Transport.WEBSOCKET, serving(), RpcChannel.builder().gzip(true));
    Random random = new Random(7);
    for (int size = 1; size < 3_000_000; size = size * 2 + random.nextInt(size + 1)) {
      byte[] data = new byte[size];
      random.nextBytes(data);
      assertThat(client.bytes(data)).isEqualTo(data);
    }
    tap.up.set(0);
    CompletableFuture<String> trickled = client.async().repeat("tea ".repeat(1000), 1);
    Await.until(
        () -> {
          tap.up.compareAndSet(0, 1);
          return trickled.isDone();
        });
    assertThat(result(trickled)).hasSize(4000);
    tap.thaw();
  }

  @Test
  void theLimitIsOnTheInflatedMessageAndOtherCallsGoOn() {
    ShopClient client =
        connect(
            Transport.WEBSOCKET,
            serving().limit(Limit.MESSAGE_BYTES, 100_000),
            RpcChannel.builder().gzip(true));
    assertThat(Await.failure(() -> client.repeat("x".repeat(10_000_000), 1)))
        .hasMessageContaining("Limit.MESSAGE_BYTES");
    assertThat(client.add(1, 2)).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLAT", "TCP", "IN_PROCESS"})
  void itIsRefusedWhereItCannotApply(Transport transport) {
    assertThatThrownBy(() -> connect(transport, serving(), RpcChannel.builder().gzip(true)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("gzip(true)");
  }
}
