package dev.splatrpc.processor.model;

import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways in which Javadoc spells a character without writing it. */
final class Escapes {
  static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,7})|#[xX](\\p{XDigit}{1,6})|([a-zA-Z]\\w{1,9}));");

  /** Two backslashes are matched so that the second starts nothing. */
  private static final Pattern UNICODE = Pattern.compile("\\\\\\\\|\\\\u++(\\p{XDigit}{4})");

  /** Each name, an equals sign and its character. */
  private static final List<String> NAMED =
      Names.words(
          """
          amp=& lt=< gt=> quot=" apos=' commat=@ lbrace={ rbrace=} ast=* sol=/ bsol=\\ ndash=– mdash=—
          hellip=… lsquo=‘ rsquo=’ ldquo=“ rdquo=” laquo=« raquo=» bull=• middot=· sect=§ copy=© reg=®
          trade=™ euro=€ pound=£ yen=¥ cent=¢ deg=° micro=µ plusmn=± minus=− times=× divide=÷ le=≤ ge=≥
          ne=≠ infin=∞ larr=← rarr=→ harr=↔ sup2=² pi=π szlig=ß oslash=ø""");

  /** What follows the letter in a name such as {@code eacute}, and the mark that it adds. */
  private static final Map<String, Character> ACCENTS =
      Map.of(
          "grave", '\u0300', "acute", '\u0301', "circ", '\u0302', "tilde", '\u0303', "uml",
          '\u0308', "ring", '\u030a', "caron", '\u030c', "cedil", '\u0327');

  private Escapes() {}

  /** Decodes Java's Unicode escapes, which some compilers leave in a comment. */
  static String unicode(String text) {
    return UNICODE.matcher(text).replaceAll(escape -> Matcher.quoteReplacement(unicode(escape)));
  }

  private static String unicode(MatchResult escape) {
    String hex = escape.group(1);
    return hex == null ? escape.group() : Character.toString(Integer.parseInt(hex, 16));
  }

  static String entities(String text) {
    return ENTITY.matcher(text).replaceAll(entity -> Matcher.quoteReplacement(entity(entity)));
  }

  /** Returns what a match of {@link #ENTITY} stands for, or itself if that is not known. */
  static String entity(MatchResult entity) {
    String name = entity.group(3);
    if (name == null) {
      int code =
          entity.group(1) != null
              ? Integer.parseInt(entity.group(1))
              : Integer.parseInt(entity.group(2), 16);
      boolean isText =
          code > 0
              && Character.isValidCodePoint(code)
              && Character.getType(code) != Character.SURROGATE;
      return isText ? Character.toString(code) : entity.group();
    }
    Character accent = ACCENTS.get(name.substring(1));
    if (accent != null) {
      return Normalizer.normalize(name.substring(0, 1) + accent, Normalizer.Form.NFC);
    }
    return NAMED.stream()
        .filter(known -> known.startsWith(name + "="))
        .map(known -> known.substring(name.length() + 1))
        .findFirst()
        .orElse(name.equals("nbsp") ? " " : entity.group());
  }
}
