package dev.splatrpc.jackson;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.function.Supplier;

/**
 * Hands every type that the processor would refuse to your own {@code ObjectMapper}.
 *
 * <pre>{@code
 * @JacksonFallback(AppMapper.class)
 * @RpcService(mapping = Mapping.JACKSON)
 * interface Bot { ... }
 *
 * final class AppMapper implements Supplier<ObjectMapper> {
 *   public ObjectMapper get() { return Json.MAPPER; }
 * }
 * }</pre>
 *
 * <p>The compiler lists those types in a note. The mapper alone reads and writes each of them and
 * all inside it; every other type keeps its generated codec. A service without this annotation
 * takes that of its nearest parent.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface JacksonFallback {
  /**
   * A class with a no-argument constructor that supplies an {@code ObjectMapper} of Jackson 2 or 3.
   * It is asked once, when the service first needs the mapper.
   */
  Class<? extends Supplier<?>> value();
}
