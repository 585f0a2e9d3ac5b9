package dev.splatrpc.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Prefixes the wire names of a service, chooses how its types and calls look, or makes a service of
 * an interface that only inherits its {@link RpcMethod} methods.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface RpcService {
  /** The prefix: with {@code "calc"}, {@code add} is called as {@code calc.add}. */
  String value() default "";

  /** Whose rules the types follow. Left out, it is that of a parent interface, if one states it. */
  Mapping mapping() default Mapping.SPLAT;

  /**
   * The {@link RpcMethod#params} of the methods that state none, inherited ones too. Left out, it
   * is that of a parent interface, if one states it. {@code WHOLE} passes over a method with no
   * parameters.
   *
   * <p>With {@code Child extends Parent, Other} and a form only on {@code Parent}, the methods of
   * {@code Child} and {@code Parent} take it, and those of {@code Other} do not.
   */
  ParamsForm params() default ParamsForm.MAP;
}
