package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.Tree;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The base of a generated codec for a type whose subtypes are told apart by {@link Tags}. */
public abstract class UnionCodec<T> implements Codec<T> {
  private final Tags tags;

  /** For each subtype that has been written, its names after that of the tag. */
  private final Map<Integer, Names> tagged = new ConcurrentHashMap<>();

  /** Takes the name of the tag member, and the tag of each subtype. */
  protected UnionCodec(String tagMember, String... tags) {
    this(Tags.inMember(tagMember));
    Arrays.stream(tags).forEach(this.tags::add);
  }

  /** Takes the subtypes. */
  protected UnionCodec(Tags tags) {
    this.tags = tags;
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
    return switch (tags.place) {
      case MEMBER -> readTagged((AbstractReader) in);
      case DEDUCED -> {
        in.beginMap();
        Tree.Members held = holdRest((AbstractReader) in, in.nextName(), new Tree.Members());
        yield ((AbstractReader) in).replay(held, codec(tags.deduce(held.names())));
      }
      case WRAPPING_OBJECT -> {
        in.beginMap();
        String tag = in.nextName();
        checkWrapping(tag != null);
        T value = in.next(codec(tags.indexOf(tag, "")));
        checkWrapping(in.nextName() == null);
        yield value;
      }
      case WRAPPING_ARRAY -> {
        in.beginList();
        checkWrapping(in.nextItem());
        StructCodec<T> codec = codec(tags.indexOf(in.nextString(), ""));
        checkWrapping(in.nextItem());
        T value = in.next(codec);
        checkWrapping(!in.nextItem());
        yield value;
      }
    };
  }

  private static void checkWrapping(boolean holds) {
    if (!holds) {
      throw new CodecException("expected one tag and one value");
    }
  }

  private T readTagged(AbstractReader in) {
    in.beginMap();
    String name = in.nextName();
    Tree.Members held = null;
    if (tags.member.equals(name) && (!tags.coerced || in.peek() == ValueReader.Kind.STRING)) {
      String tag = in.nextString();
      int index = tags.indexOf(tag, "");
      if (!tags.subtypes.get(index).readsTag) {
        return codec(index).readRest(in);
      }
      held = new Tree.Members().add(tags.member, tag);
      name = in.nextName();
    }
    // The subtype is not known yet, or wants the tag too, so the members must be held.
    held = holdRest(in, name, held == null ? new Tree.Members() : held);
    Object tag = held.get(tags.member);
    boolean scalar =
        tag instanceof String
            || (tags.coerced && (tag instanceof Number || tag instanceof Boolean));
    int index = tags.indexOf(scalar ? String.valueOf(tag) : null, "." + tags.member);
    // Jackson writes the tag and then a member of the same name, if the class has one.
    if (!tags.subtypes.get(index).readsTag
        || Collections.frequency(held.names(), tags.member) > 1) {
      held.remove(tags.member);
    }
    return in.replay(held, codec(index));
  }

  private static Tree.Members holdRest(
      AbstractReader in, @Nullable String first, Tree.Members held) {
    for (String name = first; name != null; name = in.nextName()) {
      held.add(name, Tree.capture(in));
    }
    return held;
  }

  @Override
  public final void write(ValueWriter out, T value) {
    int index = indexOf(value);
    if (index < 0) {
      throw new CodecException(
          value.getClass().getName()
              + " is not among the subtypes that the generated code knows; list it, and compile the service again");
    }
    Tags.Subtype subtype = tags.subtypes.get(index);
    switch (tags.place) {
      case MEMBER, DEDUCED -> {
        if (tags.place == Tags.Place.MEMBER && subtype.writesTag) {
          Names names = taggedNames(index);
          codec(index).writeTagged((AbstractWriter) out, names, subtype.names.get(0), value);
        } else {
          codec(index).write(out, value);
        }
      }
      case WRAPPING_OBJECT -> {
        out.beginMap();
        out.name(subtype.names.get(0)).value(codec(index), value);
        out.endMap();
      }
      case WRAPPING_ARRAY -> {
        out.beginList();
        out.value(subtype.names.get(0));
        out.value(codec(index), value);
        out.endList();
      }
    }
  }

  private Names taggedNames(int index) {
    Names names = tagged.get(index);
    if (names == null) {
      names = codec(index).namesAfter(tags.member);
      tagged.put(index, names);
    }
    return names;
  }
}
