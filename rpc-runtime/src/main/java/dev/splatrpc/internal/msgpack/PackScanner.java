package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackSyntax.ARRAY16;
import static dev.splatrpc.internal.msgpack.PackSyntax.BIN8;
import static dev.splatrpc.internal.msgpack.PackSyntax.EXT8;
import static dev.splatrpc.internal.msgpack.PackSyntax.FALSE;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXARRAY;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXEXT1;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXMAP;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXSTR;
import static dev.splatrpc.internal.msgpack.PackSyntax.FLOAT32;
import static dev.splatrpc.internal.msgpack.PackSyntax.INT64;
import static dev.splatrpc.internal.msgpack.PackSyntax.MAP16;
import static dev.splatrpc.internal.msgpack.PackSyntax.NEGATIVE_FIXINT;
import static dev.splatrpc.internal.msgpack.PackSyntax.NEVER_USED;
import static dev.splatrpc.internal.msgpack.PackSyntax.NIL;
import static dev.splatrpc.internal.msgpack.PackSyntax.STR8;

import dev.splatrpc.internal.message.EnvelopeReader;
import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Tree;
import java.util.Arrays;

/**
 * Finds where MessagePack values start and end. A declared length is believed only as far as the
 * bytes that are here.
 */
abstract class PackScanner extends EnvelopeReader {
  static final Kind[] KINDS = kinds();

  final byte[] bytes;
  final int end;
  int position;

  /** Where a key starts that can be no name. It is read with its value, as one odd value. */
  int oddKey = -1;

  private final Syntax syntax;

  PackScanner(Syntax syntax, byte[] bytes, int offset, int length, int enclosing) {
    super(syntax.limits(), enclosing);
    this.syntax = syntax;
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

  final int head() {
    if (position >= end) {
      throw cutShort();
    }
    int head = bytes[position] & 0xff;
    if (head == NEVER_USED) {
      throw new MalformedException("MessagePack has no value that starts with 0xc1");
    }
    return position == oddKey ? NEVER_USED : head;
  }

  @Override
  protected Kind shape() {
    return KINDS[head()];
  }

  static boolean isExtension(int head) {
    return (head >= EXT8 && head < FLOAT32) || (head >= FIXEXT1 && head < STR8);
  }

  final byte[] bytesFrom(int start) {
    return Arrays.copyOfRange(bytes, start, position);
  }

  /** Consumes the first byte of a value that must be of this kind. */
  final int take(Kind kind, String expected) {
    int head = head();
    if (KINDS[head] != kind) {
      throw mismatch(expected);
    }
    position++;
    return head;
  }

  /** Reads a big-endian number of one to eight bytes. */
  final long unsigned(int width) {
    return Words.get(bytes, advance(width), width);
  }

  /** Passes over some bytes, and returns where they start. */
  final int advance(int count) {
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

  final int entries(int head, int wide) {
    return head < FIXSTR ? head & 0x0f : fitting(unsigned(2 << (head - wide)));
  }

  final int stringLength(int head) {
    return fitting(head < NIL ? head & 0x1f : unsigned(1 << (head - STR8)));
  }

  final int binaryLength(int head) {
    return fitting(unsigned(1 << (head - BIN8)));
  }

  final int extensionLength(int head) {
    return fitting(head >= FIXEXT1 ? 1 << (head - FIXEXT1) : unsigned(1 << (head - EXT8)));
  }

  @Override
  public final Payload defer() {
    int start = position;
    if (start == oddKey) {
      return new Tree(Tree.capture(this), limits);
    } else if (depth() == 1 && level.remaining == 0) {
      // The last member of a lone message runs to the end of the frame, so it need not be walked.
      position = end;
    } else {
      pass();
    }
    return new Slice(syntax, bytes, start, position - start);
  }

  @Override
  protected void skipScalar() {
    pass();
  }

  /** Passes over one whole value. */
  private void pass() {
    long values = position == oddKey ? 2 : 1;
    oddKey = -1;
    for (; values > 0; values--) {
      values += skipHead();
    }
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
      case BYTES -> advance(binaryLength(head));
      case NUMBER -> {
        if (head >= FLOAT32 && head <= INT64) {
          advance(1 << (head & 3));
        } else if (isExtension(head)) {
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

  /** Goes back to where a value started. */
  final void backTo(int start, int depth) {
    position = start;
    oddKey = -1;
    leaveTo(depth);
  }

  /** Returns whether an array is next, whose first item is an array too. */
  final boolean startsListOfLists() {
    int start = position;
    boolean found = shape() == Kind.LIST && skipHead() > 0 && shape() == Kind.LIST;
    position = start;
    return found;
  }

  /** Returns the next byte, whatever it is; or one that starts no value, at the end. */
  final int ahead() {
    return position < end ? bytes[position] & 0xff : NEVER_USED;
  }

  private static MalformedException cutShort() {
    return new MalformedException("the MessagePack value is cut short");
  }
}
