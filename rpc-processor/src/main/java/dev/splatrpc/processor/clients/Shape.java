package dev.splatrpc.processor.clients;

import dev.splatrpc.processor.model.Scalar;
import java.util.List;

/** How a value looks on the wire, with nothing of Java left in it. */
public sealed interface Shape {
  default Shape nonNull() {
    return this instanceof OrNull nullable ? nullable.shape : this;
  }

  default boolean allowsNull() {
    return this instanceof OrNull || equals(Plain.ANY);
  }

  default Shape orNull() {
    return allowsNull() ? this : new OrNull(this);
  }

  /** Returns the shapes that this one is put together from. */
  default List<Shape> parts() {
    if (this instanceof OrNull nullable) {
      return List.of(nullable.shape);
    } else if (this instanceof ListOf list) {
      return List.of(list.item);
    } else if (this instanceof MapOf map) {
      return List.of(map.key, map.value);
    }
    return this instanceof TwoForms forms ? List.of(forms.sent, forms.received) : List.of();
  }

  /**
   * A single value.
   *
   * @param mayBeInfinite whether NaN and the infinities travel, as strings
   */
  record Plain(Scalar scalar, boolean mayBeInfinite) implements Shape {
    public static final Shape ANY = new Plain(Scalar.OBJECT);

    public Plain(Scalar scalar) {
      this(scalar, false);
    }
  }

  record OrNull(Shape shape) implements Shape {}

  record ListOf(Shape item) implements Shape {}

  record MapOf(Shape key, Shape value) implements Shape {}

  /** A type that a client sends in one form, and gets back in another. */
  record TwoForms(Shape sent, Shape received) implements Shape {
    static Shape of(Shape sent, Shape received) {
      return sent.equals(received) ? sent : new TwoForms(sent, received);
    }
  }

  /** A {@link Declaration}, by its name. */
  record Ref(String name) implements Shape {}
}
