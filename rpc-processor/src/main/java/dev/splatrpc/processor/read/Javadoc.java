package dev.splatrpc.processor.read;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.model.Doc;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits a Javadoc comment into its parts. */
final class Javadoc {
  private static final Pattern BLOCK_TAG =
      Pattern.compile(
          "(?m)^\\s*(?=@(param|return|throws|exception|deprecated|see|since|author|version|apiNote|implNote|implSpec)\\b)");

  private Javadoc() {}

  static Doc parse(@Nullable String comment, boolean deprecated) {
    List<String> blocks = List.of(BLOCK_TAG.split("_\n" + requireNonNullElse(comment, ""), -1));
    Map<String, String> params = new HashMap<>();
    String returns = "";
    String deprecation = "";
    for (String block : blocks.subList(1, blocks.size())) {
      String[] tag = block.strip().split("\\s+", 2);
      String text = tag.length > 1 ? tag[1].replaceAll("\\s+", " ") : "";
      if (tag[0].equals("@param") && text.contains(" ")) {
        params.put(text.substring(0, text.indexOf(' ')), text.substring(text.indexOf(' ') + 1));
      } else if (tag[0].equals("@return")) {
        returns = text;
      } else if (tag[0].equals("@deprecated")) {
        deprecation = text;
      }
    }
    String description = blocks.get(0).substring(1).replaceAll("(?m)^ ", "").strip();
    return new Doc(description, Map.copyOf(params), returns, deprecated, deprecation);
  }
}
