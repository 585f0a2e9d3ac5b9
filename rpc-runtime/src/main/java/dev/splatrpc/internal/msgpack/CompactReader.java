package dev.splatrpc.internal.msgpack;

import static dev.splatrpc.internal.msgpack.PackSyntax.ARRAY16;
import static dev.splatrpc.internal.msgpack.PackSyntax.ARRAY32;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXARRAY;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXEXT1;
import static dev.splatrpc.internal.msgpack.PackSyntax.FIXSTR;
import static dev.splatrpc.internal.msgpack.PackSyntax.GAP_BYTES;
import static dev.splatrpc.internal.msgpack.PackSyntax.GAP_EXTENSION;
import static dev.splatrpc.internal.msgpack.PackSyntax.RECORD_EXTENSION;

import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.value.Level;
import dev.splatrpc.internal.value.Names;
import org.jspecify.annotations.Nullable;

/**
 * Reads MessagePack in which an array may be a record. To a codec, that is a map like any other.
 */
class CompactReader extends PackReader {

  final NameTable table;

  CompactReader(
      Syntax syntax, NameTable table, byte[] bytes, int offset, int length, int enclosing) {
    super(syntax, bytes, offset, length, enclosing);
    this.table = table;
  }

  /** Returns where the mark is that makes the next value a record, or -1. */
  final int mark() {
    int head = ahead();
    int at;
    if (head > FIXARRAY && head < FIXSTR) {
      at = position + 1;
    } else if (head == ARRAY16 || head == ARRAY32) {
      at = position + (head == ARRAY16 ? 3 : 5);
    } else {
      return -1;
    }
    boolean marked =
        at < end - 1
            && (bytes[at] & 0xfe) == FIXEXT1
            && bytes[at + 1] == RECORD_EXTENSION
            && position != oddKey
            && (head < FIXSTR || hasItems(at));
    return marked ? at : -1;
  }

  /** An empty array may be in a wide form, and have a mark after it that is not its own. */
  private boolean hasItems(int first) {
    for (int i = position + 1; i < first; i++) {
      if (bytes[i] != 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  protected Kind shape() {
    return mark() < 0 ? super.shape() : Kind.MAP;
  }

  @Override
  public void beginList() {
    if (mark() >= 0) {
      throw mismatch("an array");
    }
    super.beginList();
  }

  @Override
  public void beginMap() {
    if (beginRecord() == null) {
      super.beginMap();
    }
  }

  @Override
  public void beginMap(Names names) {
    Definition shape = beginRecord();
    if (shape == null) {
      super.beginMap();
    } else if (shape.leads(names)) {
      level.inOrder = true;
    }
  }

  /** Passes over a record's mark, and returns the number of its definition. */
  final int numberAt(int mark) {
    position = mark + 2;
    return (int) unsigned(bytes[mark] == (byte) FIXEXT1 ? 1 : 2);
  }

  /** Enters a record, if one is next. */
  private @Nullable Definition beginRecord() {
    int mark = mark();
    if (mark < 0) {
      return null;
    }
    int items = entries(bytes[position++] & 0xff, ARRAY16) - 1;
    int number = numberAt(mark);
    Definition shape = table.get(number);
    enter(true);
    spendOnMembers(Math.min(items, shape.size()));
    level.remaining = items;
    level.shape = number;
    level.slot = 0;
    return shape;
  }

  @Override
  public int nextName(Names names, int expected) {
    if (level.shape < 0) {
      return super.nextName(names, expected);
    } else if (!nextMember()) {
      return END;
    }
    String spelled = super.nameAt(level);
    if (spelled != null) {
      return names.indexOf(spelled);
    }
    return level.inOrder ? level.slot - 1 : indexIn(names);
  }

  /** A name that the reader lacks is made anew and may be kept, so it costs what a map's does. */
  private int indexIn(Names names) {
    int index = table.get(level.shape).indexIn(names, level.slot - 1);
    if (index == UNKNOWN) {
      chargedName();
    }
    return index;
  }

  @Override
  public @Nullable String nextName() {
    if (level.shape < 0) {
      return super.nextName();
    }
    return nextMember() ? chargedName() : null;
  }

  private String chargedName() {
    String name = name();
    atText();
    spend(name.length());
    return atMember(name);
  }

  @Override
  protected boolean skipName() {
    return level.shape < 0 ? super.skipName() : nextMember();
  }

  /** Moves to a record's next value, past any gaps, or leaves the record and returns false. */
  private boolean nextMember() {
    int size = table.get(level.shape).size();
    while (nextEntry()) {
      int gap = gapAhead();
      position += gap < 0 ? 0 : GAP_BYTES;
      if (gap == 0) {
        require(level.remaining >= 2, "a record ends where a name and its value must follow");
        level.remaining -= 2;
        atMember(key());
        return true;
      }
      require(level.slot + Math.abs(gap) <= size, "a record has more members than names");
      if (gap < 0) {
        atSlot();
        return true;
      }
      level.slot += gap;
    }
    return false;
  }

  /** Returns the width of the gap that is next, or -1 if a value is. */
  final int gapAhead() {
    return ahead() == FIXEXT1 && end - position >= GAP_BYTES && bytes[position + 1] == GAP_EXTENSION
        ? bytes[position + 2] & 0xff
        : -1;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new MalformedException(otherwise);
    }
  }

  @Override
  protected @Nullable String nameAt(Level map) {
    String spelled = super.nameAt(map);
    return spelled != null || map.shape < 0 || map.slot == 0
        ? spelled
        : table.get(map.shape).name(map.slot - 1);
  }
}
