package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Framing;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.SequenceInputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StreamPairTest {
  @RegisterExtension final Resources resources = new Resources();

  private final SimpleShop shop = new SimpleShop();
  private final CompletableFuture<Void> writeFailed = new CompletableFuture<>();
  private final OutputStream broken =
      new OutputStream() {
        @Override
        public void write(int b) throws IOException {
          writeFailed.complete(null);
          throw new IOException("the cable is out");
        }
      };

  private RpcChannel end(Framing framing, InputStream in, OutputStream out) {
    return resources.add(
        RpcChannel.builder().framing(framing).add(new ShopDispatcher(shop)).over(in, out));
  }

  @ParameterizedTest
  @EnumSource
  void twoChannelsCallEachOtherAndEndTogether(Framing framing) throws IOException {
    PipedOutputStream up = new PipedOutputStream();
    PipedOutputStream down = new PipedOutputStream();
    InputStream fromAbove = new PipedInputStream(down);
    RpcChannel upper = end(framing, new PipedInputStream(up), down);
    RpcChannel lower = end(framing, fromAbove, up);
    assertThat(new ShopClient(upper).askBack(1, 2)).isEqualTo(3);
    assertThat(new ShopClient(lower).repeat("é".repeat(5_000), 2)).hasSize(10_000);
    CompletableFuture<String> pending = new ShopClient(lower).later("never");
    upper.close();
    assertThat(Await.failure(pending).code()).isEqualTo(RpcException.UNAVAILABLE);
    lower.closed().join();
  }

  @Test
  void whatThePeerWroteBeforeItStoppedReadingIsStillServed() {
    InputStream late =
        new FilterInputStream(line("{'jsonrpc':'2.0','method':'append','params':[7]}")) {
          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            // This reader is slower than the answer to the first request.
            writeFailed
                .thenRunAsync(() -> {}, CompletableFuture.delayedExecutor(50, MILLISECONDS))
                .join();
            return super.read(into, offset, length);
          }
        };
    InputStream first = line("{'jsonrpc':'2.0','id':1,'method':'ping'}");
    end(Framing.NEWLINE, new SequenceInputStream(first, late), broken).closed().join();
    Await.until(() -> shop.appended().equals(List.of(7)));
  }

  private static InputStream line(String json) {
    return new ByteArrayInputStream((json.replace('\'', '"') + "\n").getBytes(UTF_8));
  }

  @Test
  void aStreamThatFailsEndsItsCallsWithTheCause() throws IOException {
    InputStream silent = Channels.newInputStream(Pipe.open().source());
    assertThat(Await.failure(new ShopClient(end(Framing.NEWLINE, silent, broken))::ping))
        .hasMessageContaining("the cable is out");
  }
}
