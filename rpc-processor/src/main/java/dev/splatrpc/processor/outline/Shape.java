package dev.splatrpc.processor.outline;

import dev.splatrpc.processor.model.Form;
import dev.splatrpc.processor.model.Scalar;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a value looks on the wire, with nothing of Java left in it. */
public sealed interface Shape {
  default Shape nonNull() {
    return this instanceof OrNull nullable ? nullable.shape : this;
  }

  default boolean allowsNull() {
    return this instanceof OrNull || equals(Plain.ANY);
  }

  default Shape orNull() {
    return this instanceof Plain plain && plain.scalar == Scalar.OBJECT
        ? Plain.ANY
        : allowsNull() || equals(Plain.NULL) ? this : new OrNull(this);
  }

  /** Returns the form in which this travels one way, which matters only for {@link TwoForms}. */
  default Shape going(Direction direction) {
    return this instanceof TwoForms forms
        ? direction == Direction.SENT ? forms.sent : forms.received
        : this;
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
   * @param declared what it stands for, such as a boolean that travels as the integer 0 or 1
   * @param mayBeInfinite whether NaN and the infinities travel, as strings
   * @param pattern that of a date which is not in ISO 8601
   */
  record Plain(
      Scalar scalar, Scalar declared, boolean mayBeInfinite, Form.@Nullable Patterned pattern)
      implements Shape {
    /** Any value, even null. */
    public static final Plain ANY = new Plain(Scalar.JSON);

    public static final Plain STRING = new Plain(Scalar.STRING);
    public static final Plain NULL = new Plain(Scalar.VOID);

    public Plain(Scalar scalar) {
      this(scalar, scalar, false, null);
    }
  }

  record OrNull(Shape shape) implements Shape {}

  /** A list. If it is {@code sorted}, the server refuses a null item whatever its shape says. */
  record ListOf(Shape item, boolean sorted) implements Shape {
    public ListOf(Shape item) {
      this(item, false);
    }
  }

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
