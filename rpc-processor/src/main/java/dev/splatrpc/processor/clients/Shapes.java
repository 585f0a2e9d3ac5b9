package dev.splatrpc.processor.clients;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.WireType;
import java.util.Map;

/** Gives the shapes of one service's types. */
record Shapes(Service service, Map<String, String> names) {
  /** For a stream, this is the shape of its items. */
  Shape of(WireType type) {
    if (type instanceof WireType.OrNull nullable) {
      return of(nullable.type()).orNull();
    } else if (type instanceof WireType.Converted converted) {
      return of(converted.wire());
    } else if (type instanceof WireType.Simple simple) {
      return simple.mayBeInfinite() ? new Shape.Plain(simple.scalar(), true) : of(simple.scalar());
    } else if (type instanceof WireType.Sequence sequence) {
      return new Shape.ListOf(of(sequence.item()));
    } else if (type instanceof WireType.Dictionary map) {
      Shape key = of(map.key()).nonNull();
      return new Shape.MapOf(
          key.equals(Shape.Plain.ANY) ? of(Scalar.STRING) : key, of(map.value()));
    } else if (type instanceof WireType.Wrapped wrapped) {
      Shape inner = of(wrapped.inner());
      return wrapped.kind() == WireType.Wrapped.Kind.STREAM ? inner.nonNull() : inner.orNull();
    }
    return new Shape.Ref(nameOf((WireType.Named) type));
  }

  /** Scalars that look alike on the wire become one, so that a writer need know only a few. */
  static Shape of(Scalar scalar) {
    return switch (scalar) {
      case OBJECT, JSON, JSON_PRIMITIVE -> Shape.Plain.ANY;
      case JSON_OBJECT -> new Shape.MapOf(of(Scalar.STRING), Shape.Plain.ANY);
      case JSON_ARRAY -> new Shape.ListOf(Shape.Plain.ANY);
      case ATOMIC_BOOLEAN -> of(Scalar.BOOLEAN);
      case BYTE, SHORT, ATOMIC_INT -> of(Scalar.INT);
      case BIG_INTEGER, ATOMIC_LONG -> of(Scalar.LONG);
      case BYTE_BUFFER -> of(Scalar.BYTES);
      case DATE, OFFSET_DATE_TIME -> of(Scalar.INSTANT);
      case OFFSET_TIME -> of(Scalar.LOCAL_TIME);
      default -> new Shape.Plain(scalar);
    };
  }

  String nameOf(WireType.Named type) {
    return requireNonNull(names.get(type.key()));
  }
}
