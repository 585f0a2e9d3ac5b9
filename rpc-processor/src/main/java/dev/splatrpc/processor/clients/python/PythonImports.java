package dev.splatrpc.processor.clients.python;

import dev.splatrpc.processor.clients.Support;
import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.model.Names;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes the imports that a module's code needs. */
final class PythonImports {
  private static final Pattern NOT_CODE =
      Pattern.compile(
          "#.*|\"\"\"(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+\"\"\"|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"");

  /** What generated code may use of the standard library, by module. */
  private static final Map<String, String> STANDARD =
      Map.of(
          "collections.abc", "AsyncIterable Iterable Mapping Sequence",
          "datetime", "date datetime time timedelta",
          "decimal", "Decimal",
          "typing", "Any Optional Union",
          "uuid", "UUID");

  private final Set<String> words;
  private final Map<String, Set<String>> standard = new TreeMap<>();
  private final Map<String, Set<String>> ours = new TreeMap<>();

  /** {@code shared} is the package of the support, or empty for a module that is inside it. */
  PythonImports(Support support, String shared, String code) {
    words = Support.wordsOf(code, NOT_CODE);
    STANDARD.forEach(
        (module, names) ->
            Names.words(names).stream()
                .filter(this::uses)
                .forEach(
                    name -> standard.computeIfAbsent(module, any -> new TreeSet<>()).add(name)));
    support
        .exportsAmong(words)
        .forEach(
            (module, exports) ->
                exports.forEach(
                    export -> add(shared + "." + module, export.name(), export.name())));
  }

  boolean uses(String word) {
    return words.contains(word);
  }

  void add(String module, String name, String as) {
    ours.computeIfAbsent(module, any -> new TreeSet<>())
        .add(name.equals(as) ? name : name + " as " + as);
  }

  String write() {
    Stream<String> modules =
        Stream.of("dataclasses", "enum", "typing").filter(this::uses).map("import "::concat);
    return Text.join(
        "\n\n",
        "from __future__ import annotations",
        Text.join("\n", Stream.concat(modules, lines(standard))),
        Text.join("\n", lines(ours)));
  }

  private static Stream<String> lines(Map<String, Set<String>> names) {
    return names.entrySet().stream()
        .map(
            entry -> {
              String line =
                  Text.list(
                      0,
                      PythonNames.STEP,
                      "from " + entry.getKey() + " import (",
                      List.copyOf(entry.getValue()),
                      ")");
              return line.contains("\n") ? line : line.replaceAll("[()]", "");
            });
  }
}
