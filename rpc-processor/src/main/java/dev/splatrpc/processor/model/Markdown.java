package dev.splatrpc.processor.model;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns Javadoc's markup into text for readers who have no Javadoc tool. */
public final class Markdown {
  private static final Pattern INLINE_TAG = Pattern.compile("\\{@([a-zA-Z]++)\\s?");
  private static final Pattern HTML_TAG =
      Pattern.compile("<(/?)([a-zA-Z][a-zA-Z0-9]*+)(\\s[^<>]*+|/)?>");
  private static final Pattern HREF =
      Pattern.compile("(?i)\\shref\\s*+=\\s*+[\"']?((?:https?|mailto):[^\"'\\s]*+)");

  private final String text;
  private final Prose out = new Prose();
  private final Map<Integer, Integer> closingBraces = new HashMap<>();

  /** What to do at the closing brace of each inline tag that is open. */
  private final Map<Integer, Runnable> endings = new HashMap<>();

  private final int lastCommentEnd;
  private String link = "";
  private int at;

  private Markdown(String text) {
    this.text = text;
    lastCommentEnd = text.lastIndexOf("-->");
    Deque<Integer> open = new ArrayDeque<>();
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) == '{') {
        open.push(i);
      } else if (text.charAt(i) == '}' && !open.isEmpty()) {
        closingBraces.put(open.pop(), i);
      }
    }
  }

  /**
   * Returns a part of a {@link Doc} as Markdown that reads well as plain text, so nothing in it is
   * escaped. What is not Javadoc's markup, such as {@code List<T>}, stays as it is.
   */
  public static String of(String javadoc) {
    return new Markdown(Escapes.unicode(javadoc).replace("\r\n", "\n")).convert();
  }

  private String convert() {
    while (at < text.length()) {
      char next = text.charAt(at);
      Runnable ending = next == '}' ? endings.remove(at) : null;
      if (ending != null) {
        ending.run();
        at++;
      } else if (!(next == '{' && inlineTag())
          && !(next == '<' && (htmlTag() || htmlComment()))
          && !(next == '&' && entity())) {
        out.add(next);
        at++;
      }
    }
    return out.finish();
  }

  private boolean entity() {
    Matcher entity = Escapes.ENTITY.matcher(text).region(at, text.length());
    if (!entity.lookingAt()) {
      return false;
    }
    out.add(Escapes.entity(entity));
    at = entity.end();
    return true;
  }

  private boolean inlineTag() {
    Matcher tag = INLINE_TAG.matcher(text).region(at, text.length());
    Integer end = closingBraces.get(at);
    if (end == null || !tag.lookingAt()) {
      return false;
    }
    int start = tag.end();
    int next = end + 1;
    switch (tag.group(1)) {
      case "code", "systemProperty" -> out.code(text.substring(start, end));
      case "literal" -> out.add(text.substring(start, end));
      case "value" -> out.code(readable(text.substring(start, end)));
      case "snippet" -> {
        String snippet = text.substring(start, end);
        out.openCode(true);
        out.add(snippet.substring(snippet.indexOf('\n') + 1));
        out.closeCode();
      }
      case "link", "linkplain" -> next = link(start, end, tag.group(1).equals("link"));
      case "return" -> {
        out.add("Returns ");
        endings.put(end, () -> out.close("."));
        next = start;
      }
      case "summary" -> {
        endings.put(end, () -> {});
        next = start;
      }
      case "index" -> {
        String[] words = text.substring(start, end).strip().split("\"", 3);
        out.add(words.length == 3 && words[0].isEmpty() ? words[1] : words[0].split("\\s", 2)[0]);
      }
      case "inheritDoc", "docRoot" -> {}
      default -> {
        return false;
      }
    }
    at = next;
    return true;
  }

  /** Returns where to go on: at the label, which may have markup of its own, if there is one. */
  private int link(int start, int end, boolean asCode) {
    int from = skipSpace(start);
    int to = from;
    for (boolean inside = false;
        to < end && (inside || !Character.isWhitespace(text.charAt(to)));
        to++) {
      inside = text.charAt(to) == '(' || (inside && text.charAt(to) != ')');
    }
    int label = skipSpace(to);
    if (asCode) {
      out.openCode(false);
    }
    endings.put(end, asCode ? out::closeCode : () -> {});
    if (label == end) {
      out.add(readable(text.substring(from, to)));
    }
    return label;
  }

  private int skipSpace(int from) {
    int to = from;
    while (Character.isWhitespace(text.charAt(to))) {
      to++;
    }
    return to;
  }

  private static String readable(String reference) {
    return reference.strip().replaceFirst("^#", "").replace('#', '.');
  }

  private boolean htmlComment() {
    if (!text.startsWith("<!--", at) || lastCommentEnd < at + 4) {
      return false;
    }
    at = text.indexOf("-->", at + 4) + 3;
    return true;
  }

  private boolean htmlTag() {
    Matcher tag = HTML_TAG.matcher(text).region(at, text.length());
    if (!tag.lookingAt()) {
      return false;
    }
    boolean opens = tag.group(1).isEmpty();
    String name = tag.group(2).toLowerCase(Locale.ROOT);
    switch (name) {
      case "b", "strong" -> emphasis(opens, "**");
      case "i", "em", "cite", "dfn", "var" -> emphasis(opens, "*");
      case "h1", "h2", "h3", "h4", "h5", "h6" -> {
        out.separate(Prose.Gap.PARAGRAPH);
        emphasis(opens, "**");
      }
      case "code", "tt", "kbd", "samp", "pre" -> {
        if (opens) {
          out.openCode(name.equals("pre"));
        } else {
          out.closeCode();
        }
      }
      case "a" -> anchor(opens, tag.group());
      case "p", "div", "blockquote", "hr", "table", "dl" -> out.separate(Prose.Gap.PARAGRAPH);
      case "br", "tr", "dt", "dd", "caption" -> out.separate(Prose.Gap.LINE);
      case "td", "th" -> out.add(opens ? " | " : "");
      case "ul", "ol" -> {
        if (opens) {
          out.openList(name.equals("ol"));
        } else {
          out.closeList();
        }
      }
      case "li" -> {
        if (opens) {
          out.item();
        }
      }
      case "sup" -> out.add(opens ? "^" : "");
      case "span", "sub", "small", "thead", "tbody", "tfoot" -> {}
      default -> {
        return false;
      }
    }
    at = tag.end();
    return true;
  }

  private void emphasis(boolean opens, String mark) {
    if (opens) {
      out.open(mark);
    } else {
      out.close(out.isInCode() ? "" : mark);
    }
  }

  /** A link to another page of the Javadoc would lead nowhere, so only its label is kept. */
  private void anchor(boolean opens, String tag) {
    Matcher href = HREF.matcher(tag.substring(0, tag.length() - 1));
    if (opens && !out.isInCode() && href.find()) {
      link = Escapes.entities(href.group(1)).replace("(", "%28").replace(")", "%29");
      out.open("[");
    } else if (!opens && !link.isEmpty()) {
      out.close("](" + link + ")");
      link = "";
    }
  }
}
