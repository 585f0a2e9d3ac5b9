package dev.splatrpc.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.internal.value.LongText;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decodes strict UTF-8 from an array, with no buffer of its own. */
public final class Utf8Source extends Reader {
  private static final int READ_AHEAD = 4 << 10;

  public final byte[] bytes;
  public final int start;
  public final int end;
  private int position;
  private final CharsetDecoder decoder = UTF_8.newDecoder();

  /** A character that did not fit the last read, such as half a surrogate pair; or -1. */
  private int held = -1;

  // The token that is being read: where it starts, how far it has been looked at, and what was
  // seen.
  private int tokenStart;
  private int scanned;
  private boolean wide;
  private @Nullable Supplier<LongText> longText;

  public Utf8Source(byte[] bytes, int offset, int length) {
    this.bytes = bytes;
    this.start = offset;
    this.position = offset;
    this.end = offset + length;
  }

  /**
   * Says that the parser starts a token, which it will hold whole. If that is long, it is reported.
   */
  public void startToken(Supplier<LongText> reportTo, boolean alwaysWide) {
    longText = reportTo;
    tokenStart = position;
    // The parser has read ahead, so the token's first bytes lie behind.
    scanned = Math.max(start, position - READ_AHEAD);
    wide = alwaysWide;
  }

  public void endToken() {
    longText = null;
  }

  private void reportToken(LongText to) {
    wide = wide || LongText.isWide(bytes, scanned, position);
    scanned = position;
    to.reached(position - tokenStart, wide);
  }

  @Override
  public int read(char[] out, int offset, int length) throws CharacterCodingException {
    if (longText != null && position - tokenStart > LongText.FROM_BYTES) {
      reportToken(longText.get());
    }
    if (held >= 0) {
      out[offset] = (char) held;
      held = -1;
      return 1;
    } else if (position == end) {
      return -1;
    } else if (length > 1) {
      return decode(out, offset, length);
    }
    char[] pair = new char[2];
    held = decode(pair, 0, 2) == 2 ? pair[1] : -1;
    out[offset] = pair[0];
    return 1;
  }

  /** What comes before a fault is handed over first. */
  private int decode(char[] out, int offset, int length) throws CharacterCodingException {

    ByteBuffer from = ByteBuffer.wrap(bytes, position, end - position);
    CharBuffer to = CharBuffer.wrap(out, offset, length);
    CoderResult result = decoder.decode(from, to, true);
    if (result.isError() && to.position() == offset) {
      result.throwException();
    }
    position = from.position();
    return to.position() - offset;
  }

  /** Returns whether a range of bytes is well-formed UTF-8. */
  public static boolean isValid(byte[] bytes, int offset, int length) {
    int ascii = 0;
    while (ascii < length && bytes[offset + ascii] >= 0) {
      ascii++;
    }
    if (ascii == length) {
      return true;
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer from = ByteBuffer.wrap(bytes, offset + ascii, length - ascii);
    CharBuffer to = CharBuffer.allocate(Math.min(length + 1, READ_AHEAD));
    CoderResult result;
    do {
      result = decoder.decode(from, to.clear(), true);
    } while (result.isOverflow());
    return !result.isError();
  }

  /** Looks at few of the bytes, unless most are digits. */
  public boolean hasDigitsInARow(int count) {
    for (int last = start + count - 1; last < end; ) {
      int at = last;
      while (bytes[at] >= '0' && bytes[at] <= '9') {
        if (--at == last - count) {
          return true;
        }
      }
      last = at + count;
    }
    return false;
  }

  /** Returns the length of the longest run of number characters outside strings. */
  public int longestNumber() {
    int longest = 0;
    int run = 0;
    boolean inString = false;
    for (int i = start; i < end; i++) {
      byte b = bytes[i];
      inString ^= b == '"';
      i += b == '\\' ? 1 : 0;
      run = !inString && "0123456789+-.eE".indexOf(b) >= 0 ? run + 1 : 0;
      longest = Math.max(longest, run);
    }
    return longest;
  }

  @Override
  public void close() {}
}
