package dev.splatrpc.processor.clients;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What Python's source and TypeScript's spell alike. */
public final class Text {
  private static final int WIDTH = 120;

  /** What cannot be seen, or would end a line or reorder one: all but a line feed and a joiner. */
  private static final Pattern HIDDEN =
      Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}&&[^\\n\\u200c\\u200d]]");

  private Text() {}

  /** Returns a string literal. */
  public static String quote(String text) {
    return '"'
        + visible(text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n"))
        + '"';
  }

  /**
   * Writes hidden characters as escapes. Those past U+FFFF, which the two escape differently, are
   * harmless.
   */
  public static String visible(String text) {
    return HIDDEN
        .matcher(text)
        .replaceAll(
            found ->
                found.group().length() > 1
                    ? found.group()
                    : "\\\\u%04x".formatted((int) found.group().charAt(0)));
  }

  /**
   * Returns items between brackets: on one line if they fit, and otherwise on a line each.
   *
   * @param margin how far the result will be indented
   * @param step one level of indentation
   */
  public static String list(
      int margin, String step, String open, List<String> items, String close) {
    String line = open + String.join(", ", items) + close;
    return items.isEmpty() || (margin + line.length() <= WIDTH && !line.contains("\n"))
        ? line
        : column(step, open, items, close);
  }

  /** Returns items between brackets, on a line each. */
  public static String column(String step, String open, List<String> items, String close) {
    return items.isEmpty()
        ? open + close
        : items.stream()
            .map(item -> indent(step, item) + ",\n")
            .collect(joining("", open + "\n", close));
  }

  /** Indents each line that is not empty. */
  public static String indent(String step, String text) {
    return Stream.of(text.split("\n", -1))
        .map(line -> line.isEmpty() ? line : step + line)
        .collect(joining("\n"));
  }

  /** Joins the parts that are not empty. */
  public static String join(String separator, Stream<String> parts) {
    return parts.filter(part -> !part.isEmpty()).collect(joining(separator));
  }

  public static String join(String separator, String... parts) {
    return join(separator, Stream.of(parts));
  }

  /** Returns a text with tabs as spaces, and no space at the end of a line. */
  public static String tidy(String text) {
    return text.replace("\t", "    ")
        .lines()
        .map(String::stripTrailing)
        .collect(joining("\n"))
        .strip();
  }
}
