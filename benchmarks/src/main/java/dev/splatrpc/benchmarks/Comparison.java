package dev.splatrpc.benchmarks;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Measures contenders in short turns, one after another, so that a slow spell of the machine falls
 * on all of them. Arguments: the contenders or {@code all}, and how many runs.
 */
public final class Comparison {
  private static final int SAMPLES = 8;
  private static final int EXTRA_COLD_STARTS = 3;

  private Comparison() {}

  public static void main(String[] args) throws IOException {
    List<String> names = args[0].equals("all") ? Contender.NAMES : List.of(args[0].split(",", -1));
    Samples samples = new Samples(names);
    for (int run = 0; run < Integer.parseInt(args[1]); run++) {
      coldStarts(names, samples);
      run(names, samples);
    }
    System.out.println(samples.table());
    System.out.println(samples.targets());
  }

  private static void coldStarts(List<String> names, Samples samples) throws IOException {
    for (int i = 0; i < EXTRA_COLD_STARTS; i++) {
      for (String name : names) {
        try (Jvm client = new Jvm(Measuring.class, name)) {
          samples.add(name, client.figures());
        }
      }
    }
  }

  private static void run(List<String> names, Samples samples) throws IOException {
    Map<String, Jvm> clients = new LinkedHashMap<>();
    for (String name : names) {
      Jvm client = new Jvm(Measuring.class, name);
      clients.put(name, client);
      samples.add(name, client.figures());
    }
    for (Workload workload : Workload.values()) {
      for (int turn = -workload.warmUpTurns; turn < SAMPLES; turn++) {
        for (Map.Entry<String, Jvm> client : clients.entrySet()) {
          Map<String, Double> figures = client.getValue().ask(workload.name());
          if (turn >= 0) {
            samples.add(client.getKey(), figures);
          }
        }
      }
    }
    for (Jvm client : clients.values()) {
      client.close();
    }
  }
}
