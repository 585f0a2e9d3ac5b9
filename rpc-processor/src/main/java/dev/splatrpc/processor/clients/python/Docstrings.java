package dev.splatrpc.processor.clients.python;

import dev.splatrpc.processor.clients.Text;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes docstrings, in Google's style. */
final class Docstrings {
  private Docstrings() {}

  /** Returns a docstring of the paragraphs that are not empty, or nothing if all are. */
  static String of(String... paragraphs) {
    String text = Text.tidy(Text.join("\n\n", paragraphs));
    if (text.isEmpty()) {
      return "";
    }
    String escaped = Text.visible(text.replace("\\", "\\\\").replaceAll("\"(?=\"|\\z)", "\\\\\""));
    // On the first line, a section's title would lose the indentation that sets it apart.
    String opening = paragraphs[0].isEmpty() && text.contains("\n") ? "\"\"\"\n" : "\"\"\"";
    return opening + escaped + (escaped.contains("\n") ? "\n" : "") + "\"\"\"";
  }

  /** Returns a section such as "Args", or nothing if it has no entry. */
  static String section(String title, Stream<String> entries) {
    String body = Text.join("\n", entries);
    return body.isEmpty() ? "" : title + ":\n" + Text.indent(PythonNames.STEP, body);
  }

  static String entry(String name, String text) {
    return text.isEmpty() ? "" : name + ": " + text.replace("\n", "\n" + PythonNames.STEP);
  }

  /** Adds a default that the code does not show. */
  static String withDefault(String text, @Nullable String value) {
    if (value == null) {
      return text;
    }
    return Text.join(text.endsWith(".") ? " " : ". ", text, "Defaults to `" + value + "`.");
  }
}
