package dev.splatrpc.internal.value;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A set of small indices that allocates nothing for the first 64. */
public final class SlotSet {
  private long low;
  private @Nullable BitSet high;
  private int size;

  /** Returns the set of the first so many indices. */
  public static SlotSet below(int count) {
    SlotSet set = new SlotSet();
    set.size = Math.min(count, Long.SIZE - 1);
    set.low = (1L << set.size) - 1;
    for (int i = set.size; i < count; i++) {
      set.add(i);
    }
    return set;
  }

  /** Adds an index, and returns whether it was new. */
  public boolean add(int index) {
    if (contains(index)) {
      return false;
    }
    if (index < Long.SIZE) {
      low |= 1L << index;
    } else {
      high = high == null ? new BitSet() : high;
      high.set(index);
    }
    size++;
    return true;
  }

  public boolean contains(int index) {
    return index < Long.SIZE ? (low & (1L << index)) != 0 : high != null && high.get(index);
  }

  public int size() {
    return size;
  }
}
