package dev.splatrpc.internal.value;

import org.jspecify.annotations.Nullable;

/** Where a reader stands in one list or map. */
public final class Level {
  final @Nullable Level parent;
  @Nullable Level child;
  boolean map;
  int index;
  @Nullable String name;

  /** The entries still to come, for formats that count them. */
  public int remaining;

  /** For a record, the number of the names that it goes by; otherwise negative. */
  public int shape;

  /** The position among those names of the record's next member. */
  public int slot;

  /** Whether the record's members are known to be the reader's own first ones, in order. */
  public boolean inOrder;

  Level(@Nullable Level parent) {
    this.parent = parent;
  }
}
