package dev.splatrpc.processor.clients.python;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Writes the imports of a module. */
final class PythonImports {
  /** What a service's own code may use, and the support does not import. */
  private static final List<String> OWN = List.of("from collections.abc import AsyncIterable");

  private PythonImports() {}

  /** Merges statements, and keeps what is among the words that the module uses. */
  static String of(List<String> statements, Set<String> used) {
    Set<String> modules = new TreeSet<>();
    Map<String, Set<String>> members = new TreeMap<>();
    for (String statement : Stream.concat(statements.stream(), OWN.stream()).toList()) {
      List<String> words = List.of(statement.split("[\\s,()]+"));
      String module = words.get(1);
      if (words.get(0).equals("import") && used.contains(module.replaceFirst("\\..*", ""))) {
        modules.add("import " + module);
      } else if (words.get(0).equals("from") && !module.startsWith(".")) {
        words.stream()
            .skip(3)
            .filter(used::contains)
            .forEach(name -> members.computeIfAbsent(module, any -> new TreeSet<>()).add(name));
      }
    }
    List<String> lines = new ArrayList<>(modules);
    members.forEach(
        (from, names) -> lines.add("from " + from + " import " + String.join(", ", names)));
    return String.join("\n", lines);
  }
}
