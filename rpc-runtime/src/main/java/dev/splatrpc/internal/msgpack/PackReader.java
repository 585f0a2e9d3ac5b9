package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackFormat.ARRAY16;
import static dev.splatrpc.internal.msgpack.PackFormat.BIN8;
import static dev.splatrpc.internal.msgpack.PackFormat.DECIMAL_EXTENSION;
import static dev.splatrpc.internal.msgpack.PackFormat.EXT8;
import static dev.splatrpc.internal.msgpack.PackFormat.FALSE;
import static dev.splatrpc.internal.msgpack.PackFormat.FIXARRAY;
import static dev.splatrpc.internal.msgpack.PackFormat.FIXEXT1;
import static dev.splatrpc.internal.msgpack.PackFormat.FIXMAP;
import static dev.splatrpc.internal.msgpack.PackFormat.FIXSTR;
import static dev.splatrpc.internal.msgpack.PackFormat.FLOAT32;
import static dev.splatrpc.internal.msgpack.PackFormat.FLOAT64;
import static dev.splatrpc.internal.msgpack.PackFormat.INT64;
import static dev.splatrpc.internal.msgpack.PackFormat.INT8;
import static dev.splatrpc.internal.msgpack.PackFormat.MAP16;
import static dev.splatrpc.internal.msgpack.PackFormat.NEGATIVE_FIXINT;
import static dev.splatrpc.internal.msgpack.PackFormat.NIL;
import static dev.splatrpc.internal.msgpack.PackFormat.STR8;
import static dev.splatrpc.internal.msgpack.PackFormat.TRUE;
import static dev.splatrpc.internal.msgpack.PackFormat.UINT64;
import static dev.splatrpc.internal.msgpack.PackFormat.UINT8;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.codec.ValueReader.Kind;
import dev.splatrpc.internal.message.EnvelopeReader;
import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.value.LongText;
import dev.splatrpc.internal.value.Name;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Payload;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads MessagePack. A declared length is believed only as far as the bytes that are here. */
final class PackReader extends EnvelopeReader {
  private static final Kind[] KINDS = kinds();
  private static final int LOOK_AHEAD = 3;

  private final PackFormat format;
  private final byte[] bytes;
  private final int end;
  private int position;

  PackReader(PackFormat format, byte[] bytes, int offset, int length, int enclosing) {
    super(format.limits(), enclosing);
    this.format = format;
    this.bytes = bytes;
    position = offset;
    end = offset + length;
  }

  /**
   * Returns the kind that each first byte starts. Every extension is taken for a decimal until it
   * is read.
   */
  private static Kind[] kinds() {
    Kind[] kinds = new Kind[256];
    Arrays.fill(kinds, Kind.NUMBER);
    Arrays.fill(kinds, FIXMAP, FIXARRAY, Kind.MAP);
    Arrays.fill(kinds, FIXARRAY, FIXSTR, Kind.LIST);
    Arrays.fill(kinds, FIXSTR, NIL, Kind.STRING);
    kinds[NIL] = Kind.NULL;
    Arrays.fill(kinds, FALSE, BIN8, Kind.BOOLEAN);
    Arrays.fill(kinds, BIN8, EXT8, Kind.BYTES);
    Arrays.fill(kinds, STR8, ARRAY16, Kind.STRING);
    Arrays.fill(kinds, ARRAY16, MAP16, Kind.LIST);
    Arrays.fill(kinds, MAP16, NEGATIVE_FIXINT, Kind.MAP);
    return kinds;
  }

  private int head() {
    if (position >= end) {
      throw cutShort();
    }
    return bytes[position] & 0xff;
  }

  @Override
  public Kind peek() {
    return KINDS[head()];
  }

  /** Consumes the first byte of a value that must be of this kind. */
  private int take(Kind kind, String expected) {
    int head = head();
    if (KINDS[head] != kind) {
      throw mismatch(expected);
    }
    position++;
    return head;
  }

  /** Reads a big-endian number of 1, 2, 4 or 8 bytes. */
  private long unsigned(int width) {
    int at = advance(width);
    return switch (width) {
      case 1 -> bytes[at] & 0xff;
      case 2 -> shortAt(at);
      case 4 -> intAt(at);
      default -> intAt(at) << Integer.SIZE | intAt(at + 4);
    };
  }

  private long intAt(int at) {
    return (long) shortAt(at) << Short.SIZE | shortAt(at + 2);
  }

  private int shortAt(int at) {
    return (bytes[at] & 0xff) << Byte.SIZE | (bytes[at + 1] & 0xff);
  }

  /** Passes over some bytes, and returns where they start. */
  private int advance(int count) {
    int at = position;
    position += fitting(count);
    return at;
  }

  private int fitting(long count) {
    if (count > end - position) {
      throw cutShort();
    }
    return (int) count;
  }

  private int entries(int head, int wide) {
    return head < FIXSTR ? head & 0x0f : fitting(unsigned(2 << (head - wide)));
  }

  private int stringLength(int head) {
    return fitting(head < NIL ? head & 0x1f : unsigned(1 << (head - STR8)));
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

  private boolean nextEntry() {
    if (level.remaining-- > 0) {
      return true;
    }
    leave();
    return false;
  }

  @Override
  public @Nullable String nextName() {
    return nextEntry() ? atMember(text(nameLength())) : null;
  }

  @Override
  public int nextName(Names names, int expected) {
    if (!nextEntry()) {
      return END;
    }
    if (expected < names.size() && takeName(names.get(expected))) {
      return expected;
    }
    return otherName(names, expected + 1);
  }

  /** A later name comes next whenever optional members are left out. */
  private int otherName(Names names, int from) {
    for (int i = from; i < Math.min(names.size(), from + LOOK_AHEAD); i++) {
      if (takeName(names.get(i))) {
        return i;
      }
    }
    return names.indexOf(atMember(text(nameLength())));
  }

  /** Consumes a short name if it is next. */
  private boolean takeName(Name name) {
    int at = position + 1;
    if (name.length >= 32
        || name.length > end - at
        || bytes[at - 1] != (byte) (FIXSTR | name.length)
        || !name.isAt(bytes, at)) {
      return false;
    }
    position = at + name.length;
    atKnownMember(name.text);
    return true;
  }

  private int nameLength() {
    int head = head();
    if (KINDS[head] != Kind.STRING) {
      throw new MalformedException("a MessagePack map key must be a string");
    }
    position++;
    return stringLength(head);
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
  public long nextLong() {
    int head = head();
    if (head < FIXMAP || head >= NEGATIVE_FIXINT) {
      return bytes[position++];
    } else if (head >= UINT8 && head < UINT64) {
      position++;
      return unsigned(1 << (head - UINT8));
    } else if (head >= INT8 && head <= INT64) {
      position++;
      int unused = Long.SIZE - (Byte.SIZE << (head - INT8));
      return unsigned(1 << (head - INT8)) << unused >> unused;
    }
    return super.nextLong();
  }

  @Override
  public double nextDouble() {
    if (head() != FLOAT64) {
      return super.nextDouble();
    }
    position++;
    return finite(Double.longBitsToDouble(unsigned(8)));
  }

  @Override
  public Number nextNumber() {
    int head = head();
    if (head == FLOAT64) {
      return nextDouble();
    } else if (head < FIXMAP
        || head >= NEGATIVE_FIXINT
        || (head >= UINT8 && head <= INT64 && head != UINT64)) {
      return nextLong();
    }
    take(Kind.NUMBER, "a number");
    if (head == FLOAT32) {
      return finite(Float.intBitsToFloat((int) unsigned(4)));
    } else if (head == UINT64) {
      long value = unsigned(8);
      return value >= 0 ? Long.valueOf(value) : new BigInteger(Long.toUnsignedString(value));
    }
    return decimal(extensionLength(head));
  }

  private int extensionLength(int head) {
    if (head < EXT8) {
      throw new MalformedException("MessagePack has no value that starts with 0xc1");
    }
    return fitting(head >= FIXEXT1 ? 1 << (head - FIXEXT1) : unsigned(1 << (head - EXT8)));
  }

  private Number decimal(int length) {
    long type = unsigned(1);
    if (type != DECIMAL_EXTENSION) {
      throw new MalformedException("unknown MessagePack extension type " + (byte) type);
    }
    try {
      return Numbers.parse(new String(bytes, advance(length), length, US_ASCII), limits);
    } catch (NumberFormatException e) {
      throw new MalformedException("a decimal extension must hold a number");
    }
  }

  private static double finite(double value) {
    if (!Double.isFinite(value)) {
      throw new MalformedException("a number must be finite");
    }
    return value;
  }

  @Override
  public String nextString() {
    return text(stringLength(take(Kind.STRING, "a string")));
  }

  private String text(int length) {
    int at = advance(length);
    atText();
    if (length > LongText.FROM_BYTES && LongText.isWide(bytes, at, at + length)) {
      longText().reached(length, true);
    }
    String text = new String(bytes, at, length, UTF_8);
    // The constructor replaces bad bytes with U+FFFD, which does not encode back to them.
    if (text.indexOf('\ufffd') >= 0
        && !ByteBuffer.wrap(bytes, at, length).equals(UTF_8.encode(text))) {
      throw new MalformedException("a string is not UTF-8");
    }
    return text;
  }

  @Override
  public byte[] nextBytes() {
    if (peek() != Kind.BYTES) {
      return super.nextBytes();
    }
    int length = fitting(unsigned(1 << (take(Kind.BYTES, "binary data") - BIN8)));
    int at = advance(length);
    atText();
    return Arrays.copyOfRange(bytes, at, at + length);
  }

  @Override
  protected Payload defer() {
    int start = position;
    if (depth() == 1 && level.remaining == 0) {
      // The last member of a lone message runs to the end of the frame, so it need not be walked.
      position = end;
    } else {
      for (long values = 1; values > 0; values--) {
        values += skipHead();
      }
    }
    return new Slice(format, bytes, start, position - start);
  }

  /** Passes over a scalar, or the head of a list or map. Returns how many values that holds. */
  private long skipHead() {
    int head = head();
    position++;
    switch (KINDS[head]) {
      case LIST -> {
        return entries(head, ARRAY16);
      }
      case MAP -> {
        return 2L * entries(head, MAP16);
      }
      case STRING -> advance(stringLength(head));
      case BYTES -> advance(fitting(unsigned(1 << (head - BIN8))));
      case NUMBER -> {
        if (head >= FLOAT32 && head <= INT64) {
          advance(1 << (head & 3));
        } else if (head >= FIXMAP && head < NEGATIVE_FIXINT) {
          advance(extensionLength(head) + 1);
        }
      }
      default -> {}
    }
    return 0;
  }

  @Override
  public void finish() {
    if (position != end) {
      throw new MalformedException("bytes follow the end of the MessagePack value");
    }
  }

  private static MalformedException cutShort() {
    return new MalformedException("the MessagePack value is cut short");
  }
}
