package dev.splatrpc.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The value that a parameter or member takes when it is left out. It is made afresh each time. An
 * explicit null is a value, and never triggers the default.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({
  ElementType.PARAMETER,
  ElementType.FIELD,
  ElementType.METHOD,
  ElementType.RECORD_COMPONENT
})
public @interface Default {
  /**
   * A JSON literal, checked against the type at compile time. For a {@code String} or an enum, the
   * bare text.
   */
  String value() default "";

  /** An earlier parameter whose value this one takes instead of a literal. */
  String from() default "";
}
