package dev.splatrpc.benchmarks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The figures of every turn. */
final class Samples {
  private record Key(Entrant entrant, Workload workload, Figure figure) {}

  private final Map<Key, List<Double>> samples = new HashMap<>();

  void add(Entrant entrant, Workload workload, Map<Figure, Double> figures) {
    figures.forEach(
        (figure, value) ->
            samples
                .computeIfAbsent(new Key(entrant, workload, figure), key -> new ArrayList<>())
                .add(value));
  }

  Series of(Entrant entrant, Workload workload, Figure figure) {
    return new Series(samples.getOrDefault(new Key(entrant, workload, figure), List.of()));
  }

  /** Returns those who took turns at a workload. */
  List<Entrant> entrants(Workload workload) {
    return samples.keySet().stream()
        .filter(key -> key.workload == workload)
        .map(Key::entrant)
        .distinct()
        .sorted()
        .toList();
  }
}
