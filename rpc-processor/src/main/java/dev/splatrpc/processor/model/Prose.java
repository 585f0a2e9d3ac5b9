package dev.splatrpc.processor.model;

import java.util.ArrayList;
import java.util.List;

/** Lays out Markdown: white space is held back until text follows, and code until it is whole. */
final class Prose {
  /** What stands between two pieces of text, from the least to the most. */
  enum Gap {
    NONE,
    SPACE,
    LINE,
    PARAGRAPH
  }

  /** Deeper lists are indented no further, so that the text cannot outgrow its source. */
  private static final int DEEPEST = 8;

  private final StringBuilder out = new StringBuilder();
  private final StringBuilder opening = new StringBuilder();
  private final StringBuilder code = new StringBuilder();

  /** For each open list, the number of its next item, or zero if it has bullets. */
  private final List<Integer> lists = new ArrayList<>();

  private Gap gap = Gap.NONE;
  private boolean blankLine;
  private String bullet = "";
  private int codeDepth;
  private boolean block;

  void add(String text) {
    for (int i = 0; i < text.length(); i++) {
      add(text.charAt(i));
    }
  }

  void add(char c) {
    if (isInCode()) {
      code.append(c);
    } else if (c == '\n') {
      separate(blankLine ? Gap.PARAGRAPH : Gap.LINE);
      blankLine = true;
    } else if (Character.isWhitespace(c)) {
      separate(Gap.SPACE);
    } else {
      write(String.valueOf(c));
    }
  }

  void separate(Gap least) {
    if (isInCode()) {
      code.append('\n');
    } else if (least.compareTo(gap) > 0) {
      gap = least;
    }
    blankLine &= least == Gap.SPACE;
  }

  private void write(String text) {
    if (gap == Gap.SPACE && !out.isEmpty()) {
      out.append(' ');
    } else if (gap != Gap.NONE && !out.isEmpty()) {
      out.append(gap == Gap.LINE ? "\n" : "\n\n").append(indent(bullet.isEmpty() ? 0 : 1));
    }
    out.append(bullet).append(opening).append(text);
    opening.setLength(0);
    bullet = "";
    gap = Gap.NONE;
    blankLine = false;
  }

  private String indent(int fewer) {
    StringBuilder indent = new StringBuilder();
    for (int i = 0; i < Math.min(lists.size() - fewer, DEEPEST); i++) {
      indent.append(lists.get(i) == 0 ? "  " : "   ");
    }
    return indent.toString();
  }

  /** Adds a mark that must touch the text after it. */
  void open(String mark) {
    opening.append(isInCode() ? "" : mark);
  }

  /** Adds a mark that must touch the text before it. A pair with nothing inside is dropped. */
  void close(String mark) {
    if (isInCode()) {
      code.append(mark);
    } else if (opening.isEmpty()) {
      out.append(mark);
    }
    opening.setLength(isInCode() ? opening.length() : 0);
  }

  void openList(boolean numbered) {
    separate(lists.isEmpty() ? Gap.PARAGRAPH : Gap.LINE);
    lists.add(numbered ? 1 : 0);
  }

  void closeList() {
    if (!lists.isEmpty()) {
      lists.remove(lists.size() - 1);
    }
    separate(lists.isEmpty() ? Gap.PARAGRAPH : Gap.LINE);
  }

  void item() {
    separate(Gap.LINE);
    int number = lists.isEmpty() ? 0 : lists.get(lists.size() - 1);
    bullet = number == 0 ? "- " : number + ". ";
    if (number > 0) {
      lists.set(lists.size() - 1, number + 1);
    }
  }

  boolean isInCode() {
    return codeDepth > 0;
  }

  void code(String text) {
    openCode(false);
    add(text);
    closeCode();
  }

  void openCode(boolean asBlock) {
    block |= asBlock;
    codeDepth++;
  }

  void closeCode() {
    if (codeDepth == 0 || --codeDepth > 0) {
      return;
    }
    String text = code.toString();
    code.setLength(0);
    if (!text.isBlank() && block) {
      writeBlock(text);
    } else if (!text.isBlank()) {
      String span = String.join(" ", text.lines().map(String::strip).toList()).strip();
      String fence = fence(span, 1);
      String pad = span.startsWith("`") || span.endsWith("`") ? " " : "";
      write(fence + pad + span + pad + fence);
    }
    block = false;
  }

  private void writeBlock(String text) {
    String fence = fence(text, 3);
    String newline = "\n" + indent(0);
    List<String> lines =
        text.stripTrailing().stripIndent().lines().dropWhile(String::isBlank).toList();
    separate(Gap.PARAGRAPH);
    write(fence + newline + String.join(newline, lines) + newline + fence);
    separate(Gap.PARAGRAPH);
  }

  /** Returns more backticks than the text has in a row. */
  private static String fence(String text, int least) {
    int longest = 0;
    for (int i = 0, run = 0; i < text.length(); i++) {
      run = text.charAt(i) == '`' ? run + 1 : 0;
      longest = Math.max(longest, run);
    }
    return "`".repeat(Math.max(least, longest + 1));
  }

  String finish() {
    codeDepth = Math.min(codeDepth, 1);
    closeCode();
    return out.toString();
  }
}
