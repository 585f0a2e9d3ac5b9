package dev.splatrpc.benchmarks;

import static dev.splatrpc.benchmarks.Figure.ALLOCATED;
import static dev.splatrpc.benchmarks.Figure.RATE;
import static dev.splatrpc.benchmarks.Figure.SENT;
import static dev.splatrpc.benchmarks.Workload.CODEC;
import static dev.splatrpc.benchmarks.Workload.FIRST;
import static dev.splatrpc.benchmarks.Workload.LATENCY;
import static dev.splatrpc.benchmarks.Workload.MIXED;
import static dev.splatrpc.benchmarks.Workload.ONE;
import static dev.splatrpc.benchmarks.Workload.ORDERS;
import static dev.splatrpc.benchmarks.Workload.PAGES;
import static dev.splatrpc.benchmarks.Workload.SMALL;
import static dev.splatrpc.benchmarks.Workload.STREAM;
import static dev.splatrpc.benchmarks.Workload.VARIED;

import java.util.List;
import java.util.stream.Stream;

/** The figures as Markdown tables, without the rows and columns that were not measured. */
final class Tables {
  private record Column(String title, Workload workload, Figure figure) {}

  private final Samples samples;

  Tables(Samples samples) {
    this.samples = samples;
  }

  String markdown() {
    List<Workload> calls = List.of(SMALL, ORDERS, VARIED, MIXED, PAGES, ONE);
    return table("Calls a second", columns(calls, RATE))
        + table(
            "",
            List.of(
                new Column("median, µs", LATENCY, Figure.MEDIAN_MICROS),
                new Column("p99, µs", LATENCY, Figure.P99_MICROS),
                new Column("first call, ms", FIRST, Figure.FIRST_MILLIS),
                new Column("stream, items/s", STREAM, RATE),
                new Column("codec, round trips/s", CODEC, RATE)))
        + table("Bytes allocated for each call", columns(calls, ALLOCATED))
        + table("Bytes sent for each call", columns(calls, SENT))
        + table("Calls a second, by size", columns(Workload.sweep("size"), RATE))
        + table("Calls a second, by connections", columns(Workload.sweep("connections"), RATE));
  }

  private static List<Column> columns(List<Workload> workloads, Figure figure) {
    return workloads.stream()
        .map(workload -> new Column(workload.label, workload, figure))
        .toList();
  }

  private String table(String title, List<Column> all) {
    List<Column> columns =
        all.stream().filter(column -> !samples.entrants(column.workload).isEmpty()).toList();
    if (columns.isEmpty()) {
      return "";
    }
    StringBuilder table = new StringBuilder("\n");
    table.append(row(title, columns.stream().map(Column::title)));
    table.append("|---|").append("--:|".repeat(columns.size())).append('\n');
    columns.stream()
        .flatMap(column -> samples.entrants(column.workload).stream())
        .distinct()
        .sorted()
        .forEach(
            entrant ->
                table.append(
                    row(name(entrant), columns.stream().map(column -> cell(entrant, column)))));
    return table.toString();
  }

  private String cell(Entrant entrant, Column column) {
    Series series = samples.of(entrant, column.workload, column.figure);
    if (series.isEmpty()) {
      return "";
    }
    return column.figure == ALLOCATED || column.figure == SENT
        ? series.rounded("%,.0f")
        : series.summary("%,.0f");
  }

  /** Returns an entrant's label, with a scheme set as code. */
  static String name(Entrant entrant) {
    return entrant.label.replaceFirst("\\w+://", "`$0`");
  }

  static String row(String head, Stream<String> cells) {
    return "| " + head + " | " + String.join(" | ", cells.toList()) + " |\n";
  }
}
