package dev.splatrpc.processor.model;

import static java.util.Map.entry;

import java.text.Normalizer;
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

  private static final Map<String, Character> NAMED =
      Map.ofEntries(
          entry("amp", '&'),
          entry("lt", '<'),
          entry("gt", '>'),
          entry("quot", '"'),
          entry("apos", '\''),
          entry("nbsp", ' '),
          entry("commat", '@'),
          entry("lbrace", '{'),
          entry("rbrace", '}'),
          entry("ast", '*'),
          entry("sol", '/'),
          entry("bsol", '\\'),
          entry("ndash", '–'),
          entry("mdash", '—'),
          entry("hellip", '…'),
          entry("lsquo", '‘'),
          entry("rsquo", '’'),
          entry("ldquo", '“'),
          entry("rdquo", '”'),
          entry("laquo", '«'),
          entry("raquo", '»'),
          entry("bull", '•'),
          entry("middot", '·'),
          entry("sect", '§'),
          entry("copy", '©'),
          entry("reg", '®'),
          entry("trade", '™'),
          entry("euro", '€'),
          entry("pound", '£'),
          entry("yen", '¥'),
          entry("cent", '¢'),
          entry("deg", '°'),
          entry("micro", 'µ'),
          entry("plusmn", '±'),
          entry("minus", '−'),
          entry("times", '×'),
          entry("divide", '÷'),
          entry("le", '≤'),
          entry("ge", '≥'),
          entry("ne", '≠'),
          entry("infin", '∞'),
          entry("larr", '←'),
          entry("rarr", '→'),
          entry("harr", '↔'),
          entry("sup2", '²'),
          entry("pi", 'π'),
          entry("szlig", 'ß'),
          entry("oslash", 'ø'));

  /** What follows the letter in a name such as {@code eacute}, and the mark that it adds. */
  private static final Map<String, Character> ACCENTS =
      Map.of(
          "grave", '\u0300', "acute", '\u0301', "circ", '\u0302', "tilde", '\u0303', "uml",
          '\u0308', "ring", '\u030a', "caron", '\u030c', "cedil", '\u0327');

  private Escapes() {}

  /** Decodes Java's Unicode escapes, which some compilers leave in a comment. */
  static String unicode(String text) {
    return UNICODE
        .matcher(text)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) == null
                        ? escape.group()
                        : Character.toString(Integer.parseInt(escape.group(1), 16))));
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
    return NAMED.containsKey(name) ? String.valueOf(NAMED.get(name)) : entity.group();
  }
}
