package dev.splatrpc.internal.format;

import static dev.splatrpc.internal.format.PackFormat.ARRAY16;
import static dev.splatrpc.internal.format.PackFormat.BIN8;
import static dev.splatrpc.internal.format.PackFormat.DECIMAL_EXTENSION;
import static dev.splatrpc.internal.format.PackFormat.EXT8;
import static dev.splatrpc.internal.format.PackFormat.FALSE;
import static dev.splatrpc.internal.format.PackFormat.FIXARRAY;
import static dev.splatrpc.internal.format.PackFormat.FIXMAP;
import static dev.splatrpc.internal.format.PackFormat.FIXSTR;
import static dev.splatrpc.internal.format.PackFormat.FLOAT64;
import static dev.splatrpc.internal.format.PackFormat.INT8;
import static dev.splatrpc.internal.format.PackFormat.MAP16;
import static dev.splatrpc.internal.format.PackFormat.NIL;
import static dev.splatrpc.internal.format.PackFormat.STR8;
import static dev.splatrpc.internal.format.PackFormat.TRUE;
import static dev.splatrpc.internal.format.PackFormat.UINT64;
import static dev.splatrpc.internal.format.PackFormat.UINT8;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.Payload;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * Writes MessagePack, each value in its shortest form. A list or map gets one byte for its head,
 * which is filled in, and widened if need be, once its entries have been counted.
 */
final class PackWriter extends EnvelopeWriter {
  /** For each open list or map: where its head is, and the count of the one around it. */
  private int[] open = new int[8];

  /** The values written in the innermost list or map; a name counts as one. */
  private int count;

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
    for (int i = 0; i < width; i++) {
      bytes[at + width - i] = (byte) (number >>> (Byte.SIZE * i));
    }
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
    if (Utf8Sink.loneSurrogate(value, 0) >= 0) {
      throw new CodecException("a string with half a surrogate pair has no UTF-8 form");
    }
    text(value.getBytes(UTF_8));
  }

  private void text(byte[] utf8) {
    if (utf8.length < 32) {
      head(FIXSTR | utf8.length, 0, 0);
    } else {
      sized(STR8, utf8.length);
    }
    sink.write(utf8);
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
    begin();
  }

  @Override
  public void endList() {
    end(FIXARRAY, ARRAY16, count);
  }

  @Override
  public void beginMap() {
    begin();
  }

  @Override
  public ValueWriter name(String name) {
    value(name);
    return this;
  }

  @Override
  public void name(Names names, int index) {
    text(names.utf8(index));
  }

  @Override
  public void endMap() {
    if (count % 2 != 0) {
      throw incomplete();
    }
    end(FIXMAP, MAP16, count / 2);
  }

  private void begin() {
    int top = 2 * depth();
    enter();
    head(0, 0, 0);
    if (top == open.length) {
      open = Arrays.copyOf(open, 2 * top);
    }
    open[top] = sink.size - 1;
    open[top + 1] = count;
    count = 0;
  }

  private void end(int fixed, int wide, int entries) {
    leave();
    int at = open[2 * depth()];
    count = open[2 * depth() + 1];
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
  void beforeRawValue() {
    count++;
  }

  @Override
  public Payload finish() {
    if (count != 1 || depth() != 0) {
      throw incomplete();
    }
    return written();
  }
}
