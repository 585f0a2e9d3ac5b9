package dev.splatrpc.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.Transport;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamPressureTest {
  private static final Signature<Flow.Publisher<String>> ITEMS =
      Signature.named("items").returning(Codecs.stream(Codecs.STRING));

  @RegisterExtension final Resources resources = new Resources();
  private final AtomicInteger blocked = new AtomicInteger();
  private final AtomicInteger closed = new AtomicInteger();

  /** A source that has nothing to give. */
  private final class Silent implements Iterable<String>, AutoCloseable {
    private final BlockingQueue<String> queue = new LinkedBlockingQueue<>();

    @Override
    public Iterator<String> iterator() {
      return Stream.generate(this::take).iterator();
    }

    private String take() {
      blocked.incrementAndGet();
      try {
        return queue.take();
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      } finally {
        blocked.decrementAndGet();
      }
    }

    @Override
    public void close() {
      closed.incrementAndGet();
    }
  }

  private RpcServer serve(Supplier<Iterable<String>> source) {
    return resources.start(
        RpcServer.builder().add(ITEMS, args -> RpcStreams.publisher(source.get())));
  }

  private RpcChannel connect(Transport transport, RpcServer server) {
    return resources.add(transport.connect(server, RpcChannel.builder()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cancel", "leave", "shut down"})
  void aBlockedSourceIsInterruptedAndClosed(String how) {
    RpcServer server =
        resources.add(
            RpcServer.builder()
                .add(ITEMS, args -> RpcStreams.publisher(new Silent()))
                .shutdownTimeout(Duration.ZERO)
                .listen(0)
                .start());
    List<RpcChannel> channels =
        Stream.generate(() -> connect(Transport.TCP, server)).limit(100).toList();
    List<RpcStreams.Cursor<String>> cursors =
        channels.stream()
            .map(channel -> RpcStreams.blocking(Packer.of(channel, ITEMS).call()))
            .toList();
    Await.until(() -> blocked.get() == 100);
    switch (how) {
      case "cancel" -> cursors.forEach(RpcStreams.Cursor::close);
      case "leave" -> channels.forEach(RpcChannel::close);
      default -> server.close();
    }
    Await.until(() -> blocked.get() == 0 && closed.get() == 100);
  }

  @Test
  void aStreamPastTheLimitOnThreadsFailsAndTheOthersGoOn() {
    RpcServer server =
        resources.start(
            RpcServer.builder()
                .limit(Limit.STREAM_THREADS, 8)
                .add(ITEMS, args -> RpcStreams.publisher(new Silent())));
    RpcChannel first = connect(Transport.SPLAT, server);
    int refused = 0;
    while (refused == 0) {
      int before = blocked.get();
      CompletableFuture<String> item =
          CompletableFuture.supplyAsync(
              RpcStreams.blocking(Packer.of(first, ITEMS).call()).iterator()::next,
              task -> new Thread(task).start());
      Await.until(() -> blocked.get() > before || item.isDone());
      if (item.isDone()) {
        assertThat(item)
            .failsWithin(Duration.ZERO)
            .withThrowableThat()
            .withMessageContaining("Limit.STREAM_THREADS");
        refused++;
      }
    }
    assertThat(blocked.get()).isBetween(7, 8);
    first.close();
    Await.until(() -> blocked.get() == 0);
  }

  @Test
  void aSourceThatNobodySubscribedToIsClosed() {
    RpcChannel channel = connect(Transport.SPLAT, serve(Silent::new));
    assertThat(Packer.of(channel, ITEMS).call()).isNotNull();
    channel.close();
    Await.until(() -> closed.get() == 1);
  }

  @Test
  void aStreamThatAHandlerOpenedIsCancelledWithIt() {
    RpcChannel backend = connect(Transport.SPLAT, serve(Silent::new));
    RpcServer front =
        resources.start(
            RpcServer.builder()
                .fallback(
                    (method, args, kwargs) ->
                        RpcStreams.blocking(Packer.of(backend, ITEMS).call()).iterator().next()));
    CompletableFuture<Object> call =
        connect(Transport.TCP, front).callAsync("first", List.of(), Map.of());
    Await.until(() -> blocked.get() == 1);
    call.cancel(true);
    Await.until(() -> closed.get() == 1);
  }

  /** After so many small items, each is of 1 MB. */
  @ParameterizedTest
  @ValueSource(ints = {0, 20_000})
  void readAheadIsBoundedInBytes(int small) throws InterruptedException {
    AtomicInteger drawn = new AtomicInteger();
    RpcServer server =
        serve(
            () ->
                () ->
                    Stream.generate(
                            () -> "x".repeat(drawn.incrementAndGet() > small ? 1_000_000 : 1))
                        .iterator());
    try (var cursor =
        RpcStreams.blocking(Packer.of(connect(Transport.SPLAT, server), ITEMS).call())) {
      Iterator<String> items = cursor.iterator();
      for (int taken = 1; taken <= small + 8; taken++) {
        items.next();
        Thread.sleep(taken > small ? 30 : 0);
        // One in the loop's own hands, one at the consumer, and one at the producer.
        assertThat(drawn.get()).isLessThanOrEqualTo(Math.max(taken, small) + 3);
      }
    }
  }

  @Test
  void manyStreamsOfLargeItemsWaitForRoomAndAllArrive() {
    RpcServer server =
        resources.start(
            RpcServer.builder()
                .limit(Limit.OUTBOUND_BYTES, 1 << 20)
                .limit(Limit.CALLS_IN_FLIGHT, 1)
                .add(
                    ITEMS,
                    args -> RpcStreams.publisher(Collections.nCopies(3, "x".repeat(100_000)))));
    RpcChannel channel =
        resources.add(
            Transport.SPLAT.connect(server, RpcChannel.builder().limit(Limit.CALLS_IN_FLIGHT, 1)));
    List<Flow.Publisher<String>> streams =
        Stream.generate(() -> Packer.of(channel, ITEMS).call()).limit(900).toList();
    for (RpcStreams.Cursor<String> cursor : streams.stream().map(RpcStreams::blocking).toList()) {
      assertThat(StreamSupport.stream(cursor.spliterator(), false).mapToInt(String::length).sum())
          .isEqualTo(300_000);
    }
  }
}
