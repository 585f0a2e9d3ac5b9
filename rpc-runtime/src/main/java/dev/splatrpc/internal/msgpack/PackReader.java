package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackSyntax.ARRAY16;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXMAP;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXSTR;
import static dev.splatrpc.internal.msgpack.PackSyntax.FLOAT32;
import static dev.splatrpc.internal.msgpack.PackSyntax.FLOAT64;
import static dev.splatrpc.internal.msgpack.PackSyntax.INT64;
import static dev.splatrpc.internal.msgpack.PackSyntax.INT8;
import static dev.splatrpc.internal.msgpack.PackSyntax.MAP16;
import static dev.splatrpc.internal.msgpack.PackSyntax.NEGATIVE_FIXINT;
import static dev.splatrpc.internal.msgpack.PackSyntax.NIL;
import static dev.splatrpc.internal.msgpack.PackSyntax.TRUE;
import static dev.splatrpc.internal.msgpack.PackSyntax.UINT64;
import static dev.splatrpc.internal.msgpack.PackSyntax.UINT8;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.codec.ValueReader.Kind;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.message.Utf8Source;
import dev.splatrpc.internal.value.LongText;
import dev.splatrpc.internal.value.Name;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Odd;
import dev.splatrpc.internal.value.Tree;
import java.math.BigInteger;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** Reads MessagePack. */
class PackReader extends PackScanner {

  /** About what the heap holds for a date. */
  private static final int DATE_BYTES = 96;

  /** Among more texts than this, a hash table finds one faster. */
  private static final int FEW_TEXTS = 16;

  PackReader(Syntax syntax, byte[] bytes, int offset, int length, int enclosing) {
    super(syntax, bytes, offset, length, enclosing);
  }

  @Override
  public Kind peek() {
    Object value = inspect();
    return value instanceof Odd
        ? Kind.BYTES
        : value instanceof OffsetDateTime ? Kind.DATE_TIME : shape();
  }

  @Override
  protected @Nullable Odd odd() {
    return inspect() instanceof Odd odd ? odd : null;
  }

  /** Returns the next value if it is odd or an extension, without consuming it. */
  private @Nullable Object inspect() {
    int start = position;
    int head = head();
    Object value = null;
    if (start == oddKey) {
      skipScalar();
      oddKey = start;
      value = new Odd(bytesFrom(start), "its key is no text, number, boolean, date or nil");
    } else if (KINDS[head] == Kind.STRING) {
      position++;
      int at = advance(stringLength(head));
      if (!Utf8Source.isValid(bytes, at, position - at)) {
        value = new Odd(bytesFrom(at), "the string is not UTF-8");
      }
    } else if (head == FLOAT32 || head == FLOAT64) {
      double real = real(head);
      value = Double.isFinite(real) ? null : Odd.notFinite(Double.toString(real));
    } else if (isExtension(head)) {
      position++;
      int at = advance(extensionLength(head) + 1);
      value = Extensions.read(bytes[at], bytesFrom(at + 1), limits);
    }
    position = start;
    return value;
  }

  @Override
  public void beginList() {
    int count = entries(take(Kind.LIST, "an array"), ARRAY16);
    enter(false);
    level.remaining = count;
  }

  @Override
  public boolean nextItem() {
    boolean more = nextEntry();
    if (more) {
      atItem();
    }
    return more;
  }

  @Override
  public void beginMap() {
    int count = entries(take(Kind.MAP, "an object"), MAP16);
    enter(true);
    level.remaining = count;
  }

  final boolean nextEntry() {
    if (level.remaining-- > 0) {
      return true;
    }
    leave();
    return false;
  }

  @Override
  public @Nullable String nextName() {
    return nextEntry() ? atMember(key()) : null;
  }

  /** Consumes a string if it is next, and short. */
  private boolean skipShort(Name text) {
    int at = position + 1;
    boolean found =
        text.length < 32
            && text.encodes
            && ahead() == (FIXSTR | text.length)
            && text.length <= end - at
            && text.isAt(bytes, at);
    position = found ? at + text.length : position;
    return found;
  }

  /** Reads a key as a name. A scalar that is no string is spelled as in JSON. */
  final String key() {
    int start = position;
    String name =
        switch (shape()) {
          case STRING -> text(stringLength(take(Kind.STRING, "a string")));
          case BYTES -> text(binaryLength(take(Kind.BYTES, "binary data")));
          case LIST, MAP -> null;
          default ->
              switch (peek()) {
                case BYTES -> null;
                case DATE_TIME -> nextDateText();
                default -> String.valueOf(Tree.capture(this));
              };
        };
    if (name != null) {
      return name;
    }
    position = start;
    oddKey = start;
    return "(the key at byte " + start + ")";
  }

  @Override
  public final boolean isNull() {
    return ahead() == NIL;
  }

  @Override
  public void nextNull() {
    take(Kind.NULL, "null");
  }

  @Override
  public boolean nextBoolean() {
    return take(Kind.BOOLEAN, "a boolean") == TRUE;
  }

  @Override
  public final long nextLong() {
    int head = ahead();
    if (head < FIXMAP || head >= NEGATIVE_FIXINT) {
      return bytes[position++];
    } else if (head < UINT8 || head > INT64) {
      return super.nextLong();
    }
    position++;
    int width = 1 << (head & 3);
    long bits = unsigned(width);
    if (head >= INT8) {
      int unused = Long.SIZE - Byte.SIZE * width;
      return bits << unused >> unused;
    }
    return bits >= 0 ? bits : Numbers.toLong(new BigInteger(Long.toUnsignedString(bits)));
  }

  @Override
  public double nextDouble() {
    if (ahead() == FLOAT64 && end - position > Long.BYTES) {
      double value = Double.longBitsToDouble(Words.get(bytes, position + 1, Long.BYTES));
      if (Double.isFinite(value)) {
        position += 1 + Long.BYTES;
        return value;
      }
    }
    return super.nextDouble();
  }

  @Override
  public Number nextNumber() {
    int head = head();
    if (head == FLOAT32 || head == FLOAT64) {
      return finite(head);
    } else if (head == UINT64) {
      position++;
      long value = unsigned(8);
      return value >= 0 ? Long.valueOf(value) : new BigInteger(Long.toUnsignedString(value));
    } else if (head < FIXMAP || head >= NEGATIVE_FIXINT || (head >= UINT8 && head <= INT64)) {
      return nextLong();
    }
    return extension(Number.class, "a number");
  }

  private double real(int head) {
    position++;
    return head == FLOAT32
        ? Float.intBitsToFloat((int) unsigned(4))
        : Double.longBitsToDouble(unsigned(8));
  }

  private double finite(int head) {
    int start = position;
    double value = real(head);
    if (!Double.isFinite(value)) {
      position = start;
      throw mismatch("a number");
    }
    return value;
  }

  @Override
  public OffsetDateTime nextDateTime() {
    spend(DATE_BYTES);
    return extension(OffsetDateTime.class, "a date");
  }

  private <T> T extension(Class<T> type, String expected) {
    Object value = inspect();
    if (value == null || !type.isInstance(value)) {
      throw mismatch(expected);
    }
    skipScalar();
    return type.cast(value);
  }

  @Override
  public final String nextString() {
    String text = shortAscii();
    return text != null ? text : otherString();
  }

  @Override
  public final String nextText() {
    String text = shortAscii();
    return text != null ? text : isNull() ? super.nextText() : otherString();
  }

  private @Nullable String shortAscii() {
    int length = ahead() - FIXSTR;
    int at = position + 1;
    if (length < 0 || length >= 32 || length > end - at || !Words.isShortAscii(bytes, at, length)) {
      return null;
    }
    position = at + length;
    atText();
    return Words.ascii(bytes, at, length);
  }

  @Override
  public final int skipText(Names texts) {
    for (int i = 0; i < Math.min(texts.size(), FEW_TEXTS); i++) {
      if (skipShort(texts.get(i))) {
        return i;
      }
    }
    return UNKNOWN;
  }

  private String otherString() {
    if (isExtension(head()) && peek() == Kind.DATE_TIME) {
      return nextDateText();
    }
    int start = position;
    String text = text(stringLength(take(Kind.STRING, "a string")));
    if (text == null) {
      position = start;
      throw mismatch("a string");
    }
    return text;
  }

  /** Returns null if the bytes are not UTF-8. */
  private @Nullable String text(int length) {
    int at = advance(length);
    atText();
    if (length > LongText.FROM_BYTES && LongText.isWide(bytes, at, at + length)) {
      longText().reached(length, true);
    }
    String text = new String(bytes, at, length, UTF_8);
    // The constructor replaces bad bytes with U+FFFD.
    return text.indexOf('\ufffd') < 0 || Utf8Source.isValid(bytes, at, length) ? text : null;
  }

  @Override
  public byte[] nextBytes() {
    if (shape() != Kind.BYTES) {
      return super.nextBytes();
    }
    int at = advance(binaryLength(take(Kind.BYTES, "binary data")));
    atText();
    return bytesFrom(at);
  }
}
