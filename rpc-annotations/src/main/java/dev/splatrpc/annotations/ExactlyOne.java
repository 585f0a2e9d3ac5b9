package dev.splatrpc.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Requires a call to give exactly one of some optional parameters. As with Python's {@code None}, a
 * null counts as not given, except for a parameter of type {@code Arg}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
@Repeatable(ExactlyOne.List.class)
public @interface ExactlyOne {
  /** Two or more parameters, by their Java or wire names. */
  String[] value();

  /** Holds repeated {@link ExactlyOne} annotations. */
  @Documented
  @Retention(RetentionPolicy.CLASS)
  @Target(ElementType.METHOD)
  @interface List {
    /** The groups. */
    ExactlyOne[] value();
  }
}
