package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.CallContext;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** One worker runs the calls that arrive together, until that would hold one of them up. */
class TurnsTest extends Fixture {
  private static final Signature<Boolean> WORK = Signature.named("work").returning(Codecs.BOOLEAN);

  /** Sends requests in one write, so that they are read in one turn. */
  private static void sendTogether(Line line, Stream<String> requests) throws IOException {
    line.send(String.join("\n", requests.toList()));
  }

  @Test
  void callsBeforeAndAfterBlockedOnesAreAnswered() throws IOException {
    Line line = line(serving());

    sendTogether(
        line,
        IntStream.range(0, 21)
            .mapToObj(
                id ->
                    id % 2 == 0 ? request(id, "add", "[1,2]") : request(id, "block", "['gate']")));

    for (int i = 0; i < 11; i++) {
      assertThat(parse(line.read()).get("result").getAsString()).isEqualTo("3");
    }
    shop.gate("gate").complete("open");
    for (int i = 0; i < 10; i++) {
      assertThat(parse(line.read()).get("result").getAsString()).isEqualTo("open");
    }
  }

  @Test
  void handlersThatOnlyComputeRunSideBySide() throws IOException {
    int count = Math.max(2, Runtime.getRuntime().availableProcessors());
    AtomicInteger running = new AtomicInteger();
    Line line =
        line(
            serving()
                .add(
                    WORK,
                    args -> {
                      running.incrementAndGet();
                      while (running.get() < count && !CallContext.current().isCancelled()) {
                        Thread.onSpinWait();
                      }
                      return running.get() == count;
                    }));

    sendTogether(line, IntStream.range(0, count).mapToObj(id -> request(id, "work", "[]")));

    for (int i = 0; i < count; i++) {
      assertThat(line.read()).contains("\"result\":true");
    }
  }

  @Test
  void aLongQueueOfBriefComputationsIsSharedOut() throws IOException {
    AtomicInteger running = new AtomicInteger();
    Line line =
        line(
            serving()
                .add(
                    WORK,
                    args -> {
                      boolean shared = running.incrementAndGet() > 1;
                      for (long end = System.nanoTime() + 100_000; System.nanoTime() - end < 0; ) {
                        shared |= running.get() > 1;
                      }
                      running.decrementAndGet();
                      return shared;
                    }));

    Await.until(
        () -> {
          // Too few for the reading thread to wake a second worker by itself.
          sendTogether(line, IntStream.range(0, 50).mapToObj(id -> request(id, "work", "[]")));
          boolean shared = false;
          for (int i = 0; i < 50; i++) {
            shared |= parse(line.read()).get("result").getAsBoolean();
          }
          return shared;
        });
  }

  @Test
  void aCallbackThatBlocksHoldsUpNoOther() {
    ShopClient client = connect(Transport.SPLAT);
    CountDownLatch all = new CountDownLatch(10);
    List<CompletableFuture<Void>> calls =
        IntStream.range(0, 10)
            .mapToObj(
                i ->
                    client
                        .async()
                        .later("gate")
                        .thenRun(
                            () -> {
                              all.countDown();
                              Await.until(() -> all.getCount() == 0);
                            }))
            .toList();

    shop.gate("gate").complete("open");

    assertThat(calls).allSatisfy(call -> assertThat(call).succeedsWithin(TIMEOUT));
  }
}
