package dev.splatrpc.internal.connection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.memory.Account;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.server.Endpoint;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.server.RouteList;
import dev.splatrpc.internal.thread.Simulator;
import dev.splatrpc.internal.value.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A server's connection, whose link takes frames only when a test does. */
class ConnectionTest {
  private final Simulator simulator = new Simulator(1);
  private final Settings settings =
      simulator.settings(
          Limits.DEFAULTS.with(Limit.OUTBOUND_BYTES, 1_000).with(Limit.MEMORY_BYTES, 16 << 20));
  private final Host host = new Host(settings, simulator, true);

  /** It neither connects nor writes by itself. */
  private final Link link =
      new Link(simulator, simulator) {
        @Override
        protected void start() {}

        @Override
        protected void flush() {}

        @Override
        protected void release(Throwable cause) {}
      };

  private final Connection connection =
      host.accept(
              link,
              new RequestSource(
                  new Endpoint(new RouteList(), null, Endpoint.Policy.OPEN, false),
                  new JsonFormat(settings.limits()),
                  Map.of()))
          .connection();
  private final Outbox outbox = connection.outbox();

  private OutboundFrame send(String text) {
    OutboundFrame frame = new OutboundFrame(Encoded.of(text.getBytes(UTF_8)));
    outbox.send(frame);
    return frame;
  }

  private List<String> written() {
    simulator.settle();
    List<String> frames = new ArrayList<>();
    for (OutboundFrame frame = outbox.take(); frame != null; frame = outbox.take()) {
      frames.add(
          new String(frame.bytes().toArray(), UTF_8).replaceAll(".*\"method\":\"([^\"]+).*", "$1"));
      outbox.done(frame);
    }
    return frames;
  }

  @Test
  void controlFramesGoFirstButClosingGoesLast() {
    connection.connected();
    send("answer");
    connection.controls().send(Controls.CANCEL, Map.of("id", 1));
    connection.drain();
    assertThat(written()).containsExactly(Controls.CANCEL, "answer", Controls.CLOSING);
    assertThat(connection.state()).isEqualTo(State.CLOSING);
  }

  @Test
  void aFrameIsSentOrWithdrawnAndNeverBoth() {
    OutboundFrame first = send("first");
    OutboundFrame second = send("second");
    assertThat(outbox.withdraw(first)).isTrue();
    assertThat(written()).containsExactly("second");
    assertThat(outbox.withdraw(second)).isFalse();
    assertThat(List.of(first.wasSent(), second.wasSent())).containsExactly(false, true);
    assertThat(host.budget().used()).isZero();
  }

  @Test
  void aFrameThatIsWithdrawnBeforeItIsQueuedCountsForNothing() {
    OutboundFrame frame = new OutboundFrame(Encoded.of(new byte[5_000]));
    outbox.withdraw(frame);
    assertThat(host.budget().used()).isZero();
    outbox.send(frame);
    assertThat(written()).isEmpty();
    assertThat(host.budget().used()).isZero();
  }

  @Test
  void aPeerIsNotReadWhileWhatItLeavesUnreadMakesMemoryTight() {
    send("x".repeat(200_000));
    assertThat(connection.arrivals().mayRead(null)).isTrue();
    outbox.done(outbox.take());
    send("x".repeat(9 << 20));
    assertThat(connection.arrivals().mayRead(null)).isFalse();
    outbox.done(outbox.take());
    assertThat(connection.arrivals().mayRead(null)).isTrue();
  }

  @Test
  void theStateNeverMovesBackAndAClosedConnectionHoldsNothing() {
    send("before");
    connection.closed("Cut", null);
    connection.connected();
    connection.drain();
    send("after");
    assertThat(written()).isEmpty();
    assertThat(connection.state()).isEqualTo(State.CLOSED);
    assertThat(host.budget().used()).isZero();
  }

  @Test
  void resultsAndThenCallsWaitUntilTheBacklogIsTaken() {
    List<String> resumed = new ArrayList<>();
    FlowControl flow = connection.flow();
    assertThat(flow.mayStart() && flow.mayEncode()).isTrue();
    send("x".repeat(501));
    assertThat(flow.mayStart() || flow.mayEncode()).isFalse();
    flow.waitToStart(() -> resumed.add("call"));
    flow.waitToEncode(() -> resumed.add("result"));
    simulator.pass(Duration.ofMinutes(1));
    assertThat(resumed).isEmpty();
    assertThat(written()).hasSize(1);
    simulator.settle();
    assertThat(resumed).containsExactly("result", "call");
  }

  @Test
  void whileMemoryIsTightOnlyAPeerThatHasStoppedReadingIsShed() {
    Account others = host.budget().open(() -> {});
    others.add(host.budget().limit() / 2);
    connection.account().addOutgoing(host.budget().limit() * 2 / 3);
    for (int i = 0; i < 20; i++) {
      simulator.pass(Duration.ofSeconds(2));
      outbox.progressed();
    }
    assertThat(connection.ending()).isNull();
    simulator.pass(Duration.ofSeconds(4));
    assertThat(connection.ending().reason()).contains("MEMORY_BYTES");
  }

  private void tick(Liveness liveness, int seconds, boolean reading, boolean hasUnsent) {
    for (long time = 0; time < SECONDS.toNanos(seconds); time += liveness.interval()) {
      liveness.tick(reading, hasUnsent);
    }
  }

  @Test
  void timeInWhichWeDoNotReadIsNotHeldAgainstThePeerWhichHearsFromUs() {
    Liveness liveness = new Liveness(connection, () -> {});
    liveness.midMessage();
    tick(liveness, 45, false, false);
    assertThat(written()).containsExactly(Controls.PING);
    tick(liveness, 45, true, false);
    assertThat(connection.ending().reason()).contains("took longer than the readTimeout");
  }

  @Test
  void aPeerThatReadsSlowlyIsKeptAndOneThatStopsIsNot() {
    Liveness liveness = new Liveness(connection, () -> {});
    for (int i = 0; i < 100; i++) {
      tick(liveness, 20, true, true);
      liveness.wrote();
    }
    assertThat(connection.ending()).isNull();
    tick(liveness, 45, true, true);
    assertThat(connection.ending().reason()).contains("read nothing");
  }
}
