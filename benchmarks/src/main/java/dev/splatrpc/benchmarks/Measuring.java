package dev.splatrpc.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/**
 * The client's JVM. It starts a server's and times its first call. Then it takes one turn at each
 * {@link Workload} that is named on stdin, and rests in between.
 */
public final class Measuring {
  private static final int TURN_MILLIS = 500;
  private static final int SETTLE_MILLIS = 50;
  private static final int STREAM_ITEMS = 1_000_000;

  private final Jvm server;
  private final int port;
  private final Contender contender;
  private final Contender.Client client;
  private final List<Contender.Client> many = new ArrayList<>();

  private Measuring(String name, Jvm server, int port) throws IOException {
    this.server = server;
    this.port = port;
    contender = Contender.named(name);
    client = contender.connect(port);
    check(client.addAndWait(1, 2));
  }

  public static void main(String[] args) {
    Jvm.runAndHalt(() -> run(args[0]));
  }

  private static void run(String name) throws IOException, InterruptedException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    try (Jvm server = new Jvm(Serving.class, name, Integer.toString(port))) {
      server.figures();
      long start = System.nanoTime();
      Measuring measuring = new Measuring(name, server, port);
      Jvm.report(Map.of("first", (System.nanoTime() - start) / 1e6));
      BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        Jvm.report(measuring.turn(Workload.valueOf(line)));
      }
    }
  }

  private Map<String, Double> turn(Workload workload) throws IOException, InterruptedException {
    return switch (workload) {
      case SMALL -> throughput("small", new Load(64, lane -> client.add(lane, 1000)));
      case ORDERS -> throughput("orders", new Load(16, lane -> client.echo()));
      case LATENCY -> latency();
      case STREAM -> stream();
      case WIDE -> {
        while (many.size() < 64) {
          many.add(contender.connect(port));
        }
        yield throughput("wide", new Load(64, lane -> many.get(lane).add(lane, 1000)));
      }
    };
  }

  private Map<String, Double> throughput(String metric, Load load)
      throws IOException, InterruptedException {
    Thread.sleep(SETTLE_MILLIS);
    double allocated = allocated();
    long sent = Meters.sent();
    long before = load.completed();
    long start = System.nanoTime();
    Thread.sleep(TURN_MILLIS);
    double calls = (double) (load.completed() - before);
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put(metric, calls * 1e9 / (System.nanoTime() - start));
    figures.put(metric + "-sent", (Meters.sent() - sent) / calls);
    figures.put(metric + "-allocated", (allocated() - allocated) / calls);
    load.stop();
    return figures;
  }

  private double allocated() throws IOException {
    return server.ask("").getOrDefault("allocated", Double.NaN) + Meters.allocated();
  }

  private Map<String, Double> latency() {
    LongStream.Builder times = LongStream.builder();
    long end = System.nanoTime() + MILLISECONDS.toNanos(TURN_MILLIS);
    for (long start = System.nanoTime(); start < end; start = System.nanoTime()) {
      check(client.addAndWait(1, 1000));
      times.add(System.nanoTime() - start);
    }
    long[] sorted = times.build().sorted().toArray();
    return Map.of(
        "median", sorted[sorted.length / 2] / 1e3, "p99", sorted[sorted.length * 99 / 100] / 1e3);
  }

  private Map<String, Double> stream() {
    long start = System.nanoTime();
    OptionalLong sum = client.sumOfStream(STREAM_ITEMS);
    if (sum.isEmpty()) {
      return Map.of();
    }
    check(sum.getAsLong() == STREAM_ITEMS * (STREAM_ITEMS - 1L) / 2);
    return Map.of("stream", STREAM_ITEMS * 1e9 / (System.nanoTime() - start));
  }

  private static void check(boolean right) {
    if (!right) {
      throw new IllegalStateException("a call gave a wrong result");
    }
  }
}
