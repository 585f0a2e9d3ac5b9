package dev.splatrpc.benchmarks;

import static dev.splatrpc.benchmarks.Entrant.GRPC;
import static dev.splatrpc.benchmarks.Entrant.LSP4J;
import static dev.splatrpc.benchmarks.Entrant.SPLAT;
import static dev.splatrpc.benchmarks.Entrant.SPLAT_DIRECT;
import static dev.splatrpc.benchmarks.Entrant.TCP;
import static dev.splatrpc.benchmarks.Figure.MEDIAN_MICROS;
import static dev.splatrpc.benchmarks.Figure.RATE;
import static dev.splatrpc.benchmarks.Figure.SENT;
import static dev.splatrpc.benchmarks.Workload.CODEC;
import static dev.splatrpc.benchmarks.Workload.LATENCY;
import static dev.splatrpc.benchmarks.Workload.MIXED;
import static dev.splatrpc.benchmarks.Workload.ONE;
import static dev.splatrpc.benchmarks.Workload.ORDERS;
import static dev.splatrpc.benchmarks.Workload.PAGES;
import static dev.splatrpc.benchmarks.Workload.SIZE_1MB;
import static dev.splatrpc.benchmarks.Workload.SMALL;
import static dev.splatrpc.benchmarks.Workload.VARIED;
import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What is wanted of us, beside the ratios that were measured, as a Markdown table. */
final class Targets {
  /**
   * Our figure over the best of some others'. A rate should reach it, and a cost stay within it.
   */
  private record Target(
      String title,
      Workload workload,
      Figure figure,
      Entrant ours,
      Predicate<Entrant> others,
      double wanted) {
    boolean metBy(double ratio) {
      return figure == RATE ? ratio >= wanted : ratio <= wanted;
    }
  }

  private static final List<Target> TARGETS =
      List.of(
          new Target("small", SMALL, RATE, SPLAT, Entrant::isPeer, 2.2),
          new Target("small", SMALL, RATE, SPLAT_DIRECT, Entrant::isPeer, 4),
          new Target("orders", ORDERS, RATE, SPLAT, Entrant::isPeer, 0.8),
          new Target("orders", ORDERS, RATE, SPLAT_DIRECT, Entrant::isPeer, 1.05),
          new Target("varied", VARIED, RATE, SPLAT, Entrant::isPeer, 0.8),
          new Target("varied", VARIED, RATE, SPLAT_DIRECT, Entrant::isPeer, 1.05),
          new Target("mixed", MIXED, RATE, SPLAT, Entrant::isPeer, 0.8),
          new Target("mixed", MIXED, RATE, SPLAT_DIRECT, Entrant::isPeer, 1.05),
          new Target("pages", PAGES, RATE, SPLAT, Entrant::isPeer, 0.85),
          new Target("one", ONE, RATE, SPLAT, Entrant::isPeer, 0.9),
          new Target("1 MB", SIZE_1MB, RATE, SPLAT, Entrant::isPeer, 0.9),
          new Target("codec", CODEC, RATE, SPLAT, Entrant::isPeer, 0.85),
          new Target("median latency", LATENCY, MEDIAN_MICROS, SPLAT, Entrant::isPeer, 1),
          new Target("orders", ORDERS, RATE, TCP, LSP4J::equals, 1.4),
          new Target("bytes sent, small", SMALL, SENT, SPLAT, GRPC::equals, 1),
          new Target("bytes sent, orders", ORDERS, SENT, SPLAT, GRPC::equals, 1));

  private final Samples samples;

  Targets(Samples samples) {
    this.samples = samples;
  }

  String markdown() {
    String rows =
        TARGETS.stream()
            .flatMap(target -> rival(target).map(rival -> row(target, rival)).stream())
            .collect(joining());
    return rows.isEmpty()
        ? ""
        : "\n| Target | Ours | Over | Wanted | Measured | |\n|---|---|---|--:|--:|---|\n" + rows;
  }

  /** Returns the other with the best median, if both sides were measured. */
  private Optional<Entrant> rival(Target target) {
    List<Entrant> measured = samples.entrants(target.workload);
    return measured.stream()
        .filter(other -> measured.contains(target.ours) && target.others.test(other))
        .max(
            Comparator.comparingDouble(
                other -> (target.figure == RATE ? 1 : -1) * series(target, other).median()));
  }

  private String row(Target target, Entrant rival) {
    Series ratios = series(target, target.ours).over(series(target, rival));
    boolean clear = target.metBy(ratios.quantile(0.25)) == target.metBy(ratios.quantile(0.75));
    return Tables.row(
        target.title,
        Stream.of(
            Tables.name(target.ours),
            Tables.name(rival),
            String.format(
                Locale.ROOT,
                "at %s %.2f×",
                target.figure == RATE ? "least" : "most",
                target.wanted),
            ratios.summary("%.2f×"),
            (target.metBy(ratios.median()) ? "met" : "missed")
                + (clear ? "" : ", within the noise")));
  }

  private Series series(Target target, Entrant entrant) {
    return samples.of(entrant, target.workload, target.figure);
  }
}
