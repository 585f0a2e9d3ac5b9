package dev.splatrpc.processor.openrpc;

import java.util.ArrayList;
import java.util.List;

/**
 * The texts that built-in codecs read and write, as regular expressions. They have no lookaround,
 * which some validators lack, and no anchors.
 */
final class Patterns {
  private static final String FOURTH = "0[48]|[2468][048]|[13579][26]";
  private static final String LEAP_YEAR = "(\\d\\d(" + FOURTH + ")|(00|" + FOURTH + ")00)";
  private static final String COMMON_DAY =
      "(0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31";

  static final String YEAR = "\\d{4}";
  static final String YEAR_MONTH = YEAR + "-(0[1-9]|1[0-2])";
  static final String MONTH_DAY = "--(" + COMMON_DAY + "|02-29)";
  static final String DATE = "(" + YEAR + "-(" + COMMON_DAY + ")|" + LEAP_YEAR + "-02-29)";

  /** For a schema whose format already rules out the days that do not exist. */
  static final String ANY_DATE = YEAR + "-\\d\\d-\\d\\d";

  static final String TIME = "([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d{1,9})?)?";
  static final String OFFSET = "(Z|[+-]((0\\d|1[0-7]):[0-5]\\d(:[0-5]\\d)?|18:00))";
  static final String ZONE = "(\\[[^\\]]+\\])?";

  /** The parts are short enough that their sum fits. */
  static final String DURATION =
      "-?P(-?\\d{1,13}D|(-?\\d{1,13}D)?T"
          + someOf("-?\\d{1,15}H", "-?\\d{1,16}M", "-?\\d{1,18}(\\.\\d{1,9})?S")
          + ")";

  static final String PERIOD = "-?P" + someOf("-?\\d{1,9}Y", "-?\\d{1,9}M", "-?\\d{1,9}D");
  static final String UUID = "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}";

  /** The last character of a short group has no bits left over. */
  static final String BASE64 =
      "(?:[A-Za-z0-9+/]{4})*([A-Za-z0-9+/][AQgw]==|[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=)?";

  /** JSON Schema counts a surrogate pair as one character, and Java as two. */
  static final String CHAR = "[\\u0000-\\uffff]";

  static final String INTEGER = "(0|-?[1-9]\\d*)";
  static final String DECIMAL = "-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d+)?";

  private Patterns() {}

  static String whole(String pattern) {
    return "^" + pattern + "$";
  }

  static String literal(String text) {
    return text.replaceAll("[\\\\^$.|?*+()\\[\\]{}]", "\\\\$0");
  }

  /** Matches one or more of the parts, in their order. */
  private static String someOf(String first, String second, String third) {
    return "(%1$s(%2$s)?(%3$s)?|%2$s(%3$s)?|%3$s)".formatted(first, second, third);
  }

  /** Matches the integers from {@code -max - 1} to {@code max}, which has several digits. */
  static String integersTo(long max) {
    String digits = Long.toString(max);
    List<String> sizes = new ArrayList<>(List.of("[1-9]\\d{0," + (digits.length() - 2) + "}"));
    for (int i = 0; i < digits.length(); i++) {
      int lowest = i == 0 ? 1 : 0;
      int rest = digits.length() - i - 1;
      int highest = digits.charAt(i) - '0' - (rest == 0 ? 0 : 1);
      if (highest >= lowest) {
        sizes.add(
            digits.substring(0, i)
                + (highest == lowest
                    ? Integer.toString(lowest)
                    : "[" + lowest + "-" + highest + "]")
                + (rest == 0 ? "" : "\\d{" + rest + "}"));
      }
    }
    return "(0|-?(" + String.join("|", sizes) + ")|" + (-max - 1) + ")";
  }
}
