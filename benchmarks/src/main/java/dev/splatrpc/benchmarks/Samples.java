package dev.splatrpc.benchmarks;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** The figures of every turn, and their tables in Markdown. */
final class Samples {
  /** The ratio of one contender's figure to the greatest of some others'. */
  private record Target(String metric, String ours, List<String> others, String wanted) {}

  private static final List<String> METRICS =
      List.of(
          "small",
          "orders",
          "wide",
          "median",
          "p99",
          "first",
          "stream",
          "small-allocated",
          "orders-allocated",
          "small-sent",
          "orders-sent");
  private static final List<String> PEERS = List.of("grpc", "dubbo", "lsp4j", "jsonrpc4j");
  private static final List<Target> TARGETS =
      List.of(
          new Target("small", "splat", PEERS, "at least 4"),
          new Target("orders", "splat", PEERS, "at least 1.5"),
          new Target("small", "tcp", PEERS, "at least 3"),
          new Target("orders", "tcp", List.of("lsp4j"), "at least 1.3"),
          new Target("small", "http", List.of("jsonrpc4j"), "at least 2"),
          new Target("median", "grpc", List.of("splat"), "at least 1.4"),
          new Target("median", "splat-inline", List.of("netty"), "at most 1.25"),
          new Target("first", "splat", List.of("grpc"), "at most 0.5"));

  private final List<String> names;
  private final Map<List<String>, List<Double>> samples = new HashMap<>();

  Samples(List<String> names) {
    this.names = names;
  }

  void add(String name, Map<String, Double> figures) {
    figures.forEach((metric, value) -> of(name, metric).add(value));
  }

  private List<Double> of(String name, String metric) {
    return samples.computeIfAbsent(List.of(name, metric), key -> new ArrayList<>());
  }

  String table() {
    StringBuilder table = new StringBuilder("| | " + String.join(" | ", METRICS) + " |\n");
    for (String name : names) {
      table.append(
          METRICS.stream()
              .map(metric -> summary(of(name, metric), "%,.0f"))
              .collect(joining(" | ", "| " + name + " | ", " |\n")));
    }
    return table.toString();
  }

  /** A ratio is taken within each round of turns, over the other with the greatest median. */
  String targets() {
    StringBuilder table = new StringBuilder("| ratio | wanted | measured |\n");
    for (Target target : TARGETS) {
      List<Double> ours = of(target.ours, target.metric);
      target.others.stream()
          .filter(other -> names.contains(other) && !ours.isEmpty())
          .max(Comparator.comparing(other -> quantile(of(other, target.metric), 0.5)))
          .ifPresent(
              other -> {
                List<Double> theirs = of(other, target.metric);
                List<Double> ratios =
                    IntStream.range(0, ours.size())
                        .mapToObj(i -> ours.get(i) / theirs.get(i))
                        .toList();
                table.append(
                    "| %s: %s over %s | %s | %s |\n"
                        .formatted(
                            target.metric,
                            target.ours,
                            other,
                            target.wanted,
                            summary(ratios, "%.2f")));
              });
    }
    return table.toString();
  }

  /** Returns the median, and half the distance between the quartiles. */
  private static String summary(List<Double> values, String format) {
    if (values.isEmpty()) {
      return "";
    }
    double median = quantile(values, 0.5);
    long spread = Math.round(50 * (quantile(values, 0.75) - quantile(values, 0.25)) / median);
    return String.format(
        Locale.ROOT,
        format + " ±%d%%",
        BigDecimal.valueOf(median).round(new MathContext(3)),
        spread);
  }

  private static double quantile(List<Double> values, double fraction) {
    List<Double> sorted = values.stream().sorted().toList();
    double at = fraction * (sorted.size() - 1);
    return (sorted.get((int) Math.floor(at)) + sorted.get((int) Math.ceil(at))) / 2;
  }
}
