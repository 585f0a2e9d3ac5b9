package dev.splatrpc.internal.tls;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** One value of ASN.1 in its DER encoding. */
final class Der {
  /** The bytes are not DER, or not the value that was expected. */
  static final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  static final int SEQUENCE = 0x30;
  private static final int INTEGER = 2;
  private static final int BITS = 3;
  private static final int OCTETS = 4;
  private static final int OID = 6;
  private static final int CONSTRUCTED = 0x20;

  private final ByteBuffer whole;
  private final ByteBuffer content;

  private Der(ByteBuffer whole, ByteBuffer content) {
    this.whole = whole;
    this.content = content;
  }

  /** Reads the first value. */
  static Der of(byte[] bytes) {
    return next(ByteBuffer.wrap(bytes));
  }

  static Der next(ByteBuffer in) {
    int start = in.position();
    expect(in.remaining() >= 2);
    int length = in.getShort() & 0xff;
    if (length >= 0x80) {
      int digits = length - 0x80;
      expect(digits > 0 && digits <= 3 && digits <= in.remaining());
      for (length = 0; digits > 0; digits--) {
        length = length << 8 | (in.get() & 0xff);
      }
    }
    expect(length <= in.remaining());
    ByteBuffer content = in.slice(in.position(), length);
    in.position(in.position() + length);
    return new Der(in.slice(start, in.position() - start), content);
  }

  /**
   * Returns a letter for each item of a sequence, which is enough to tell keys' forms apart: {@code
   * i}nteger, {@code b}it string, {@code o}ctet string, {@code s}equence or {@code ?}.
   */
  String shape() {
    StringBuilder shape = new StringBuilder();
    for (Der item : tag() == SEQUENCE ? items() : List.<Der>of()) {
      shape.append(
          switch (item.tag()) {
            case INTEGER -> 'i';
            case BITS -> 'b';
            case OCTETS -> 'o';
            case SEQUENCE -> 's';
            default -> '?';
          });
    }
    return shape.toString();
  }

  Der item(int index) {
    List<Der> items = items();
    expect(index < items.size());
    return items.get(index);
  }

  /** Returns the items of a sequence, which may have a tag of its own. */
  List<Der> items() {
    expect((tag() & CONSTRUCTED) != 0);
    List<Der> items = new ArrayList<>();
    for (ByteBuffer in = content.duplicate(); in.hasRemaining(); ) {
      items.add(next(in));
    }
    return items;
  }

  BigInteger integer() {
    expect(tag() == INTEGER);
    return new BigInteger(1, content());
  }

  /** Returns an object identifier with its dots. */
  String oid() {
    expect(tag() == OID);
    StringBuilder text = new StringBuilder();
    long arc = 0;
    for (byte digit : content()) {
      arc = arc << 7 | (digit & 0x7f);
      if (digit >= 0) {
        long root = Math.min(arc / 40, 2);
        text.append(text.isEmpty() ? root + "." + (arc - 40 * root) : "." + arc);
        arc = 0;
      }
    }
    return text.toString();
  }

  byte[] content() {
    return copy(content);
  }

  byte[] encoded() {
    return copy(whole);
  }

  int tag() {
    return whole.get(0) & 0xff;
  }

  private static byte[] copy(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(0, bytes);
    return bytes;
  }

  static void expect(boolean condition) {
    if (!condition) {
      throw new Malformed();
    }
  }
}
