package dev.splatrpc.benchmarks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** The ways to measure one turn. */
final class Turns {
  private static final int SETTLE_MILLIS = 30;
  private static final int STREAM_ITEMS = 100_000;

  private final int millis = Options.turnMillis();
  private final Jvm server;

  Turns(Jvm server) {
    this.server = server;
  }

  /** The rate is that of the steady part. Bytes are counted from rest to rest, over every call. */
  Map<Figure, Double> throughput(Supplier<Load> loading) throws IOException, InterruptedException {
    double allocated = allocated();
    long sent = Meters.sent();
    Load load = loading.get();
    Thread.sleep(SETTLE_MILLIS);
    long before = load.awaitCompleted();
    long start = System.nanoTime();
    Thread.sleep(millis);
    double rate = (load.awaitCompleted() - before) * 1e9 / (System.nanoTime() - start);
    double calls = (double) load.stop();
    return Map.of(
        Figure.RATE, rate,
        Figure.SENT, (Meters.sent() - sent) / calls,
        Figure.ALLOCATED, (allocated() - allocated) / calls);
  }

  private double allocated() throws IOException {
    return server.ask("").getOrDefault(Figure.ALLOCATED, Double.NaN) + Meters.allocated();
  }

  Map<Figure, Double> latency(Call call) {
    LongStream.Builder times = LongStream.builder();
    long end = System.nanoTime() + MILLISECONDS.toNanos(millis);
    long start;
    do {
      start = System.nanoTime();
      call.make();
      times.add(System.nanoTime() - start);
    } while (start < end);
    long[] sorted = times.build().sorted().toArray();
    return Map.of(
        Figure.MEDIAN_MICROS, sorted[sorted.length / 2] / 1e3,
        Figure.P99_MICROS, sorted[sorted.length * 99 / 100] / 1e3);
  }

  Map<Figure, Double> stream(Contender.Client client) {
    long start = System.nanoTime();
    long items = 0;
    do {
      Call.check(client.sumOfStream(STREAM_ITEMS) == STREAM_ITEMS * (STREAM_ITEMS - 1L) / 2);
      items += STREAM_ITEMS;
    } while (System.nanoTime() - start < MILLISECONDS.toNanos(millis));
    return Map.of(Figure.RATE, items * 1e9 / (System.nanoTime() - start));
  }
}
