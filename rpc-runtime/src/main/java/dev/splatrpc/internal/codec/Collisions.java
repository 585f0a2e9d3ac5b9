package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.internal.value.AbstractReader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses items that a sender chose to have equal hashes, because a hash table takes quadratic time
 * over them. One instance watches the filling of one table.
 */
final class Collisions {
  /** Fewer items cost little, whatever their hashes. */
  static final int HARMLESS = 64;

  private final AbstractReader in;

  /** How many items of the table have each hash. */
  private final Map<Integer, Integer> counts = new HashMap<>();

  Collisions(ValueReader in) {
    this.in = (AbstractReader) in;
  }

  /** Checks items that are about to be put in a hash set. */
  static void check(List<?> items, ValueReader in) {
    if (items.size() > HARMLESS && !areOrdered(items) && hasLongRun(items)) {
      Collisions collisions = new Collisions(in);
      Set<@Nullable Object> distinct = new HashSet<>();
      items.forEach(item -> collisions.tried(item, distinct.add(item)));
    }
  }

  /** A table keeps colliding items of one of these classes in a sorted tree. */
  static boolean isOrdered(@Nullable Object item) {
    return item instanceof String
        || item instanceof UUID
        || (item instanceof Number && item instanceof Comparable<?>);
  }

  private static boolean areOrdered(List<?> items) {
    Object first = items.get(0);
    return isOrdered(first) && items.stream().allMatch(first.getClass()::isInstance);
  }

  private static boolean hasLongRun(List<?> items) {
    int[] hashes = items.stream().mapToInt(Objects::hashCode).sorted().toArray();
    return IntStream.range(HARMLESS, hashes.length)
        .anyMatch(i -> hashes[i] == hashes[i - HARMLESS]);
  }

  /** Counts the comparisons that one item has cost. */
  void tried(@Nullable Object item, boolean added) {
    int rivals = counts.merge(Objects.hashCode(item), added ? 1 : 0, Integer::sum);
    if (rivals > HARMLESS && !in.mayCompare(rivals)) {
      throw new CodecException(
          "%d items have one hashCode(), so hashing them would take quadratic time; use a list, or a better hashCode()"
              .formatted(rivals));
    }
  }
}
