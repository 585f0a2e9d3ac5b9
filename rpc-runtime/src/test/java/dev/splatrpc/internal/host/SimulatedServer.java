package dev.splatrpc.internal.host;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Arguments;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.balance.Balancer;
import dev.splatrpc.internal.bind.BoundArguments;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.connection.SimulatedLink;
import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.server.Endpoint;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.server.RouteList;
import dev.splatrpc.internal.thread.Simulator;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;

/** A server at one address, which can be restarted. It counts the runs of each call. */
final class SimulatedServer implements Balancer.Dialer {
  record Answer(int id, String padding) {}

  /** Writes a record where the format has them, so that a server has names to define too. */
  private static final class AnswerCodec implements Codec<Answer> {
    private static final Names NAMES = new Names(List.of("id", "padding"));

    @Override
    public Answer read(ValueReader in) {
      Map<String, Object> members = in.next(Codecs.map(Codecs.OBJECT));
      return new Answer(((Number) members.get("id")).intValue(), (String) members.get("padding"));
    }

    @Override
    public void write(ValueWriter writer, Answer answer) {
      AbstractWriter out = (AbstractWriter) writer;
      out.beginMap(NAMES);
      out.member(NAMES, 0);
      out.value(answer.id);
      out.member(NAMES, 1);
      out.value(answer.padding);
      out.endMap();
    }
  }

  static final MethodSignature<Answer> ONCE =
      (MethodSignature<Answer>) echo("once").returning(new AnswerCodec());
  static final MethodSignature<Answer> IDEMPOTENT =
      (MethodSignature<Answer>) echo("idempotent").idempotent().returning(new AnswerCodec());
  static final MethodSignature<Void> NOTE = (MethodSignature<Void>) echo("note").notification();
  static final MethodSignature<Flow.Publisher<Integer>> COUNT =
      (MethodSignature<Flow.Publisher<Integer>>) echo("count").returning(Codecs.stream(Codecs.INT));

  final List<Host> hosts = new ArrayList<>();
  final List<SimulatedLink> links = new ArrayList<>();
  private final Simulator simulator;
  private final Limits limits;
  private final Map<Integer, Integer> runs;
  private final SimulatedLink.Wire wire;
  private final RouteList routes = new RouteList();

  private boolean frozen;
  private boolean down;

  SimulatedServer(
      Simulator simulator, Limits limits, Map<Integer, Integer> runs, SimulatedLink.Wire wire) {
    this.simulator = simulator;
    this.limits = limits;
    this.runs = runs;
    this.wire = wire;
    for (MethodSignature<?> signature : List.of(ONCE, IDEMPOTENT, NOTE, COUNT)) {
      routes.add(signature, in -> handle(signature, BoundArguments.read(signature, in)));
    }
    start();
  }

  static RequestSource sourceOf(RouteList routes, Limits limits) {
    return new RequestSource(
        new Endpoint(routes, null, Endpoint.Policy.OPEN, false),
        new CompactFormat(limits),
        Map.of());
  }

  private static Signature.Builder echo(String method) {
    return Signature.named(method).param("id", Codecs.INT).param("size", Codecs.INT);
  }

  static Answer answerTo(int id, int size) {
    return new Answer(id, "x".repeat(size));
  }

  private Object handle(MethodSignature<?> signature, Arguments arguments) {
    int id = arguments.get("id");
    int size = arguments.get("size");
    runs.merge(id, 1, Integer::sum);
    if (signature.equals(COUNT)) {
      return counter(size);
    } else if (simulator.random.nextBoolean()) {
      return answerTo(id, size);
    }
    CompletableFuture<Answer> later = new CompletableFuture<>();
    simulator.schedule(
        () -> later.complete(answerTo(id, size)),
        MILLISECONDS.toNanos(simulator.random.nextInt(200)));
    return later;
  }

  private Flow.Publisher<Integer> counter(int to) {
    return subscriber ->
        subscriber.onSubscribe(
            new Flow.Subscription() {
              private final Executor loop = simulator.newLoop();
              private int next;

              @Override
              public void request(long count) {
                Runnable emit =
                    () -> {
                      if (next == to) {
                        subscriber.onComplete();
                      } else {
                        subscriber.onNext(next++);
                      }
                    };
                (simulator.random.nextBoolean() ? loop : (Executor) Runnable::run).execute(emit);
              }

              @Override
              public void cancel() {}
            });
  }

  private Host host() {
    return hosts.get(hosts.size() - 1);
  }

  private void start() {
    hosts.add(new Host(simulator.settings(limits), simulator, true));

    down = false;
  }

  @Override
  public Link dial() {
    SimulatedLink[] near = new SimulatedLink[1];
    near[0] = new SimulatedLink(simulator.newLoop(), () -> accept(near[0]));
    return near[0];
  }

  private void accept(SimulatedLink near) {
    if (!down) {
      SimulatedLink far = new SimulatedLink(simulator.newLoop(), null);
      near.join(far, wire);
      host().accept(far, sourceOf(routes, limits));
      far.setFrozen(frozen);
      links.add(far);
    }
  }

  void setFrozen(boolean value) {
    frozen = value;
    links.forEach(link -> link.setFrozen(value));
  }

  /** Shuts down, gracefully or not, and is back a little later. */
  void restart(boolean gracefully) {
    if (down || host().isDraining()) {
      return;
    }
    if (gracefully) {
      host().drain();
    } else {
      host().kill("The server was shut down");
    }
    simulator.schedule(() -> down = true, gracefully ? MILLISECONDS.toNanos(20) : 0);
    simulator.schedule(
        () -> simulator.schedule(this::comeBack, MILLISECONDS.toNanos(50)),
        MILLISECONDS.toNanos(21));
  }

  private void comeBack() {
    if (down) {
      start();
    } else {
      simulator.schedule(this::comeBack, MILLISECONDS.toNanos(50));
    }
  }
}
