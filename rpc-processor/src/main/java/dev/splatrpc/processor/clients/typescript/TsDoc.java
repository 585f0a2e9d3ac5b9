package dev.splatrpc.processor.clients.typescript;

import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.clients.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a doc comment, in which a user's text can neither end the comment nor start a tag. */
final class TsDoc {
  private final String description;
  private final List<String> tags = new ArrayList<>();

  TsDoc(String description) {
    this.description = escape(description);
  }

  /** Adds a tag, unless its text is null. */
  TsDoc tag(String tag, @Nullable String text) {
    if (text != null) {
      tags.add(Text.join(" ", "@" + tag, escape(text)));
    }
    return this;
  }

  TsDoc tagUnlessEmpty(String tag, String text) {
    return tag(tag, text.isEmpty() ? null : text);
  }

  TsDoc defaultValue(@Nullable String value) {
    return tag("defaultValue", value == null || value.equals("null") ? null : "`" + value + "`");
  }

  /** Returns some code with the comment above it. */
  String above(String code) {
    String text = Text.join("\n\n", description, String.join("\n", tags));
    if (!text.contains("\n")) {
      return text.isEmpty() ? code : "/** " + text + " */\n" + code;
    }
    return text.lines()
            .map(line -> (" * " + line).stripTrailing())
            .collect(joining("\n", "/**\n", "\n */\n"))
        + code;
  }

  private static String escape(String text) {
    return Text.visible(Text.tidy(text)).replace("*/", "*\\/").replaceAll("(?<![\\w`])@", "\\\\@");
  }
}
