package dev.splatrpc.benchmarks;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Measures each contender in fresh JVMs, and prints a table of medians with half the range of their
 * samples. Arguments: the contenders or {@code all}; how many runs; and a factor for every
 * duration.
 */
public final class Comparison {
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

  private Comparison() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    List<String> names = args[0].equals("all") ? Contender.NAMES : List.of(args[0].split(",", -1));
    Map<String, List<Double>> samples = new HashMap<>();
    for (int run = 0; run < Integer.parseInt(args[1]); run++) {
      for (String name : names) {
        Process client = jvm(Measuring.class, name, args[2]).start();
        client
            .inputReader()
            .lines()
            .filter(line -> line.startsWith("figure "))
            .map(line -> line.split(" ", -1))
            .forEach(
                parts ->
                    samples
                        .computeIfAbsent(name + parts[1], key -> new ArrayList<>())
                        .add(Double.valueOf(parts[2])));
        if (client.waitFor() != 0) {
          throw new IllegalStateException(name + " failed");
        }
      }
    }
    System.out.println("| | " + String.join(" | ", METRICS) + " |");
    for (String name : names) {
      System.out.println(
          METRICS.stream()
              .map(metric -> summary(samples.getOrDefault(name + metric, List.of())))
              .collect(joining(" | ", "| " + name + " | ", " |")));
    }
  }

  private static String summary(List<Double> samples) {
    List<Double> sorted = samples.stream().sorted().toList();
    int count = sorted.size();
    if (count == 0 || !Double.isFinite(sorted.get(count - 1)) || sorted.get(count / 2) == 0) {
      return "";
    }
    double median = (sorted.get(count / 2) + sorted.get((count - 1) / 2)) / 2;
    String spread =
        count == 1
            ? ""
            : " ±" + Math.round(50 * (sorted.get(count - 1) - sorted.get(0)) / median) + "%";
    return String.format(Locale.ROOT, "%,.0f", new BigDecimal(median).round(new MathContext(3)))
        + spread;
  }

  static ProcessBuilder jvm(Class<?> main, String... args) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms1g",
                "-Xmx1g",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
  }
}
