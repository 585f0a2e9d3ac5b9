package dev.splatrpc.micrometer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamsTest {
  private static final Signature<Flow.Publisher<String>> JOB =
      Signature.named("job").returning(Codecs.stream(Codecs.STRING));

  private final Rig rig = new Rig().observed();
  private final CompletableFuture<Boolean> goesOn = new CompletableFuture<>();

  @AfterEach
  void close() {
    rig.close();
  }

  @ParameterizedTest
  @CsvSource({
    "splat, end, OK",
    "splat, error, 7",
    "splat, cancel, -32800",
    "http, end, OK",
    "http, error, 7",
    "http, cancel, -32800"
  })
  void aStreamRunsInItsTraceAndIsObservedAtBothEndsUntilItEnds(
      String scheme, String how, String status) throws InterruptedException {
    Iterable<String> steps =
        () ->
            Stream.iterate(0, step -> step == 0 || goesOn.join(), step -> step + 1)
                .map(step -> rig.registry.getCurrentObservation().getContext().getContextualName())
                .iterator();
    rig.serving.add(JOB, args -> RpcStreams.publisher(steps));
    rig.start(scheme);
    try (var items = RpcStreams.blocking(Packer.of(rig.channel, JOB).call())) {
      Iterator<String> each = items.iterator();
      assertThat(each.next()).isEqualTo("job");
      assertThat(rig.served).isEmpty();
      assertThat(rig.made).isEmpty();
      if (how.equals("end")) {
        goesOn.complete(false);
        assertThat(each).isExhausted();
      } else if (how.equals("error")) {
        goesOn.completeExceptionally(new RpcException(7, "no"));
        assertThatThrownBy(each::hasNext).hasMessage("no");
      }
    }
    assertThat(Rig.nextStatus(rig.served)).isEqualTo(status);
    assertThat(Rig.nextStatus(rig.made)).isEqualTo(status);
    goesOn.complete(false);
  }
}
