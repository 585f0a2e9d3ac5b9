package dev.splatrpc.internal.value;

import static java.util.Objects.requireNonNullElse;

/** Makes a peer's text safe to put in a message or a log line. */
public final class Texts {
  private static final int MAX_QUOTE_LENGTH = 80;

  private Texts() {}

  /** Returns the text in quotes, on one line, cut short if it is long. */
  public static String quote(String text) {
    return "'" + clip(text, MAX_QUOTE_LENGTH) + "'";
  }

  /** Returns at most about {@code length} characters of the text, with controls escaped. */
  public static String clip(String text, int length) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); ) {
      if (i >= length) {
        return out.append("...").toString();
      }
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.SURROGATE,
            Character.UNASSIGNED,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            out.append("\\u%04x".formatted(c));
        default -> out.appendCodePoint(c);
      }
    }
    return out.toString();
  }

  /** Returns an exception's message, or its kind if it has none. */
  public static String describe(Throwable failure) {
    return requireNonNullElse(failure.getMessage(), failure.toString());
  }

  /** Returns whether a character is ASCII that a quoted string holds without an escape. */
  public static boolean isPlain(char c) {
    return c >= ' ' && c < 0x80 && c != '"' && c != '\\';
  }
}
