package dev.splatrpc.benchmarks;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What to run and for how long, from system properties. An empty one counts as absent. */
final class Options {
  private Options() {}

  /** {@code -Dcontenders=splat,rsocket} picks some. */
  static Set<Entrant> entrants() {
    Set<Entrant> chosen = EnumSet.noneOf(Entrant.class);
    names("contenders").forEach(name -> chosen.add(named(name, Entrant.values())));
    return chosen.isEmpty() ? EnumSet.allOf(Entrant.class) : chosen;
  }

  /** {@code -Dworkloads=small,size-1mb,connections} picks workloads, steps and whole sweeps. */
  static Set<Workload> workloads() {
    Set<Workload> chosen = EnumSet.noneOf(Workload.class);
    for (String name : names("workloads")) {
      List<Workload> steps = Workload.sweep(name);
      chosen.addAll(steps.isEmpty() ? List.of(named(name, Workload.values())) : steps);
    }
    return chosen.isEmpty() ? EnumSet.allOf(Workload.class) : chosen;
  }

  /** {@code -Druns=3} repeats everything in fresh JVMs, and pools the samples. */
  static int runs() {
    return positive("runs", 1);
  }

  /** {@code -Dwarmup=5} cuts every longer warm-up to that many seconds. */
  static double warmUpSeconds(double usual) {
    return Math.min(usual, get("warmup").map(Double::valueOf).orElse(usual));
  }

  /** {@code -Dturns=4} sets how many samples a run takes of each figure. */
  static int turns(Workload workload) {
    return positive("turns", workload == Workload.FIRST ? 3 : workload.isSweep() ? 5 : 8);
  }

  /** {@code -Dmillis=1000} sets the length of a turn. */
  static int turnMillis() {
    return positive("millis", 300);
  }

  /**
   * {@code -Dflags} has flags for the child JVMs, with spaces between them. In those, {@code {jvm}}
   * stands for a name such as {@code splat-server}.
   */
  static List<String> forChild(String jvm) {
    List<String> flags = new ArrayList<>();
    flags.add("-Dmillis=" + turnMillis());
    get("flags")
        .ifPresent(
            given -> {
              // A client starts its own server.
              flags.add("-Dflags=" + given);
              flags.addAll(List.of(given.replace("{jvm}", jvm).split(" +", -1)));
            });
    return flags;
  }

  /** Returns a constant's name as it is typed. */
  static String id(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static <E extends Enum<E>> E named(String name, E[] constants) {
    List<String> ids = Stream.of(constants).map(Options::id).toList();
    if (!ids.contains(name)) {
      throw new IllegalArgumentException(name + " is not one of " + ids);
    }
    return constants[ids.indexOf(name)];
  }

  private static List<String> names(String property) {
    return get(property)
        .filter(names -> !names.equals("all"))
        .map(names -> List.of(names.split(" *, *", -1)))
        .orElse(List.of());
  }

  private static int positive(String property, int usual) {
    int value = get(property).map(Integer::valueOf).orElse(usual);
    if (value < 1) {
      throw new IllegalArgumentException("-D" + property + " must be at least 1, not " + value);
    }
    return value;
  }

  private static Optional<String> get(String property) {
    return Optional.of(System.getProperty(property, "").strip()).filter(value -> !value.isEmpty());
  }
}
