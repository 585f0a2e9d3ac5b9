package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.NestedMismatch;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.Tree;
import java.util.List;

/**
 * The base of a generated codec for a sealed type, whose subtypes are told apart by a tag member.
 */
public abstract class UnionCodec<T> implements Codec<T> {
  private final String tagMember;
  private final List<String> tags;

  /** Takes the name of the tag member, and the tag of each subtype. */
  protected UnionCodec(String tagMember, String... tags) {
    this.tagMember = tagMember;
    this.tags = List.of(tags);
  }

  /** Returns the position of a value's subtype among the tags, or -1. */
  protected abstract int indexOf(Object value);

  /** Returns the codec of the subtype at a position. */
  protected abstract StructCodec<?> subtype(int index);

  @SuppressWarnings(
      "unchecked") // Every subtype is a T, and a value is written by its own subtype's codec.
  private StructCodec<T> codec(int index) {
    return (StructCodec<T>) subtype(index);
  }

  @Override
  public final T read(ValueReader in) {
    in.beginMap();
    String name = in.nextName();
    if (tagMember.equals(name)) {
      return codec(indexOfTag(in.nextString(), "")).readRest(in);
    }
    // The tag comes later, so the members before it must be held.
    AbstractReader wire = (AbstractReader) in;
    Tree.Members held = new Tree.Members();
    for (; name != null; name = in.nextName()) {
      held.add(name, Tree.capture(wire));
    }
    if (!(held.get(tagMember) instanceof String tag)) {
      throw new NestedMismatch("expected one of " + tags, "." + tagMember);
    }
    StructCodec<? extends T> codec = codec(indexOfTag(tag, "." + tagMember));
    AbstractReader replay = wire.replay(held);
    try {
      return codec.read(replay);
    } catch (IllegalArgumentException e) {
      throw new NestedMismatch(Texts.describe(e), replay.pathOf(e, 0));
    }
  }

  private int indexOfTag(String tag, String path) {
    int index = tags.indexOf(tag);
    if (index < 0) {
      throw new NestedMismatch("expected one of " + tags + ", found " + Texts.quote(tag), path);
    }
    return index;
  }

  @Override
  public final void write(ValueWriter out, T value) {
    int index = indexOf(value);
    if (index < 0) {
      throw new CodecException(
          value.getClass().getName()
              + " is newer than the generated code; compile the service again");
    }
    out.beginMap();
    out.name(tagMember).value(tags.get(index));
    codec(index).writeRest(out, value);
  }
}
