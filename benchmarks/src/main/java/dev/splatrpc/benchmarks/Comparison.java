package dev.splatrpc.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Measures what the {@link Options} choose, prints the tables and writes the chart. */
public final class Comparison {
  private Comparison() {}

  public static void main(String[] args) throws IOException, URISyntaxException {
    long start = System.nanoTime();
    Samples samples = new Samples();
    for (int i = 0; i < Options.runs(); i++) {
      try (Run run = new Run(samples)) {
        for (Workload workload : Options.workloads()) {
          List<Entrant> entrants =
              Options.entrants().stream().filter(entrant -> entrant.runs(workload)).toList();
          if (!entrants.isEmpty()) {
            run.measure(workload, entrants);
            System.err.printf(
                "%4.0f s  %s%n", (System.nanoTime() - start) / 1e9, Options.id(workload));
          }
        }
      }
    }
    // In UTF-8 whatever the locale, so that the tables can be pasted.
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    out.print(new Tables(samples).markdown());
    out.print(new Targets(samples).markdown());
    out.println("\nThe chart is " + Files.writeString(chartFile(), Chart.svg(samples)));
  }

  /** Returns a place in the build's directory, wherever the program was started. */
  private static Path chartFile() throws URISyntaxException {
    URL classes = Comparison.class.getProtectionDomain().getCodeSource().getLocation();
    return Path.of(classes.toURI()).resolveSibling("performance.svg");
  }
}
