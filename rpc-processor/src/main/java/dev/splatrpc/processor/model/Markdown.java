package dev.splatrpc.processor.model;

/** Turns Javadoc's markup into text for readers who have no Javadoc tool. */
public final class Markdown {
  private Markdown() {}

  /** Returns a part of a {@link Doc} as plain text, with code in backticks. */
  public static String of(String javadoc) {
    return javadoc
        .replaceAll("\\{@(?:code|link|linkplain|literal)\\s+#?([^}]*)}", "`$1`")
        .replaceAll("\\s*<p>\\s*", "\n\n");
  }
}
