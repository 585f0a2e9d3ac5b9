package dev.splatrpc.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One pass over the workloads, in which each entrant keeps its JVMs. Entrants take short turns, one
 * after another, so that a slow spell of the machine falls on all of them.
 */
final class Run implements AutoCloseable {
  private final Samples samples;
  private final Map<Entrant, Jvm> clients = new EnumMap<>(Entrant.class);
  private final Set<Entrant> warm = EnumSet.noneOf(Entrant.class);

  Run(Samples samples) {
    this.samples = samples;
  }

  void measure(Workload workload, List<Entrant> entrants) throws IOException {
    boolean cold = workload == Workload.FIRST;
    if (!cold) {
      warmUp(workload, entrants);
    }
    for (int round = 0; round < Options.turns(workload); round++) {
      for (Entrant entrant : entrants) {
        samples.add(entrant, workload, cold ? restart(entrant) : turn(entrant, workload));
      }
    }
  }

  /** Whoever has the most time left goes next, so that all end together. */
  private void warmUp(Workload workload, List<Entrant> entrants) throws IOException {
    Map<Entrant, Double> left = new EnumMap<>(Entrant.class);
    for (Entrant entrant : entrants) {
      left.put(entrant, Options.warmUpSeconds(usualWarmUp(entrant, workload)));
      warm.add(entrant);
      if (!clients.containsKey(entrant)) {
        restart(entrant);
      }
    }
    while (left.values().stream().anyMatch(seconds -> seconds > 0)) {
      Entrant next = Collections.max(left.entrySet(), Map.Entry.comparingByValue()).getKey();
      long start = System.nanoTime();
      turn(next, workload);
      left.merge(next, (start - System.nanoTime()) / 1e9, Double::sum);
    }
  }

  private double usualWarmUp(Entrant entrant, Workload workload) {
    if (!warm.contains(entrant)) {
      return entrant.coldSeconds();
    }
    // A workload's own warm-up counts on the one before it, which a narrowed run may leave out.
    Workload before = workload.previous();
    return Math.max(
        workload.warmUpSeconds,
        Options.workloads().contains(before) ? 0 : entrant.coldSeconds() / 2.0);
  }

  private Map<Figure, Double> turn(Entrant entrant, Workload workload) throws IOException {
    return requireNonNull(clients.get(entrant)).ask(workload.name());
  }

  /** Gives an entrant fresh JVMs, and returns the time of their first call. */
  private Map<Figure, Double> restart(Entrant entrant) throws IOException {
    Jvm old = clients.remove(entrant);
    if (old != null) {
      old.close();
    }
    Jvm client = new Jvm(Options.id(entrant) + "-client", Measuring.class, entrant.name());
    clients.put(entrant, client);
    return client.figures();
  }

  @Override
  public void close() throws IOException {
    for (Jvm client : clients.values()) {
      client.close();
    }
  }
}
