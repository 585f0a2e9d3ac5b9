package dev.splatrpc.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Other wire names under which a method, parameter or member is still read. Use it to rename one
 * while callers that send the former name are still running:
 *
 * <pre>{@code
 * List<Item> search(@RpcAlias("q") String query);
 * }</pre>
 *
 * <p>An alias is never written, so deploy the servers before their callers. A method's alias gets
 * the service's prefix, as its name does. Interceptors, guards and observers see only the method's
 * current name. A call that gives one parameter or member under two of its names is refused.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({
  ElementType.METHOD,
  ElementType.PARAMETER,
  ElementType.FIELD,
  ElementType.RECORD_COMPONENT
})
public @interface RpcAlias {
  /** The names. */
  String[] value();
}
