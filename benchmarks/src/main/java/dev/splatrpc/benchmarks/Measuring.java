package dev.splatrpc.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

/**
 * The client's JVM. It starts a server's and times its first call. Then it takes one turn at each
 * {@link Workload} that is named on stdin, and rests in between.
 */
public final class Measuring {
  private static final Shop SHOP = Mixed.shop();

  /** The calls that keep all the types of {@link Shop} in use, before each turn. */
  private static final int MIXED_CALLS = 50;

  private final Contender contender;
  private final int port;
  private final List<Contender.Client> clients = new ArrayList<>();
  private final Map<Workload, List<Call>> lanes = new EnumMap<>(Workload.class);

  private Measuring(Contender contender, int port) {
    this.contender = contender;
    this.port = port;
  }

  public static void main(String[] args) {
    Jvm.runAndHalt(() -> run(Entrant.valueOf(args[0])));
  }

  private static void run(Entrant entrant) throws IOException, InterruptedException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    String name = Options.id(entrant) + "-server";
    try (Jvm server = new Jvm(name, Serving.class, entrant.name(), Integer.toString(port))) {
      server.figures();
      long start = System.nanoTime();
      Measuring measuring = new Measuring(entrant.create(), port);
      measuring.client(0);
      Jvm.report(Map.of(Figure.FIRST_MILLIS, (System.nanoTime() - start) / 1e6));
      Turns turns = new Turns(server);
      BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        Jvm.report(measuring.take(turns, Workload.valueOf(line)));
      }
    }
  }

  private Map<Figure, Double> take(Turns turns, Workload workload)
      throws IOException, InterruptedException {
    for (int i = 0; i < MIXED_CALLS && contender.hasMixedTypes(); i++) {
      client(0).echoMixed(SHOP).make();
    }
    if (workload == Workload.STREAM) {
      return turns.stream(client(0));
    }
    List<Call> calls = lanes(workload);
    return switch (workload) {
      case LATENCY -> turns.latency(calls.get(0));
      case PAGES, ONE, CODEC, SIZE_1KB, SIZE_10KB, SIZE_100KB, SIZE_1MB, SIZE_10MB ->
          turns.throughput(() -> Load.blocking(calls));
      default ->
          turns.throughput(
              () -> contender.onlyBlocks() ? Load.blocking(calls) : Load.chained(calls));
    };
  }

  private List<Call> lanes(Workload workload) throws IOException {
    List<Call> calls = lanes.get(workload);
    if (calls == null) {
      calls = prepare(workload);
      lanes.put(workload, calls);
    }
    return calls;
  }

  /** Returns a call for each that is to be in flight. */
  private List<Call> prepare(Workload workload) throws IOException {
    return switch (workload) {
      case SMALL -> shared(64, Measuring::add);
      case LATENCY -> shared(1, Measuring::add);
      case ORDERS, PAGES -> shared(16, client -> client.echo(Order.HUNDRED));
      case ONE -> shared(16, client -> client.echo(new ArrayList<>(Order.HUNDRED.subList(0, 1))));
      case MIXED -> shared(16, client -> client.echoMixed(SHOP));
      case CODEC -> List.of(codec());
      case VARIED -> {
        List<Consignment> consignments = Varied.consignments();
        yield shared(16, client -> client.echoVaried(consignments));
      }
      case SIZE_1KB, SIZE_10KB, SIZE_100KB, SIZE_1MB, SIZE_10MB ->
          shared(1, client -> client.echoBytes(noise(workload.amount)));
      case CONNECTIONS_1, CONNECTIONS_10, CONNECTIONS_100, CONNECTIONS_1000 ->
          apart(workload.amount, Measuring::add);
      case FIRST, STREAM -> throw new IllegalArgumentException(workload + " has no lanes");
    };
  }

  /** Puts the lanes on one connection, if the contender can. */
  private List<Call> shared(int count, Function<Contender.Client, Call> call) throws IOException {
    return contender.onlyBlocks()
        ? apart(count, call)
        : Collections.nCopies(count, call.apply(client(0)));
  }

  private List<Call> apart(int count, Function<Contender.Client, Call> call) throws IOException {
    List<Call> calls = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      calls.add(call.apply(client(i)));
    }
    return calls;
  }

  /** Returns a connection that has carried a call, as some libraries connect only then. */
  private Contender.Client client(int index) throws IOException {
    while (clients.size() <= index) {
      Contender.Client client = contender.connect(port);
      add(client).make();
      clients.add(client);
    }
    return clients.get(index);
  }

  /** Only the first result is compared in full, so that the comparing is not what is timed. */
  private Call codec() {
    Call.check(Order.HUNDRED.equals(contender.writeAndRead(Order.HUNDRED)));
    Order last = Order.HUNDRED.get(99);
    return Call.onlyBlocking(() -> last.equals(contender.writeAndRead(Order.HUNDRED).get(99)));
  }

  private static Call add(Contender.Client client) {
    return client.add(42, 1000);
  }

  private static byte[] noise(int size) {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }
}
