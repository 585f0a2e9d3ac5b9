package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.codec.MapCodec;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.NullAware;
import dev.splatrpc.internal.value.Omittable;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes every member of one object, in the order of its {@link Members}. */
public final class MemberWriter {
  private final Members members;
  private final AbstractWriter out;

  /** The names that the object was opened with, which end with the members'; or null. */
  private final @Nullable Names opened;

  private final boolean writesNames;

  /** How many of those names come before the members'. */
  private final int offset;

  private int index;
  private boolean empty = true;

  private MemberWriter(
      Members members, AbstractWriter out, @Nullable Names opened, boolean writesNames) {
    this.members = members;
    this.out = out;
    this.opened = opened;
    this.writesNames = writesNames;
    offset = opened == null ? 0 : opened.size() - members.names.size();
  }

  /** Takes over a writer that has opened the object with these names. */
  static MemberWriter ofRecord(Members members, AbstractWriter out, Names opened) {
    return new MemberWriter(members, out, opened, true);
  }

  /** Takes over a writer that has opened another object. */
  static MemberWriter spreading(Members members, AbstractWriter out) {
    return new MemberWriter(members, out, null, true);
  }

  /** Returns a writer for a sole member that stands in place of its object. */
  static MemberWriter withoutNames(Members members, AbstractWriter out) {
    return new MemberWriter(members, out, null, false);
  }

  /** Returns whether every member so far was left out. */
  boolean isEmpty() {
    return empty;
  }

  /** Writes the next member. */
  public <T> void write(Codec<T> codec, @Nullable T value) {
    if (value == null && !(codec instanceof NullAware<?>)) {
      throw isNull(members, index);
    }
    named().value(codec, value);
  }

  /** Writes the next member. */
  public void write(@Nullable String value) {
    if (value == null) {
      throw isNull(members, index);
    }
    named().value(value);
  }

  static CodecException isNull(Members members, int index) {
    return new CodecException("the member '" + members.names.text(index) + "' must not be null");
  }

  /** Writes the next member. */
  public void write(boolean value) {
    named().value(value);
  }

  /** Writes the next member. */
  public void write(long value) {
    named().value(value);
  }

  /** Writes the next member. */
  public void write(double value) {
    named().value(value);
  }

  /**
   * Writes the next member, an {@code Optional} or an {@code Arg}, or leaves it out if it is empty.
   */
  public <T> void writeIfPresent(Codec<T> codec, @Nullable T value) {
    if (Omittable.isAbsent(codec, value)) {
      index++;
    } else {
      write(codec, value);
    }
  }

  /** Writes the next member, unless it is one to omit. */
  public <T> void write(Codec<T> codec, @Nullable T value, Omit omit) {
    if (omit.test(codec, value)) {
      index++;
    } else {
      write(codec, value);
    }
  }

  /** Writes the next member, unless it equals its default. */
  public <T> void writeUnless(Codec<T> codec, @Nullable T value, @Nullable T byDefault) {
    if (Objects.deepEquals(value, byDefault)) {
      index++;
    } else {
      write(codec, value);
    }
  }

  /** Writes the members of another object among those of this one. */
  public <T> void spread(StructCodec<T> codec, @Nullable T value) {
    if (value != null) {
      codec.writeRest(out, value);
    }
  }

  /** Writes the entries of a map among the members. */
  public <K, V> void spread(
      Codec<K> key, Codec<V> value, @Nullable Map<? extends K, ? extends V> entries) {
    if (entries != null) {
      new MapCodec<>(key, value)
          .writeEntries(out, entries, name -> members.names.indexOf(name) >= 0);
    }
  }

  private AbstractWriter named() {
    if (opened != null) {
      out.member(opened, offset + index);
    } else if (writesNames) {
      out.name(members.names, index);
    }
    index++;
    empty = false;
    return out;
  }
}
