package dev.splatrpc.processor.model;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a Java type travels. This is the whole set of supported types. */
public sealed interface WireType {
  /** Returns the Java type, with no annotations. */
  TypeName java();

  default WireType nonNull() {
    return this instanceof OrNull nullable ? nullable.type : this;
  }

  /** Returns whether the type has a value for "left out". */
  default boolean isOmittable() {
    return this instanceof Wrapped wrapped && wrapped.kind != Wrapped.Kind.STREAM;
  }

  default boolean is(Wrapped.Kind kind) {
    return this instanceof Wrapped wrapped && wrapped.kind == kind;
  }

  /** Returns the types that this one is put together from. */
  default List<WireType> parts() {
    if (this instanceof OrNull nullable) {
      return List.of(nullable.type);
    } else if (this instanceof Sequence sequence) {
      return List.of(sequence.item);
    } else if (this instanceof Dictionary map) {
      return List.of(map.key, map.value);
    } else if (this instanceof Converted converted) {
      return List.of(converted.wire);
    }
    return this instanceof Wrapped wrapped ? List.of(wrapped.inner) : List.of();
  }

  /** Returns this type and all inside it, short of what a {@link Definition} holds. */
  default Stream<WireType> flatten() {
    return Stream.concat(Stream.of(this), parts().stream().flatMap(WireType::flatten));
  }

  /**
   * A single value.
   *
   * @param scalar what it looks like on the wire
   * @param codec a mapping's own codec for it, in place of the scalar's
   */
  record Simple(TypeName java, Scalar scalar, @Nullable CodeBlock codec) implements WireType {
    public Simple(TypeName java, Scalar scalar) {
      this(java, scalar, null);
    }

    public Simple with(CodeBlock own) {
      return new Simple(java, scalar, own);
    }

    /** Returns whether NaN and the infinities travel, as strings. */
    public boolean mayBeInfinite() {
      return scalar.jsonType().equals("number") && String.valueOf(codec).contains(".JACKSON_");
    }
  }

  record OrNull(WireType type) implements WireType {
    @Override
    public TypeName java() {
      return type.java();
    }
  }

  /**
   * An array or a collection.
   *
   * @param copy the function that makes it from a list, unless it is an array, a list or a set
   * @param takesSingle whether one value is read as a list of it
   */
  record Sequence(TypeName java, @Nullable CodeBlock copy, WireType item, boolean takesSingle)
      implements WireType {
    public Sequence(TypeName java, @Nullable CodeBlock copy, WireType item) {
      this(java, copy, item, false);
    }
  }

  /**
   * A map.
   *
   * @param copy the function that makes it from an ordinary map, unless it is one
   * @param omission which of its values are left out
   */
  record Dictionary(
      TypeName java,
      @Nullable CodeBlock copy,
      WireType key,
      WireType value,
      Struct.Omission omission)
      implements WireType {
    public Dictionary omitting(Struct.Omission values) {
      return new Dictionary(java, copy, key, value, values);
    }
  }

  record Wrapped(TypeName java, Kind kind, WireType inner) implements WireType {
    public enum Kind {
      OPTIONAL,
      PRIMITIVE_OPTIONAL,
      ARG,
      STREAM
    }
  }

  /** A type that travels as another, with the two functions between them. */
  record Converted(TypeName java, WireType wire, CodeBlock toJava, CodeBlock toWire)
      implements WireType {}

  /** A type with a {@link Definition}. It is referred to by key, so that types can be recursive. */
  record Named(TypeName java, String key) implements WireType {}
}
