package dev.splatrpc.processor.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The hand-written code that clients in one language share. It is kept as ordinary modules among
 * our resources, so that it can be checked. A client has no dependency, so it gets a copy of the
 * top-level declarations that it uses.
 */
public final class Support {
  private static final Pattern WORD =
      Pattern.compile("(?<![\\w.])[A-Za-z_]\\w*|(?<=\\.\\.\\.)[A-Za-z_]\\w*");
  private static final Pattern DECLARED =
      Pattern.compile("(?:(?:export|async|class|def|function|const|interface|type) )*(\\w+).*");

  /** One top-level declaration, with the comments above it. */
  public record Piece(String module, String name, String text) {}

  private final UnaryOperator<String> codeOf;
  private final Map<String, Piece> pieces = new LinkedHashMap<>();
  private final List<String> imports = new ArrayList<>();

  /**
   * Reads modules, each of which starts with one line about itself.
   *
   * @param codeOf takes the comments and the text of string literals out of some source
   */
  public Support(Class<?> neighbour, List<String> modules, UnaryOperator<String> codeOf) {
    this.codeOf = codeOf;
    modules.forEach(module -> split(module, resource(neighbour, module)));
  }

  public static String resource(Class<?> neighbour, String name) {
    try (InputStream in = requireNonNull(neighbour.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A piece runs from a line at the margin, through those that are indented or close a bracket. */
  private void split(String module, String source) {
    List<String> blocks = new ArrayList<>();
    for (String line : source.lines().skip(1).toList()) {
      if (line.matches("[^\\s)\\]}].*") || blocks.isEmpty()) {
        blocks.add(line);
      } else {
        blocks.set(blocks.size() - 1, blocks.get(blocks.size() - 1) + "\n" + line);
      }
    }
    StringBuilder above = new StringBuilder();
    for (String block : blocks) {
      Matcher declared = DECLARED.matcher(block.lines().findFirst().orElse(""));
      if (block.startsWith("import ") || block.startsWith("from ")) {
        imports.add(block.strip());
      } else if (declared.matches()) {
        Piece piece = new Piece(module, declared.group(1), above + block.stripTrailing());
        if (pieces.put(piece.name, piece) != null) {
          throw new IllegalStateException(piece.name + " is declared twice");
        }
        above.setLength(0);
      } else if (!block.isBlank()) {
        above.append(block).append('\n');
      }
    }
  }

  /** Returns the import statements of all the modules. */
  public List<String> imports() {
    return List.copyOf(imports);
  }

  /** Returns the names in some code, less those after a dot. */
  public Set<String> wordsOf(String code) {
    return WORD.matcher(codeOf.apply(code)).results().map(MatchResult::group).collect(toSet());
  }

  /** Returns every name that the modules use, which a service's own types must leave alone. */
  public Set<String> words() {
    return pieces.values().stream().flatMap(piece -> wordsOf(piece.text).stream()).collect(toSet());
  }

  /** Returns the pieces that these names lead to, in the order of their modules. */
  public List<Piece> neededBy(Set<String> names) {
    Set<String> needed = new HashSet<>();
    Deque<String> open = new ArrayDeque<>(names);
    while (!open.isEmpty()) {
      Piece piece = pieces.get(open.pop());
      if (piece != null && needed.add(piece.name)) {
        open.addAll(wordsOf(piece.text));
      }
    }
    return pieces.values().stream().filter(piece -> needed.contains(piece.name)).toList();
  }
}
