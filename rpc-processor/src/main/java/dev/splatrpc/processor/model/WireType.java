package dev.splatrpc.processor.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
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

  /** Returns whether the type is, or holds, one with a {@link Definition}. */
  default boolean refersToDefinition() {
    if (this instanceof OrNull nullable) {
      return nullable.type.refersToDefinition();
    } else if (this instanceof Sequence sequence) {
      return sequence.item.refersToDefinition();
    } else if (this instanceof Dictionary map) {
      return map.key.refersToDefinition() || map.value.refersToDefinition();
    }
    return this instanceof Wrapped wrapped
        ? wrapped.inner.refersToDefinition()
        : this instanceof Named;
  }

  record Simple(TypeName java, Scalar scalar) implements WireType {}

  record OrNull(WireType type) implements WireType {
    @Override
    public TypeName java() {
      return type.java();
    }
  }

  /** An array or a collection, which is read into {@code implementation}. */
  record Sequence(TypeName java, @Nullable ClassName implementation, WireType item)
      implements WireType {}

  record Dictionary(TypeName java, ClassName implementation, WireType key, WireType value)
      implements WireType {}

  record Wrapped(TypeName java, Kind kind, WireType inner) implements WireType {
    public enum Kind {
      OPTIONAL,
      PRIMITIVE_OPTIONAL,
      ARG,
      STREAM
    }
  }

  /** A type with a {@link Definition}. It is referred to by key, so that types can be recursive. */
  record Named(TypeName java, String key) implements WireType {}
}
