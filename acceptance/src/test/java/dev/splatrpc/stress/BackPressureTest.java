package dev.splatrpc.stress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Child;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Ordinary load at default limits, in small heaps. Each process exits at its first
 * OutOfMemoryError.
 */
@Tag("extended")
@Timeout(180)
class BackPressureTest {
  private static final int MB = 1_000_000;
  private static final Signature<Flow.Publisher<String>> ITEMS =
      Signature.named("items")
          .param("count", Codecs.INT)
          .param("size", Codecs.INT)
          .returning(Codecs.stream(Codecs.STRING));

  @RegisterExtension final Resources resources = new Resources();

  static final class Server {
    public static void main(String[] args) {
      Queue<CompletableFuture<String>> waiting = new ConcurrentLinkedQueue<>();
      AtomicInteger uploading = new AtomicInteger();
      CompletableFuture<Integer> allUploading = new CompletableFuture<>();
      RpcServer server =
          new SimpleShop()
              .server()
              .add(
                  ITEMS,
                  call -> {
                    int size = call.get("size");
                    long count = call.<Integer>get("count");
                    return RpcStreams.publisher(
                        () -> Stream.generate(() -> "x".repeat(size)).limit(count).iterator());
                  })
              .add(
                  Signature.named("future").returning(Codecs.STRING),
                  call -> {
                    CompletableFuture<String> result = new CompletableFuture<>();
                    waiting.add(result);
                    return result;
                  })
              .add(Signature.named("waiting").returning(Codecs.INT), call -> waiting.size())
              .add(
                  Signature.named("completeAll").returning(Codecs.BOOLEAN),
                  call -> {
                    for (CompletableFuture<String> each; (each = waiting.poll()) != null; ) {
                      each.complete("x".repeat(MB));
                    }
                    return true;
                  })
              // No upload is answered until all forty are in.
              .add(
                  Signature.named("upload").param("text", Codecs.STRING).returning(Codecs.INT),
                  call -> {
                    if (uploading.incrementAndGet() == 40) {
                      allUploading.complete(40);
                    }
                    return allUploading;
                  })
              .listen(0)
              .start();
      System.out.println(server.port());
    }

    private Server() {}
  }

  /** Takes one item of each of 500 streams in turn, and makes a call between the rounds. */
  static final class SlowReader {
    public static void main(String[] args) throws InterruptedException {
      int size = Integer.parseInt(args[1]);
      int count = Integer.parseInt(args[2]);
      try (RpcChannel channel = RpcChannel.connect(args[0])) {
        AtomicInteger items = new AtomicInteger();
        List<CompletableFuture<Void>> streams = new ArrayList<>();
        for (int i = 0; i < 500; i++) {
          streams.add(readSlowly(Packer.of(channel, ITEMS).put(count).put(size).call(), items));
        }
        CompletableFuture<Void> all =
            CompletableFuture.allOf(streams.toArray(CompletableFuture<?>[]::new));
        while (!all.isDone()) {
          new ShopClient(channel).repeat("x".repeat(2_000), 1);
          Thread.sleep(50);
        }
        all.join();
        System.out.println(items);
      }
    }

    private static CompletableFuture<Void> readSlowly(
        Flow.Publisher<String> stream, AtomicInteger items) {
      CompletableFuture<Void> end = new CompletableFuture<>();
      stream.subscribe(
          new Flow.Subscriber<>() {
            private Flow.Subscription subscription;

            @Override
            public void onSubscribe(Flow.Subscription given) {
              subscription = given;
              requestLater(2_000);
            }

            private void requestLater(int millis) {
              CompletableFuture.delayedExecutor(millis, MILLISECONDS, Runnable::run)
                  .execute(() -> subscription.request(1));
            }

            @Override
            public void onNext(String item) {
              items.incrementAndGet();
              requestLater(20);
            }

            @Override
            public void onError(Throwable error) {
              end.completeExceptionally(error);
            }

            @Override
            public void onComplete() {
              end.complete(null);
            }
          });
      return end;
    }

    private SlowReader() {}
  }

  private int start(String heap) throws IOException {
    return resources.add(new Child(Jvm.of(Server.class, heap))).port;
  }

  private RpcChannel connect(int port) {
    return resources.add(Transport.SPLAT.connect(port, RpcChannel.builder()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1_000, MB})
  void streamsThatOneClientLeavesUnreadHoldUpNobodyElse(int size) throws IOException {
    int port = start("512m");
    RpcChannel idle = connect(port);
    for (int i = 0; i < 150; i++) {
      RpcStreams.blocking(Packer.of(idle, ITEMS).put(MB).put(size).call()).iterator().next();
    }
    RpcChannel other = connect(port);
    List<CompletableFuture<Object>> uploads =
        Stream.generate(() -> other.callAsync("upload", List.of("x".repeat(MB / 4)), Map.of()))
            .limit(40)
            .toList();
    assertThat(uploads).map(CompletableFuture::join).containsOnly(40L);
    assertThat(new ShopClient(other).add(1, 2)).isEqualTo(3);
    assertThat(RpcStreams.blocking(Packer.of(other, ITEMS).put(100_000).put(10).call()))
        .hasSize(100_000);
  }

  @Test
  void moreResultsThanTheBudgetHoldsAllCrossASlowLink() throws Exception {
    int port = start("256m");
    Socket slow = resources.add(new Socket(InetAddress.getLoopbackAddress(), port));
    for (int id = 0; id < 200; id++) {
      slow.getOutputStream().write(Raw.TCP.call(id, "future", List.of()));
    }
    RpcChannel other = connect(port);
    Await.until(() -> other.call("waiting", List.of(), Map.of()).equals(200L));
    other.callAsync("completeAll", List.of(), Map.of());
    BufferedReader answers =
        new BufferedReader(new InputStreamReader(slow.getInputStream(), UTF_8));
    for (int i = 0; i < 200; i++) {
      assertThat(answers.readLine().length()).isGreaterThan(MB);
      // A megabyte takes 8 ms at a gigabit a second.
      Thread.sleep(8);
      assertThat(new ShopClient(other).add(i, 1)).isEqualTo(i + 1);
    }
  }

  @ParameterizedTest
  @CsvSource({"2000, 200", "100000, 10", "1000000, 2"})
  void aClientThatReadsManyStreamsSlowlyLosesNone(String size, int count) throws Exception {
    String uri = Transport.SPLAT.uri(start("1g"));
    assertThat(Jvm.run(Jvm.of(SlowReader.class, "256m", uri, size, Integer.toString(count))))
        .endsWith(Integer.toString(500 * count));
  }
}
