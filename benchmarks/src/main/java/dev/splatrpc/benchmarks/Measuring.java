package dev.splatrpc.benchmarks;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/**
 * The client's JVM. It starts a server's, and prints each sample as {@code figure metric value}.
 */
public final class Measuring {
  private static final int SAMPLES = 3;
  private static final int STREAM_ITEMS = 1_000_000;

  private final double scale;
  private final Process server;

  private Measuring(double scale, Process server) {
    this.scale = scale;
    this.server = server;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Process server = Comparison.jvm(Serving.class, args[0], Integer.toString(port)).start();
    try {
      new Measuring(Double.parseDouble(args[1]), server).run(args[0], port);
    } catch (IOException | RuntimeException | Error e) {
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      System.err.print(trace);
      Runtime.getRuntime().halt(1);
    }
    Runtime.getRuntime().halt(0);
  }

  private void run(String name, int port) throws IOException, InterruptedException {
    readAllocated();
    long start = System.nanoTime();
    Contender contender = Contender.named(name);
    Contender.Client client = contender.connect(port);
    check(client.addAndWait(1, 2));
    print("first", (System.nanoTime() - start) / 1e6);
    throughput("small", 25, new Load(64, lane -> client.add(lane, 1000)));
    throughput("orders", 12, new Load(16, lane -> client.echo()));
    latency(client);
    stream(client);
    List<Contender.Client> clients = new ArrayList<>();
    while (clients.size() < 64) {
      clients.add(contender.connect(port));
    }
    throughput("wide", 3, new Load(64, lane -> clients.get(lane).add(lane, 1000)));
  }

  private void throughput(String metric, int warmUpSeconds, Load load)
      throws IOException, InterruptedException {
    Thread.sleep(millis(warmUpSeconds));
    long allocated = Meters.allocated() + serverAllocated();
    long sent = Meters.sent();
    long first = load.completed();
    for (int i = 0; i < SAMPLES; i++) {
      long before = load.completed();
      long start = System.nanoTime();
      Thread.sleep(millis(1.5));
      print(metric, (load.completed() - before) * 1e9 / (System.nanoTime() - start));
    }
    double calls = (double) (load.completed() - first);
    print(metric + "-sent", (Meters.sent() - sent) / calls);
    print(metric + "-allocated", (Meters.allocated() + serverAllocated() - allocated) / calls);
    load.stop();
  }

  /** The first two rounds warm up. */
  private void latency(Contender.Client client) {
    for (int round = -2; round < SAMPLES; round++) {
      LongStream.Builder times = LongStream.builder();
      for (long end = System.nanoTime() + MILLISECONDS.toNanos(millis(1)), start;
          (start = System.nanoTime()) < end; ) {
        check(client.addAndWait(round, 1000));
        times.add(System.nanoTime() - start);
      }
      long[] sorted = times.build().sorted().toArray();
      if (round >= 0) {
        print("median", sorted[sorted.length / 2] / 1e3);
        print("p99", sorted[sorted.length * 99 / 100] / 1e3);
      }
    }
  }

  private static void stream(Contender.Client client) {
    for (int round = -2; round < SAMPLES; round++) {
      long start = System.nanoTime();
      OptionalLong sum = client.sumOfStream(STREAM_ITEMS);
      if (sum.isPresent() && round >= 0) {
        check(sum.getAsLong() == STREAM_ITEMS * (STREAM_ITEMS - 1L) / 2);
        print("stream", STREAM_ITEMS * 1e9 / (System.nanoTime() - start));
      }
    }
  }

  private long serverAllocated() throws IOException {
    server.getOutputStream().write('\n');
    server.getOutputStream().flush();
    return readAllocated();
  }

  private long readAllocated() throws IOException {
    String line;
    do {
      line = requireNonNull(server.inputReader().readLine(), "the server has ended");
    } while (!line.startsWith("allocated "));
    return Long.parseLong(line.substring("allocated ".length()));
  }

  private long millis(double seconds) {
    return Math.round(1000 * seconds * scale);
  }

  private static void check(boolean right) {
    if (!right) {
      throw new IllegalStateException("a call gave a wrong result");
    }
  }

  private static void print(String metric, double value) {
    System.out.println("figure " + metric + " " + value);
  }
}
