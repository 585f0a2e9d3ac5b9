package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackSyntax.ARRAY16;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXARRAY;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXEXT1;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXEXT2;
import static dev.splatrpc.internal.msgpack.PackSyntax.GAP_EXTENSION;
import static dev.splatrpc.internal.msgpack.PackSyntax.NEVER_USED;
import static dev.splatrpc.internal.msgpack.PackSyntax.RECORD_EXTENSION;

import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.value.Names;
import java.util.Arrays;

/** Writes MessagePack in which a map with known names is a record: a number, and then values. */
class CompactWriter extends PackWriter {
  /** The first byte of a record while it is open. */
  private static final int OPEN_RECORD = NEVER_USED;

  private static final int[] NONE = {};

  final Numbering numbering;

  /** The position among its names of the innermost record's next member. */
  private int slot;

  /** The {@link #count} that the innermost record has once its current member is written. */
  private int due;

  /** The {@link #slot} and {@link #due} of each record around the innermost. */
  private int[] outer = NONE;

  private int records;

  CompactWriter(Syntax syntax, Numbering numbering, int sizeHint, int enclosing) {
    super(syntax, sizeHint, enclosing);
    this.numbering = numbering;
  }

  @Override
  public void beginMap(Names names) {
    int number = numbering.of(names);
    if (number == Numbering.NONE) {
      beginMap();
      return;
    }
    open(OPEN_RECORD);
    if (records++ > 0) {
      pushRecord();
    }
    markRecord(number);
    slot = 0;
    due = 1;
  }

  /** Writes the first item of a record, which holds the number of its definition. */
  final void markRecord(int number) {
    if (number < 1 << Byte.SIZE) {
      head(FIXEXT1, 2, RECORD_EXTENSION << Byte.SIZE | number);
    } else {
      head(FIXEXT2, 3, RECORD_EXTENSION << Short.SIZE | number);
    }
  }

  private void pushRecord() {
    int top = 2 * (records - 2);
    outer = top < outer.length ? outer : Arrays.copyOf(outer, 2 * top + 4);
    outer[top] = slot;
    outer[top + 1] = due;
  }

  @Override
  public void member(Names names, int index) {
    if (index == slot && count == due && isIn(OPEN_RECORD)) {
      slot++;
      due++;
    } else if (index > slot && isIn(OPEN_RECORD)) {
      gap(index - slot, 1);
      slot = index + 1;
    } else {
      name(names, index);
    }
  }

  @Override
  public ValueWriter name(String name) {
    beforeName();
    return super.name(name);
  }

  @Override
  public void name(Names names, int index) {
    beforeName();
    super.name(names, index);
  }

  /** In a record, a gap of no width says that a name is spelled out. */
  private void beforeName() {
    if (isIn(OPEN_RECORD)) {
      gap(0, 2);
    }
  }

  private void gap(int width, int valuesToFollow) {
    checkWhole();
    head(FIXEXT1, 2, GAP_EXTENSION << Byte.SIZE | width);
    due = count + valuesToFollow;
  }

  /** With no names between them, a value too many or too few would shift all that follow. */
  private void checkWhole() {
    if (count != due) {
      throw incomplete();
    }
  }

  @Override
  public void endMap() {
    if (!isIn(OPEN_RECORD)) {
      super.endMap();
      return;
    }
    checkWhole();
    end(OPEN_RECORD, FIXARRAY, ARRAY16, count);
    if (--records > 0) {
      slot = outer[2 * (records - 1)];
      due = outer[2 * (records - 1) + 1];
    }
  }
}
