package dev.splatrpc.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the member that tells the subtypes of a sealed type apart, which is otherwise {@code
 * "type"}. Each subtype declares its value with {@link RpcName}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface RpcTag {
  /** The name of the member. */
  String value();
}
