package dev.splatrpc.internal.bind;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Suggests the name that a caller probably meant. */
final class Spelling {
  private static final int MAX_LENGTH = 64;

  private Spelling() {}

  /** Returns a sentence that offers the nearest valid name, or nothing if none is near. */
  static String hint(String name, List<String> valid) {
    if (name.length() > MAX_LENGTH) {
      return "";
    }
    String typed = name.toLowerCase(Locale.ROOT);
    String nearest = null;
    int best = Integer.MAX_VALUE;
    for (String candidate : valid) {
      int distance = distance(typed, candidate.toLowerCase(Locale.ROOT));
      if (distance < best && distance <= (typed.length() + candidate.length() + 2) / 4) {
        best = distance;
        nearest = candidate;
      }
    }
    return nearest == null ? "" : ". Did you mean '" + nearest + "'?";
  }

  /** Returns the Levenshtein distance. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
