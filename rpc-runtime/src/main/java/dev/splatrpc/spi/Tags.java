package dev.splatrpc.spi;

import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.value.NestedMismatch;
import dev.splatrpc.internal.value.Texts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** How the subtypes of one type are told apart. Add them all before the codec is shared. */
public final class Tags {
  enum Place {
    MEMBER,
    WRAPPING_OBJECT,
    WRAPPING_ARRAY,
    DEDUCED
  }

  /** One subtype's tags, or the names of its members if it is deduced. */
  static final class Subtype {
    final List<String> names;
    boolean writesTag = true;
    boolean readsTag;

    private Subtype(List<String> names) {
      this.names = names;
    }
  }

  final Place place;
  final String member;
  final List<Subtype> subtypes = new ArrayList<>();
  boolean coerced;
  private final Map<String, Integer> indices = new LinkedHashMap<>();
  private int rivals;
  private int unknown = -1;
  private int untagged = -1;

  private Tags(Place place, String member) {
    this.place = place;
    this.member = member;
  }

  /** The tag is a member, as in {@code {"type": "circle", …}}. */
  public static Tags inMember(String name) {
    return new Tags(Place.MEMBER, name);
  }

  /** The tag is a name, as in {@code {"circle": {…}}}. */
  public static Tags inObject() {
    return new Tags(Place.WRAPPING_OBJECT, "");
  }

  /** The tag is an item, as in {@code ["circle", {…}]}. */
  public static Tags inArray() {
    return new Tags(Place.WRAPPING_ARRAY, "");
  }

  /** There is no tag: the subtype is the only one that has the members which arrive. */
  public static Tags deduced() {
    return new Tags(Place.DEDUCED, "");
  }

  /** Reads a number or a boolean in the tag member as its text. */
  public Tags coerced() {
    coerced = true;
    return this;
  }

  /** Adds the next subtype, by the tag that is written and any others; or by its members. */
  public Tags add(String... names) {
    for (String name : names) {
      indices.putIfAbsent(name, subtypes.size());
    }
    subtypes.add(new Subtype(List.of(names)));
    return this;
  }

  /**
   * Adds the members of a type that deduction may arrive at, and that is refused. Add these last.
   */
  public Tags rival(String... members) {
    rivals++;
    return add(members);
  }

  /** Leaves the tag to the last subtype's own members when it is written. */
  public Tags writtenByMember() {
    subtypes.get(subtypes.size() - 1).writesTag = false;
    return this;
  }

  /** Hands the tag to the last subtype as a member when it is read. */
  public Tags readByMember() {
    subtypes.get(subtypes.size() - 1).readsTag = true;
    return this;
  }

  /** Reads an unknown tag as the last subtype. */
  public Tags ifUnknown() {
    unknown = subtypes.size() - 1;
    return this;
  }

  /** Reads a value with no tag as the last subtype. */
  public Tags ifUntagged() {
    untagged = subtypes.size() - 1;
    return this;
  }

  /** Returns the position of the subtype for a tag, which lies at {@code path}. */
  int indexOf(@Nullable String tag, String path) {
    int index = tag == null ? untagged : indices.getOrDefault(tag, unknown);
    if (index < 0) {
      throw new NestedMismatch(
          "expected one of "
              + indices.keySet()
              + (tag == null ? "" : ", found " + Texts.quote(tag)),
          path);
    }
    return index;
  }

  /** Returns the position of the subtype that is left first, as each name rules others out. */
  int deduce(List<String> names) {
    BitSet left = new BitSet();
    left.set(0, subtypes.size());
    if (names.isEmpty()) {
      keep(left, List::isEmpty);
    }
    for (String name : names) {
      if (indices.containsKey(name) && left.cardinality() > 1) {
        keep(left, members -> members.contains(name));
      }
    }
    int index = left.cardinality() == 1 ? left.nextSetBit(0) : Math.max(unknown, untagged);
    if (index < 0 || index >= subtypes.size() - rivals) {
      throw new CodecException(
          "the members fit " + (left.cardinality() > 1 ? "more than one subtype" : "no subtype"));
    }
    return index;
  }

  private void keep(BitSet left, Predicate<List<String>> fits) {
    for (int i = 0; i < subtypes.size(); i++) {
      left.set(i, left.get(i) && fits.test(subtypes.get(i).names));
    }
  }
}
