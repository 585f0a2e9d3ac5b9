package dev.splatrpc.internal.json;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Passes over JSON text eight bytes at a time, so that those who count its brackets look at few
 * others. It judges nothing. A set of bytes within a word is marked by their high bits.
 */
final class Skimmer {
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private final ByteBuffer text;
  private boolean inString;

  Skimmer(byte[] bytes) {
    text = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Starts outside any string, and returns where it has stopped, which is before {@code end}. It
   * passes no backslash or line feed, and outside strings no bracket or capital.
   */
  int skim(int from, int end) {
    byte first = text.get(from);
    // Where stops come in a row, a word for each would take several times as long as this look.
    if (first >= 'A' || first == '\n') {
      inString = false;
      return from;
    }
    long open = 0;
    int at = from;
    for (; end - at > Long.BYTES; at += Long.BYTES) {
      long word = text.getLong(at);
      // The product counts the quotes up to each byte, and an odd count leaves a string open.
      long quoted = (((marks(word, '"') >>> 7) * LOW_BITS) << 7) ^ open;
      // 0x40 to 0x5f has the capitals and square brackets, and 0x78 to 0x7f the braces.
      long notable = word << 1 & (~word << 2 | (word << 3 & word << 4));
      long stops = (notable & ~quoted & HIGH_BITS) | marks(word, '\\') | marks(word, '\n');
      if (stops != 0) {
        inString = (quoted & Long.lowestOneBit(stops)) != 0;
        return at + Long.numberOfTrailingZeros(stops) / Byte.SIZE;
      }
      open = quoted >> (Long.SIZE - 1);
    }
    inString = open != 0;
    return at;
  }

  /** Returns whether the last {@link #skim} stopped inside a string. */
  boolean isInString() {
    return inString;
  }

  /** Returns whether some of the text may hold the escape of a surrogate. */
  boolean mayEscapeSurrogate(int from, int end) {
    for (int at = from; at < end - 2; at++) {
      if (end - at >= Long.BYTES && marks(text.getLong(at), '\\') == 0) {
        at += Long.BYTES - 1;
      } else if (text.get(at) == '\\'
          && text.get(at + 1) == 'u'
          && (text.get(at + 2) | 0x20) == 'd') {
        return true;
      }
    }
    return false;
  }

  private static long marks(long word, char wanted) {
    long unlike = word ^ (LOW_BITS * wanted);
    return ~(((unlike & ~HIGH_BITS) + ~HIGH_BITS) | unlike) & HIGH_BITS;
  }
}
