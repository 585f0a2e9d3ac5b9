package dev.splatrpc.processor.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The hand-written code that carries the calls in one language. It is kept as ordinary modules
 * among our resources, so that it can be checked, and each package gets a copy of them.
 */
public final class Support {
  private static final Pattern WORD = Pattern.compile("(?<![\\w.])[A-Za-z_]\\w*");

  /**
   * A name that a module declares.
   *
   * @param keyword the word that declares it, such as {@code class}, or empty if there is none
   */
  public record Export(String module, String keyword, String name) {}

  private final Map<String, String> sources = new TreeMap<>();
  private final Map<String, Export> exports = new TreeMap<>();

  /**
   * Reads the modules.
   *
   * @param declaration finds a declaration, with its keyword in group 1 and its name in group 2
   */
  public Support(Class<?> neighbour, List<String> modules, String extension, Pattern declaration) {
    for (String module : modules) {
      String source = resource(neighbour, module + extension);
      sources.put(module + extension, source);
      declaration
          .matcher(source)
          .results()
          .forEach(
              found ->
                  exports.put(
                      found.group(2), new Export(module, found.group(1).strip(), found.group(2))));
    }
  }

  public static String resource(Class<?> neighbour, String name) {
    try (InputStream in = requireNonNull(neighbour.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the text of each module, by the name of its file. */
  public Map<String, String> sources() {
    return Collections.unmodifiableMap(sources);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(exports.keySet());
  }

  /** Returns the exports that have one of these names, by module. */
  public Map<String, List<Export>> exportsAmong(Set<String> words) {
    return exports.values().stream()
        .filter(export -> words.contains(export.name()))
        .collect(groupingBy(Export::module, TreeMap::new, toList()));
  }

  /**
   * Returns the names in some code, less those after a dot and those in its comments and strings.
   */
  public static Set<String> wordsOf(String code, Pattern notCode) {
    return WORD.matcher(notCode.matcher(code).replaceAll(" "))
        .results()
        .map(MatchResult::group)
        .collect(toSet());
  }
}
