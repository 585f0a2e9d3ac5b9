package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackFormat.ARRAY16;
import static dev.splatrpc.internal.msgpack.PackFormat.BIN8;
import static dev.splatrpc.internal.msgpack.PackFormat.DECIMAL_EXTENSION;
import static dev.splatrpc.internal.msgpack.PackFormat.EXT8;
import static dev.splatrpc.internal.msgpack.PackFormat.FALSE;
import static dev.splatrpc.internal.msgpack.PackFormat.FIXARRAY;
import static dev.splatrpc.internal.msgpack.PackFormat.FIXMAP;
import static dev.splatrpc.internal.msgpack.PackFormat.FIXSTR;
import static dev.splatrpc.internal.msgpack.PackFormat.FLOAT64;
import static dev.splatrpc.internal.msgpack.PackFormat.INT8;
import static dev.splatrpc.internal.msgpack.PackFormat.MAP16;
import static dev.splatrpc.internal.msgpack.PackFormat.NIL;
import static dev.splatrpc.internal.msgpack.PackFormat.STR8;
import static dev.splatrpc.internal.msgpack.PackFormat.TRUE;
import static dev.splatrpc.internal.msgpack.PackFormat.UINT64;
import static dev.splatrpc.internal.msgpack.PackFormat.UINT8;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.message.EnvelopeWriter;
import dev.splatrpc.internal.value.Name;
import dev.splatrpc.internal.value.Names;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * Writes MessagePack, each value in its shortest form. A list or map gets one byte for its head,
 * which is filled in, and widened if need be, once its entries have been counted.
 */
final class PackWriter extends EnvelopeWriter {
  PackWriter(PackFormat format, int sizeHint, int enclosing) {
    super(format, sizeHint, enclosing);
  }

  /** Starts a value with its first byte and a big-endian number of {@code width} bytes. */
  private void head(int first, int width, long number) {
    count++;
    put(sink.reserve(1 + width), sink.size, first, width, number);
    sink.size += 1 + width;
  }

  private static void put(byte[] bytes, int at, int first, int width, long number) {
    bytes[at] = (byte) first;
    switch (width) {
      case 1 -> bytes[at + 1] = (byte) number;
      case 2 -> putShort(bytes, at + 1, (int) number);
      case 4 -> putInt(bytes, at + 1, (int) number);
      case 8 -> {
        putInt(bytes, at + 1, (int) (number >>> Integer.SIZE));
        putInt(bytes, at + 5, (int) number);
      }
      default -> {}
    }
  }

  private static void putInt(byte[] bytes, int at, int number) {
    putShort(bytes, at, number >>> Short.SIZE);
    putShort(bytes, at + 2, number);
  }

  private static void putShort(byte[] bytes, int at, int number) {
    bytes[at] = (byte) (number >>> Byte.SIZE);
    bytes[at + 1] = (byte) number;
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
    head(value ? TRUE : FALSE, 0, 0);
  }

  @Override
  public void value(long value) {
    if (value >= -32 && value < 128) {
      head((int) value, 0, 0);
    } else if (value > 0) {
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
    head(FLOAT64, 8, Double.doubleToRawLongBits(finite(value)));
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
    if (length < 32) {
      byte[] bytes = sink.reserve(1 + length);
      int at = sink.size + 1;
      int all = 0;
      for (int i = 0; i < length; i++) {
        char c = value.charAt(i);
        all |= c;
        bytes[at + i] = (byte) c;
      }
      if (all < 0x80) {
        bytes[at - 1] = (byte) (FIXSTR | length);
        sink.size = at + length;
        count++;
        return;
      }
    }
    if (hasLoneSurrogate(value)) {
      throw new CodecException("a string with half a surrogate pair has no UTF-8 form");
    }
    byte[] utf8 = value.getBytes(UTF_8);
    if (utf8.length < 32) {
      head(FIXSTR | utf8.length, 0, 0);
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
    head(NIL, 0, 0);
  }

  @Override
  public void beginList() {
    open(FIXARRAY);
  }

  @Override
  public void endList() {
    end(FIXARRAY, ARRAY16, count);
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
    Name name = names.get(index);
    if (name.length >= 32) {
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
    end(FIXMAP, MAP16, count / 2);
  }

  private void end(int fixed, int wide, int entries) {
    int at = start;
    close(fixed);
    if (entries < 16) {
      sink.bytes[at] = (byte) (fixed | entries);
      return;
    }
    int width = entries < 1 << 16 ? 2 : 4;
    byte[] bytes = sink.reserve(width);
    System.arraycopy(bytes, at + 1, bytes, at + 1 + width, sink.size - at - 1);
    sink.size += width;
    put(bytes, at, wide + width / 4, width, entries);
  }

  @Override
  protected void beforeValue() {
    count++;
  }
}
