package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackSyntax.ARRAY16;
import static dev.splatrpc.internal.msgpack.PackSyntax.BIN8;
import static dev.splatrpc.internal.msgpack.PackSyntax.DECIMAL_EXTENSION;
import static dev.splatrpc.internal.msgpack.PackSyntax.EXT8;
import static dev.splatrpc.internal.msgpack.PackSyntax.FALSE;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXARRAY;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXMAP;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXSTR;
import static dev.splatrpc.internal.msgpack.PackSyntax.FLOAT64;
import static dev.splatrpc.internal.msgpack.PackSyntax.INT8;
import static dev.splatrpc.internal.msgpack.PackSyntax.MAP16;
import static dev.splatrpc.internal.msgpack.PackSyntax.NIL;
import static dev.splatrpc.internal.msgpack.PackSyntax.STR8;
import static dev.splatrpc.internal.msgpack.PackSyntax.TRUE;
import static dev.splatrpc.internal.msgpack.PackSyntax.UINT64;
import static dev.splatrpc.internal.msgpack.PackSyntax.UINT8;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.message.EnvelopeWriter;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.value.Name;
import dev.splatrpc.internal.value.Names;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * Writes MessagePack, each value in its shortest form. A list or map gets one byte for its head,
 * which is filled in, and widened if need be, once its entries have been counted.
 */
class PackWriter extends EnvelopeWriter {

  PackWriter(Syntax syntax, int sizeHint, int enclosing) {
    super(syntax, sizeHint, enclosing);
  }

  /** Starts a value with its first byte and a big-endian number of {@code width} bytes. */
  final void head(int first, int width, long number) {
    byte[] bytes = sink.reserve(1 + width);
    int at = sink.size;
    bytes[at] = (byte) first;
    Words.append(bytes, at + 1, width, number);
    sink.size = at + 1 + width;
    count++;
  }

  /** Writes a value that has just one byte. */
  private void single(int only) {
    count++;
    sink.write(only);
  }

  /**
   * Starts a value of the family whose forms for 1, 2, 4 and perhaps 8 bytes begin at {@code
   * first}.
   */
  private void sized(int first, long number) {
    int form = number < 1 << 8 ? 0 : number < 1 << 16 ? 1 : number < 1L << 32 ? 2 : 3;
    head(first + form, 1 << form, number);
  }

  @Override
  public void value(boolean value) {
    single(value ? TRUE : FALSE);
  }

  @Override
  public void value(long value) {
    if (value >= -32 && value < 128) {
      single((int) value);
    } else {
      wide(value);
    }
  }

  private void wide(long value) {
    if (value > 0) {
      sized(UINT8, value);
    } else {
      int form =
          value >= Byte.MIN_VALUE
              ? 0
              : value >= Short.MIN_VALUE ? 1 : value >= Integer.MIN_VALUE ? 2 : 3;
      head(INT8 + form, 1 << form, value);
    }
  }

  @Override
  public void value(double value) {
    head(FLOAT64, Long.BYTES, Double.doubleToRawLongBits(finite(value)));
  }

  @Override
  public void value(BigDecimal value) {
    BigInteger digits = value.unscaledValue();
    if (value.scale() == 0 && digits.bitLength() < Long.SIZE) {
      value(digits.longValue());
    } else if (value.scale() == 0 && digits.bitLength() == Long.SIZE && digits.signum() > 0) {
      head(UINT64, 8, digits.longValue());
    } else {
      byte[] text = value.toString().getBytes(US_ASCII);
      sized(EXT8, text.length);
      sink.write(DECIMAL_EXTENSION);
      sink.write(text);
    }
  }

  @Override
  public void value(String value) {
    int length = value.length();
    if (length < 32 && isLatin1(value)) {
      byte[] bytes = sink.reserve(1 + length);
      int at = sink.size + 1;
      Words.putLatin1(value, bytes, at);
      if (Words.isShortAscii(bytes, at, length)) {
        bytes[at - 1] = (byte) (FIXSTR | length);
        sink.size = at + length;
        count++;
        return;
      }
    }
    anyText(value);
  }

  /**
   * The JIT removes this loop for a string that the JVM keeps in Latin-1, which is most of them.
   */
  private static boolean isLatin1(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0xff) {
        return false;
      }
    }
    return true;
  }

  private void anyText(String value) {
    // First, so that a long text is counted, and may wait for room, before it is copied.
    sink.reserve(value.length());
    if (hasLoneSurrogate(value)) {
      throw new CodecException("a string with half a surrogate pair has no UTF-8 form");
    }
    byte[] utf8 = value.getBytes(UTF_8);
    if (utf8.length < 32) {
      single(FIXSTR | utf8.length);
    } else {
      sized(STR8, utf8.length);
    }
    sink.write(utf8);
  }

  private static boolean hasLoneSurrogate(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && Character.isBmpCodePoint(text.codePointAt(i++))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void value(byte[] value) {
    sized(BIN8, value.length);
    sink.write(value);
  }

  @Override
  public void nullValue() {
    single(NIL);
  }

  @Override
  public void beginList() {
    open(FIXARRAY);
  }

  @Override
  public void endList() {
    end(FIXARRAY, FIXARRAY, ARRAY16, count);
  }

  @Override
  public void beginMap() {
    open(FIXMAP);
  }

  @Override
  public ValueWriter name(String name) {
    value(name);
    return this;
  }

  @Override
  public void name(Names names, int index) {
    text(names, index);
  }

  @Override
  public final void text(Names texts, int index) {
    Name name = texts.get(index);
    if (name.length >= 32 || !name.encodes) {
      value(name.text);
      return;
    }
    byte[] bytes = sink.reserve(1 + name.length);
    bytes[sink.size] = (byte) (FIXSTR | name.length);
    name.putAt(bytes, sink.size + 1);
    sink.size += 1 + name.length;
    count++;
  }

  @Override
  public void endMap() {
    if (count % 2 != 0) {
      throw incomplete();
    }
    end(FIXMAP, FIXMAP, MAP16, count / 2);
  }

  /** Closes what was {@code opened}, and gives it a head of the {@code fixed} or the wide form. */
  final void end(int opened, int fixed, int wide, int entries) {
    int at = start;
    close(opened);
    setHead(at, fixed, wide, entries);
  }

  final void setHead(int at, int fixed, int wide, int entries) {
    if (entries < 16) {
      sink.bytes[at] = (byte) (fixed | entries);
    } else {
      widen(at, wide, entries);
    }
  }

  private void widen(int at, int wide, int entries) {
    int width = entries < 1 << 16 ? 2 : 4;
    byte[] bytes = sink.reserve(width);
    System.arraycopy(bytes, at + 1, bytes, at + 1 + width, sink.size - at - 1);
    sink.size += width;
    bytes[at] = (byte) (wide + width / 4);
    Words.put(bytes, at + 1, width, entries);
  }

  @Override
  protected void beforeValue() {
    count++;
  }
}
