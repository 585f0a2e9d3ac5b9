package dev.splatrpc.processor.model;

import static java.util.Objects.requireNonNullElse;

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
   */
  record Simple(TypeName java, Scalar scalar, Form form) implements WireType {
    public Simple(TypeName java, Scalar scalar) {
      this(java, scalar, Form.Plain.OWN);
    }

    /** Returns the scalar of the Java type, which a form may send as another. */
    public Scalar declared() {
      return requireNonNullElse(Scalar.of(java), scalar);
    }

    public Simple with(Form other) {
      return new Simple(java, scalar, other);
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
   * @param container null for an array, a {@code List} or a {@code Set}
   * @param takesSingle whether one value is read as a list of it
   */
  record Sequence(TypeName java, @Nullable Container container, WireType item, boolean takesSingle)
      implements WireType {
    public Sequence(TypeName java, @Nullable Container container, WireType item) {
      this(java, container, item, false);
    }
  }

  /**
   * A map.
   *
   * @param container null for a {@code Map}
   * @param omission which of its values are left out
   */
  record Dictionary(
      TypeName java,
      @Nullable Container container,
      WireType key,
      WireType value,
      Struct.Omission omission)
      implements WireType {
    public Dictionary omitting(Struct.Omission values) {
      return new Dictionary(java, container, key, value, values);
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

  /**
   * A type that travels as another: one of {@code java.sql}'s dates, Guava's multimap as a map of
   * lists, or a map less some of its keys.
   *
   * @param filter null unless it is the last of those
   */
  record Converted(TypeName java, WireType wire, @Nullable KeyFilter filter) implements WireType {}

  /**
   * The keys of a map that travel.
   *
   * @param only whether the lists name the only keys that travel, rather than those that do not
   * @param container the class of the whole map, or null for a {@code Map}
   */
  record KeyFilter(
      boolean only, List<String> read, List<String> written, @Nullable Container container) {}

  /** A type with a {@link Definition}. It is referred to by key, so that types can be recursive. */
  record Named(TypeName java, String key) implements WireType {}
}
