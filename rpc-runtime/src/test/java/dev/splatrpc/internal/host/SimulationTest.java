package dev.splatrpc.internal.host;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.balance.Balancer;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.client.ChannelView;
import dev.splatrpc.internal.client.Extras;
import dev.splatrpc.internal.connection.SimulatedLink;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.server.RouteList;
import dev.splatrpc.internal.stream.Relay;
import dev.splatrpc.internal.thread.Simulator;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.spi.Packer;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Drives a channel and its servers through random interleavings of sends, cuts, cancels, deadlines,
 * freezes and drains. {@code -Dsimulation.seeds} sets how many.
 */
class SimulationTest {
  private static final int SEEDS = Integer.getInteger("simulation.seeds", 300);
  private static final Logger LOG = Logger.getLogger("dev.splatrpc");

  private final Map<String, Integer> outcomes = new TreeMap<>();

  /** The forms in which names have crossed. */
  private final Set<String> forms = new HashSet<>();

  private final List<String> internalFailures = new ArrayList<>();

  /** The runtime catches what it must survive, and logs it; here, that is a failure. */
  @BeforeEach
  void watchTheLog() {
    LOG.setFilter(
        entry -> {
          if (entry.getThrown() != null && !(entry.getThrown() instanceof RpcException)) {
            internalFailures.add(
                entry.getMessage()
                    + ": "
                    + entry.getThrown()
                    + Arrays.toString(entry.getThrown().getStackTrace()));
          }
          return false;
        });
  }

  @AfterEach
  void restoreTheLog() {
    LOG.setFilter(null);
  }

  @Test
  @Timeout(3600)
  void everyCallEndsRunsAtMostOnceAndLeavesNothingBehind() {
    runSeeds(true);
    assertOutcomesInclude(
        "answered",
        "streamed",
        "cancelled",
        "-32050 ANSWERED",
        "-32051 NOT_SENT",
        "-32051 OUTCOME_UNKNOWN",
        "-32055 OUTCOME_UNKNOWN");
  }

  @Test
  @Timeout(3600)
  void drainsAloneLeaveNoOutcomeInDoubt() {
    runSeeds(false);
    assertOutcomesInclude("answered", "streamed");
  }

  private void assertOutcomesInclude(String... kinds) {
    assertThat(outcomes).containsKeys(kinds);
    assertThat(forms).containsOnly("size defined", "padding defined");
  }

  private void runSeeds(boolean cuts) {
    for (int seed = 0; seed < SEEDS; seed++) {
      try {
        new Run(seed, cuts).play();
        assertThat(internalFailures).isEmpty();
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
    System.out.println(outcomes);
  }

  private record Call(
      int id, int size, MethodSignature<?> signature, CompletableFuture<?> outcome) {}

  private final class Run {
    private final Simulator simulator;
    private final Random random;
    private final boolean cuts;

    private final Map<Integer, Integer> runs = new HashMap<>();
    private final List<SimulatedServer> servers = new ArrayList<>();
    private final List<Call> calls = new ArrayList<>();
    private final Host client;
    private final ChannelView channel;

    Run(int seed, boolean cuts) {
      this.cuts = cuts;
      // Six seeds in a row cover each budget with each number of servers.

      simulator = new Simulator(seed * 7919L);
      random = simulator.random;
      Limits limits =
          Limits.DEFAULTS
              .with(Limit.MEMORY_BYTES, cuts && seed % 2 == 0 ? 700_000 : 1L << 30)
              .with(Limit.OUTBOUND_BYTES, 200_000)
              .with(Limit.CALLS_IN_FLIGHT, 12);
      for (int i = 0; i <= seed % 3; i++) {
        servers.add(
            new SimulatedServer(
                simulator, limits, runs, new SimulatedLink.Wire(random, this::noteNames)));
      }
      client = new Host(simulator.settings(Limits.DEFAULTS), simulator, false);
      RequestSource source = SimulatedServer.sourceOf(new RouteList(), Limits.DEFAULTS);
      Balancer balancer =
          new Balancer(
              (link, observer) -> client.connect(link, source, observer).requester(),
              client.settings(),
              4,
              true,
              random);
      balancer.update(servers);
      channel =
          new ChannelView(
              new ChannelView.Core(
                  client.calls(),
                  balancer,
                  source.format(),
                  List.of(),
                  new CompletableFuture<>(),
                  () -> {},
                  client,
                  Extras.DEFAULT),
              0,
              Map.of(),
              null);
    }

    /** Looks for one name that the channel sends, and one that the servers do. */
    private void noteNames(byte[] bytes) {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      while (in.hasRemaining()) {
        int header = in.getInt();
        int length = header & Integer.MAX_VALUE;
        String start = new String(bytes, in.position(), Math.min(length, 200), ISO_8859_1);
        for (String name : List.of("size", "padding")) {
          if (start.contains(name)) {
            forms.add(name + (header < 0 ? " defined" : " spelled"));
          }
        }
        in.position(in.position() + length);
      }
    }

    void play() {
      for (int i = 0; i < 150; i++) {
        act(servers.get(random.nextInt(servers.size())));
        for (int steps = random.nextInt(12); steps > 0 && simulator.step(); ) {
          steps--;
        }
      }
      servers.forEach(server -> server.setFrozen(false));
      simulator.pass(Duration.ofSeconds(40));
      calls.forEach(this::check);

      Call last = send(channel, SimulatedServer.ONCE, Duration.ofSeconds(5));
      simulator.pass(Duration.ofSeconds(5));
      assertThat(last.outcome).as("a call once all is well").isCompleted();
      client.close("The channel is closed");
      simulator.pass(Duration.ofSeconds(1));
      Stream.concat(Stream.of(client), servers.stream().flatMap(server -> server.hosts.stream()))
          .forEach(
              host -> {
                assertThat(host.awaitDrained(0)).isTrue();
                assertThat(host.budget().used()).as("memory").isZero();
                assertThat(host.budget().isTight()).as("results are left waiting").isFalse();
              });
    }

    private void act(SimulatedServer server) {
      Duration timeout = Duration.ofMillis(1 + random.nextInt(1_000));
      switch (random.nextInt(24)) {
        case 0, 1, 2, 3, 4, 5 -> send(channel, SimulatedServer.ONCE, timeout);
        case 6, 7 -> send(channel, SimulatedServer.IDEMPOTENT, timeout);
        case 8 -> send(channel, SimulatedServer.NOTE, timeout);
        case 9 -> send(channel, SimulatedServer.COUNT, timeout);
        case 10 -> {
          RpcBatch batch = channel.newBatch();
          send(channel.in(batch), SimulatedServer.ONCE, timeout);
          send(channel.in(batch), SimulatedServer.ONCE, timeout.multipliedBy(3));
          batch.send();
        }
        case 11, 12 ->
            pick(calls.subList(Math.max(0, calls.size() - 4), calls.size()))
                .ifPresent(call -> call.outcome.cancel(true));
        case 13 -> pick(server.links).filter(link -> cuts).ifPresent(SimulatedLink::cut);
        case 14 -> server.setFrozen(random.nextInt(3) == 0);
        case 15 -> {
          if (random.nextInt(3) == 0) {
            server.restart(!cuts || random.nextBoolean());
          }
        }
        case 16 -> pick(server.links).ifPresent(link -> link.connection().drain());
        default -> simulator.advance(Duration.ofMillis(random.nextInt(60)));
      }
    }

    private <T> Optional<T> pick(List<T> items) {
      return items.isEmpty()
          ? Optional.empty()
          : Optional.of(items.get(items.size() - 1 - random.nextInt(Math.min(4, items.size()))));
    }

    private Call send(RpcChannel view, MethodSignature<?> signature, Duration timeout) {
      int id = calls.size();
      boolean stream = signature.equals(SimulatedServer.COUNT);
      int size = stream || random.nextInt(4) > 0 ? random.nextInt(20) : random.nextInt(150_000);
      CompletableFuture<?> outcome =
          Packer.of(view.withTimeout(timeout), signature).put(id).put(size).callAsync();
      calls.add(new Call(id, size, signature, stream ? collect(outcome) : outcome));
      return calls.get(id);
    }

    /** Returns the items of a stream. Cancelling that cancels the stream, or its call. */
    private CompletableFuture<List<Object>> collect(CompletableFuture<?> call) {
      CompletableFuture<List<Object>> all = new CompletableFuture<>();
      new Relay<Object>(
              new Flow.Subscriber<>() {
                private final List<Object> items = new ArrayList<>();

                @Override
                public void onSubscribe(Flow.Subscription subscription) {
                  all.whenComplete((done, error) -> subscription.cancel());
                  subscription.request(Long.MAX_VALUE);
                }

                @Override
                public void onNext(Object item) {
                  items.add(item);
                }

                @Override
                public void onError(Throwable error) {
                  all.completeExceptionally(error);
                }

                @Override
                public void onComplete() {
                  all.complete(items);
                }
              })
          .start(() -> call, stream -> (Flow.Publisher<?>) stream);
      return all;
    }

    private void check(Call call) {
      assertThat(call.outcome).as("%s", call).isDone();
      int ran = runs.getOrDefault(call.id, 0);
      assertThat(call.signature.isIdempotent() || ran <= 1)
          .as("%s ran %d times", call, ran)
          .isTrue();
      Object outcome =
          call.outcome.<Object>handle((value, error) -> error == null ? value : error).join();
      String kind =
          outcome instanceof CancellationException
              ? "cancelled"
              : outcome instanceof List<?> ? "streamed" : "answered";
      if (outcome instanceof RpcException error) {
        assertThat(error.code()).as("%s", error).isIn(-32050, -32051, -32055, -32800);
        assertThat(error.delivery() != RpcException.Delivery.NOT_SENT || ran == 0)
            .as("%s ran, and is said not to have", call)
            .isTrue();
        // A notification is not answered, so a close that crosses it does leave it in doubt.
        assertThat(
                cuts
                    || call.signature.isNotification()
                    || error.code() != RpcException.UNAVAILABLE
                    || error.delivery() == RpcException.Delivery.NOT_SENT)
            .as("%s is left in doubt by a drain: %s", call, error)
            .isTrue();

        kind = error.code() + " " + error.delivery();
      } else if (outcome instanceof List<?>) {
        assertThat(outcome).isEqualTo(IntStream.range(0, call.size).boxed().toList());
      } else if (kind.equals("answered") && !call.signature.isNotification()) {
        assertThat(outcome).isEqualTo(SimulatedServer.answerTo(call.id, call.size));
      }
      outcomes.merge(kind, 1, Integer::sum);
    }
  }
}
