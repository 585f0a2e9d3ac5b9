package dev.splatrpc.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Writer;

/** Encodes JSON text as UTF-8, straight into a {@link ByteSink}. */
final class Utf8Sink extends Writer {
  private final ByteSink sink;

  Utf8Sink(ByteSink sink) {
    this.sink = sink;
  }

  @Override
  public void write(int c) {
    if (c < 0x80) {
      sink.write(c);
    } else {
      write(String.valueOf((char) c), 0, 1);
    }
  }

  @Override
  public void write(char[] chars, int offset, int length) {
    write(new String(chars, offset, length), 0, length);
  }

  @Override
  public void write(String text, int offset, int length) {
    byte[] bytes = sink.reserve(length);
    int at = sink.size;
    int ascii = 0;
    for (char c; ascii < length && (c = text.charAt(offset + ascii)) < 0x80; ascii++) {
      bytes[at + ascii] = (byte) c;
    }
    sink.size += ascii;
    if (ascii < length) {
      writeWide(text.substring(offset + ascii, offset + length));
    }
  }

  /** Half a surrogate pair has no UTF-8 form, but can only be in a string, so it is escaped. */
  private void writeWide(String text) {
    int start = 0;
    for (int lone; (lone = loneSurrogate(text, start)) >= 0; start = lone + 1) {
      sink.write(text.substring(start, lone).getBytes(UTF_8));
      sink.write(("\\u" + Integer.toHexString(text.charAt(lone))).getBytes(UTF_8));
    }
    sink.write(text.substring(start).getBytes(UTF_8));
  }

  /** Returns the index of the next half of a surrogate pair that stands alone, or -1. */
  static int loneSurrogate(String text, int from) {
    for (int i = from; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        if (Character.isBmpCodePoint(text.codePointAt(i))) {
          return i;
        }
        i++;
      }
    }
    return -1;
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
