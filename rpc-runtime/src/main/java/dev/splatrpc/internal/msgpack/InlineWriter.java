package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackSyntax.ARRAY16;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXARRAY;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXEXT1;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXMAP;
import static dev.splatrpc.internal.msgpack.PackSyntax.GAP_BYTES;
import static dev.splatrpc.internal.msgpack.PackSyntax.GAP_EXTENSION;
import static dev.splatrpc.internal.msgpack.PackSyntax.MAP16;
import static dev.splatrpc.internal.msgpack.PackSyntax.SHORT_RECORD;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.spi.InlinedCodec;
import dev.splatrpc.spi.RecordWriter;
import org.jspecify.annotations.Nullable;

/**
 * Lets generated code write records in a straight line. The bytes are those of the general path.
 *
 * <p>A mark holds where a list, map or record starts, and the {@link #count} of the one around it.
 */
public final class InlineWriter extends CompactWriter implements RecordWriter {
  /**
   * Where the latest marker for absent members ends. If this equals the sink's size, nothing has
   * been written since, so the marker can be widened or removed.
   */
  private int gapEnd = -1;

  InlineWriter(Syntax syntax, Numbering numbering, int sizeHint, int enclosing) {
    super(syntax, numbering, sizeHint, enclosing);
  }

  @Override
  public long begin() {
    long mark = newMark();
    sink.write(FIXARRAY);
    return mark;
  }

  private long newMark() {
    descend();
    long mark = (long) (count + 1) << Integer.SIZE | sink.size;
    count = 0;
    return mark;
  }

  @Override
  public long beginRecord(InlinedCodec<?> codec) {
    int number = numbering.of(codec.writtenNames());
    if (number == Numbering.NONE) {
      return -1;
    }
    if (number >= 1 << Byte.SIZE) {
      long mark = begin();
      markRecord(number);
      return mark;
    }
    long mark = newMark();
    head(FIXARRAY, 3, SHORT_RECORD | number);
    return mark;
  }

  @Override
  public void skipMember() {
    if (gapEnd == sink.size) {
      sink.bytes[gapEnd - 1]++;
    } else {
      head(FIXEXT1, 2, GAP_EXTENSION << Byte.SIZE | 1);
      gapEnd = sink.size;
    }
  }

  @Override
  public void endRecord(long mark) {
    if (gapEnd == sink.size) {
      // Members that are absent at the end need no gap.
      sink.size -= GAP_BYTES;
      count--;
      gapEnd = -1;
    }
    endItems(mark);
  }

  @Override
  public void endItems(long mark) {
    end(mark, FIXARRAY, ARRAY16, count);
  }

  @Override
  public void endEntries(long mark) {
    end(mark, FIXMAP, MAP16, count / 2);
  }

  private void end(long mark, int fixed, int wide, int entries) {
    setHead((int) mark, fixed, wide, entries);
    count = (int) (mark >>> Integer.SIZE);
    depthLeft++;
  }

  @Override
  public <T> void write(Codec<T> codec, @Nullable T value) {
    int before = count;
    int depth = depth();
    count = 0;
    value(codec, value);
    if (count != 1 || depth() != depth) {
      throw incomplete();
    }
    count = before + 1;
  }
}
