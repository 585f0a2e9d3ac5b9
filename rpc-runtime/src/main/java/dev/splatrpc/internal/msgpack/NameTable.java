package dev.splatrpc.internal.msgpack;

import dev.splatrpc.internal.message.MalformedException;
import java.util.Arrays;

/**
 * The definitions of one direction of a connection, numbered from zero. It only grows, so a number
 * means the same for good. One thread at a time adds to it, and any may read it.
 */
final class NameTable {
  static final int MAX_ENTRIES = 4096;
  static final int MAX_BYTES = 256 << 10;

  private volatile Definition[] shapes = new Definition[0];
  private volatile int size;
  private int bytes;
  private long footprint;

  int size() {
    return size;
  }

  /** Returns the length of all the definitions. */
  int bytes() {
    return bytes;
  }

  long footprint() {
    return footprint;
  }

  Definition get(long number) {
    if (number < 0 || number >= size) {
      throw new MalformedException("no definition has the number " + number);
    }
    return shapes[(int) number];
  }

  /** Returns the entry's number, or throws {@link MalformedException} if there is no room. */
  int add(Definition shape) {
    int number = size;
    Definition.within(number + 1L, MAX_ENTRIES, "definitions");
    bytes = Definition.within((long) bytes + shape.definition.length, MAX_BYTES, "bytes in all");
    Definition[] all = number < shapes.length ? shapes : Arrays.copyOf(shapes, 2 * number + 8);
    all[number] = shape;
    shapes = all;
    size = number + 1;
    footprint += shape.footprint();
    return number;
  }
}
