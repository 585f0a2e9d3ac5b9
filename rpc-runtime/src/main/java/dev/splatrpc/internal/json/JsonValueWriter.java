package dev.splatrpc.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.message.EnvelopeWriter;
import dev.splatrpc.internal.value.Name;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.Texts;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.HexFormat;

/**
 * Writes compact JSON straight to UTF-8. Gson's writer gives the same text, but is slower, because
 * it goes by way of characters.
 */
final class JsonValueWriter extends EnvelopeWriter {
  /** Prices and measures seldom have more decimals than this has zeros. */
  private static final int SCALE = 10_000;

  /** From here on, Java writes a double with an exponent. */
  private static final double PLAIN_BELOW = 1e7;

  JsonValueWriter(JsonFormat format, int sizeHint, int enclosing) {
    super(format, sizeHint, enclosing);
  }

  @Override
  protected void beforeValue() {
    if (isIn('{')) {
      if (count % 2 == 0) {
        throw incomplete();
      }
    } else if (count > 0) {
      sink.write(',');
    }
    count++;
  }

  private void bare(String text) {
    beforeValue();
    sink.writeAscii(text);
  }

  @Override
  public void value(boolean value) {
    bare(value ? "true" : "false");
  }

  @Override
  public void value(long value) {
    if (value < 0) {
      bare(Long.toString(value));
      return;
    }
    beforeValue();
    int digits = 1;
    for (long bound = 10; digits < 19 && value >= bound; bound *= 10) {
      digits++;
    }
    byte[] bytes = sink.reserve(digits);
    long rest = value;
    for (int at = sink.size + digits - 1; at >= sink.size; at--, rest /= 10) {
      bytes[at] = (byte) ('0' + rest % 10);
    }
    sink.size += digits;
  }

  @Override
  public void value(double value) {
    long scaled = Math.round(finite(value) * SCALE);
    if (value >= 1 && value < PLAIN_BELOW && (double) scaled / SCALE == value) {
      shortDecimal(scaled);
    } else {
      bare(Double.toString(value));
    }
  }

  /** Writes what {@code Double.toString} would, at a fraction of its cost. */
  private void shortDecimal(long scaled) {
    value(scaled / SCALE);
    sink.write('.');
    int rest = (int) (scaled % SCALE);
    do {
      sink.write('0' + rest / (SCALE / 10));
      rest = rest % (SCALE / 10) * 10;
    } while (rest > 0);
  }

  @Override
  public void value(BigDecimal value) {
    bare(value.toString());
  }

  @Override
  public void value(String value) {
    beforeValue();
    quote(value);
  }

  @Override
  public void value(byte[] value) {
    beforeValue();
    sink.write('"');
    sink.write(Base64.getEncoder().encode(value));
    sink.write('"');
  }

  @Override
  public void literal(Number value) {
    if (value instanceof NumberText) {
      bare(value.toString());
    } else {
      super.literal(value);
    }
  }

  @Override
  public void nullValue() {
    bare("null");
  }

  @Override
  public void beginList() {
    open('[');
  }

  @Override
  public void endList() {
    close('[');
    sink.write(']');
  }

  @Override
  public void beginMap() {
    open('{');
  }

  @Override
  public ValueWriter name(String name) {
    beforeName();
    quote(name);
    sink.write(':');
    return this;
  }

  @Override
  public void name(Names names, int index) {
    Name name = names.get(index);
    if (!name.plain) {
      name(name.text);
      return;
    }
    beforeName();
    byte[] bytes = sink.reserve(name.length + 3);
    bytes[sink.size] = '"';
    name.putAt(bytes, sink.size + 1);
    sink.size += name.length + 3;
    bytes[sink.size - 2] = '"';
    bytes[sink.size - 1] = ':';
  }

  private void beforeName() {
    if (!isIn('{') || count % 2 != 0) {
      throw incomplete();
    } else if (count++ > 0) {
      sink.write(',');
    }
  }

  @Override
  public void endMap() {
    if (count % 2 != 0) {
      throw incomplete();
    }
    close('{');
    sink.write('}');
  }

  private void quote(String text) {
    int length = text.length();
    byte[] bytes = sink.reserve(length + 2);
    int at = sink.size + 1;
    bytes[at - 1] = '"';
    int plain = 0;
    for (; plain < length; plain++) {
      char c = text.charAt(plain);
      if (!Texts.isPlain(c)) {
        break;
      }
      bytes[at + plain] = (byte) c;
    }
    sink.size = at + plain;
    if (plain < length) {
      escape(text, plain);
    }
    sink.write('"');
  }

  private void escape(String text, int from) {
    int written = from;
    for (int i = from; i < text.length(); ) {
      int c = text.codePointAt(i);
      if (needsEscape(c)) {
        sink.write(text.substring(written, i).getBytes(UTF_8));
        int brief = "\"\\\b\f\n\r\t".indexOf(c);
        sink.write('\\');
        if (brief >= 0) {
          sink.write("\"\\bfnrt".charAt(brief));
        } else {
          sink.writeAscii("u" + HexFormat.of().toHexDigits((char) c));
        }
        written = i + 1;
      }
      i += Character.charCount(c);
    }
    sink.write(text.substring(written).getBytes(UTF_8));
  }

  /** Half a surrogate pair has no UTF-8 form, and some readers end a line at U+2028 or U+2029. */
  private static boolean needsEscape(int c) {
    return c < ' '
        || c == '"'
        || c == '\\'
        || c == 0x2028
        || c == 0x2029
        || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE);
  }
}
