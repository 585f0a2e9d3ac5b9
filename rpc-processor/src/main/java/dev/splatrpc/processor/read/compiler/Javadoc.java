package dev.splatrpc.processor.read.compiler;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.model.Doc;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits a Javadoc comment into its parts. */
final class Javadoc {
  /** A line that starts with a capital, as {@code @Override} does, is taken for an example. */
  private static final Pattern BLOCK_TAG = Pattern.compile("\\s*+@[a-z][\\w.-]*+(\\s|$)");

  private static final String RETURN = "{@return";

  private Javadoc() {}

  static Doc parse(@Nullable String comment, boolean deprecated) {
    List<String> blocks = blocks(requireNonNullElse(comment, ""));
    String description = blocks.get(0).replaceAll("(?m)^ ", "").strip();
    Map<String, String> params = new HashMap<>();
    Map<String, String> thrown = new HashMap<>();
    int inline = description.startsWith(RETURN) ? endOfTag(description, 0) : -1;
    String returns = inline < 0 ? "" : flowed(description.substring(RETURN.length(), inline));
    String deprecation = "";
    for (String block : blocks.subList(1, blocks.size())) {
      String[] tag = block.strip().split("\\s+", 2);
      String text = tag.length > 1 ? tag[1] : "";
      String[] param = text.split("\\s+", 2);
      if (tag[0].equals("@param") && param.length == 2) {
        params.put(param[0], flowed(param[1]));
      } else if (tag[0].matches("@throws|@exception") && param.length == 2) {
        thrown.merge(param[0].replaceFirst(".*\\.", ""), flowed(param[1]), (a, b) -> a + "; " + b);
      } else if (tag[0].equals("@return")) {
        returns = flowed(text);
      } else if (tag[0].equals("@deprecated")) {
        deprecation = flowed(text);
      }
    }
    return new Doc(
        description, Map.copyOf(params), returns, Map.copyOf(thrown), deprecated, deprecation);
  }

  /** Returns the description, and then each block tag. None starts inside an inline tag. */
  private static List<String> blocks(String comment) {
    List<String> blocks = new ArrayList<>();
    int start = 0;
    boolean allClosed = true;
    for (int at = 0; at < comment.length(); at++) {
      boolean startsLine = at == 0 || comment.charAt(at - 1) == '\n';
      if (startsLine && BLOCK_TAG.matcher(lineAt(comment, at)).lookingAt()) {
        blocks.add(comment.substring(start, at));
        start = at;
      } else if (allClosed && comment.startsWith("{@", at)) {
        int end = endOfTag(comment, at);
        allClosed = end >= 0;
        at = Math.max(at, end);
      }
    }
    blocks.add(comment.substring(start));
    return blocks;
  }

  private static String lineAt(String comment, int start) {
    int end = comment.indexOf('\n', start);
    return comment.substring(start, end < 0 ? comment.length() : end);
  }

  /** Returns the index of an inline tag's closing brace, or -1. */
  private static int endOfTag(String text, int start) {
    for (int at = start, depth = 0; at < text.length(); at++) {
      depth += text.charAt(at) == '{' ? 1 : text.charAt(at) == '}' ? -1 : 0;
      if (depth == 0) {
        return at;
      }
    }
    return -1;
  }

  /** Joins the lines of a tag's text, unless they are laid out. */
  private static String flowed(String text) {
    boolean laidOut = text.contains("<pre>") || text.contains("{@snippet");
    return (laidOut ? text : text.replaceAll("\\s+", " ")).strip();
  }
}
