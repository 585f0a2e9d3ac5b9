package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackSyntax.ARRAY16;
import static dev.splatrpc.internal.msgpack.PackSyntax.GAP_BYTES;
import static dev.splatrpc.internal.msgpack.PackSyntax.MAP16;
import static dev.splatrpc.internal.msgpack.PackSyntax.SHORT_RECORD;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.spi.InlinedCodec;
import dev.splatrpc.spi.RecordReader;

/**
 * Lets generated code read records in a straight line. It is faster than the general path because
 * it matches no names, and does not track which member it is in for an error's message.
 *
 * <p>If the inlined path fails for any reason, this reader goes back to the start of the outermost
 * record that it was reading, and takes the general path from there to the end of the value. So no
 * byte is read more than twice.
 */
public final class InlineReader extends CompactReader implements RecordReader {
  private enum Path {
    READY,
    INLINED,
    GENERAL
  }

  /** The general path will say what is wrong, so this needs no message and no trace. */
  private static final class Unusual extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Unusual() {
      super(null, null, false, false);
    }
  }

  private Path path = Path.READY;

  /** The items of the innermost sparse record that have not been read. */
  private int itemsLeft;

  /** The members of that record which the current gap still stands for. */
  private int gapLeft;

  InlineReader(
      Syntax syntax, NameTable table, byte[] bytes, int offset, int length, int enclosing) {
    super(syntax, table, bytes, offset, length, enclosing);
  }

  /** Reads a value on the inlined path if it can, and otherwise with the {@code general} codec. */
  public <T> T unpack(InlinedCodec<T> codec, Codec<T> general) {
    if (path == Path.GENERAL || position == oddKey) {
      return general.read(this);
    }
    boolean outermost = path == Path.READY;
    int start = position;
    int depth = depth();
    int levels = depthLeft;
    int compared = comparisons;
    long spent = spent();
    path = Path.INLINED;
    try {
      T value = codec.unpack(this);
      path = outermost ? Path.READY : path;
      return value;
    } catch (Exception e) {
      if (!outermost) {
        // A hand-written codec in between may catch the exception, so the failure is noted too.
        path = Path.GENERAL;
        throw giveUp();
      }
    }
    path = Path.GENERAL;
    backTo(start, depth);
    depthLeft = levels;
    comparisons = compared;
    spend(spent - spent());
    return general.read(this);
  }

  @Override
  public boolean beginRecord(InlinedCodec<?> codec) {
    return enterRecord(codec.readNames(), true) >= 0;
  }

  @Override
  public int beginSparseRecord(InlinedCodec<?> codec) {
    int items = enterRecord(codec.readNames(), false);
    if (items < 0) {
      return -1;
    }
    int outer = itemsLeft;
    itemsLeft = items;
    return outer;
  }

  /** Enters a record that has just these names, and returns its number of items, or else -1. */
  private int enterRecord(Names names, boolean whole) {
    int start = position;
    int word = end - start < Integer.BYTES ? 0 : (int) Words.get(bytes, start, Integer.BYTES);
    int items = (word >>> 24 & 0x0f) - 1;
    int number = word & 0xff;
    if ((word & 0xf0ffff00) == SHORT_RECORD && items >= 0) {
      position += Integer.BYTES;
    } else {
      int mark = mark();
      if (mark < 0) {
        return -1;
      }
      items = entries(bytes[position++] & 0xff, ARRAY16) - 1;
      number = numberAt(mark);
    }
    if (!table.get(number).is(names) || (whole && items != names.size())) {
      position = start;
      return -1;
    }
    descend((long) ITEM_BYTES * Math.min(items, names.size()));
    return items;
  }

  @Override
  public boolean hasMember() {
    if (gapLeft > 0) {
      gapLeft--;
    } else if (itemsLeft > 0) {
      itemsLeft--;
      int width = gapAhead();
      if (width < 0) {
        return true;
      } else if (width == 0) {
        throw giveUp();
      }
      position += GAP_BYTES;
      gapLeft = width - 1;
    }
    spend(DEFAULT_BYTES);
    return false;
  }

  @Override
  public void requireMember() {
    // If a gap is next, it is refused as a value.
    if (gapLeft > 0 || itemsLeft-- == 0) {
      throw giveUp();
    }
  }

  @Override
  public void endSparseRecord(int outer) {
    if (itemsLeft > 0 || gapLeft > 0) {
      throw giveUp();
    }
    itemsLeft = outer;
    end();
  }

  @Override
  public int beginItems() {
    int items = entries(take(Kind.LIST, "an array"), ARRAY16);
    descend((long) ITEM_BYTES * items);
    return items;
  }

  @Override
  public int beginEntries() {
    int entries = entries(take(Kind.MAP, "an object"), MAP16);
    descend((long) ENTRY_BYTES * entries);
    return entries;
  }

  @Override
  public void end() {
    depthLeft++;
  }

  @Override
  public boolean skipNull() {
    boolean isNull = isNull();
    position += isNull ? 1 : 0;
    return isNull;
  }

  @Override
  public <T> T read(Codec<T> codec) {
    // odd() finds a value that cannot be read, and also the marker for absent members. Some codecs
    // would accept either, so both are left to the general path.
    if (odd() != null) {
      throw giveUp();
    }
    T value = next(codec);
    if (path != Path.INLINED) {
      throw giveUp();
    }
    return value;
  }

  @Override
  public <T> T readNonNull(Codec<T> codec) {
    if (isNull()) {
      throw giveUp();
    }
    return read(codec);
  }

  @Override
  public RuntimeException giveUp() {
    return new Unusual();
  }
}
