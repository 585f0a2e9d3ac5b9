package dev.splatrpc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.util.regex.Pattern;

/** Prints text in UTF-8, with no character that a terminal would obey. */
final class Terminal {
  /** Control characters but for tab and line feed, those that reorder text, and lone surrogates. */
  private static final Pattern UNSAFE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\u202A-\\u202E\\u2066-\\u2069&&[^\t\n]]");

  private Terminal() {}

  /** Prints a line to standard output, and returns whether anybody is still reading it. */
  static boolean print(String text) {
    return print(System.out, text);
  }

  static void error(String text) {
    print(System.err, text);
  }

  /** The escapes are JSON's, so JSON keeps its meaning. */
  private static boolean print(PrintStream stream, String text) {
    String safe =
        UNSAFE
            .matcher(text)
            .replaceAll(found -> "\\\\u%04x".formatted((int) found.group().charAt(0)));
    stream.writeBytes((safe + "\n").getBytes(UTF_8));
    return !stream.checkError();
  }
}
