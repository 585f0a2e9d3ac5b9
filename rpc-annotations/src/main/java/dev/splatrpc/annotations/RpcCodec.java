package dev.splatrpc.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Chooses hand-written codecs. On a value type it serves that type everywhere; on a service, every
 * use in the service; on a method, parameter or member, the types written there.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({
  ElementType.TYPE,
  ElementType.METHOD,
  ElementType.PARAMETER,
  ElementType.FIELD,
  ElementType.RECORD_COMPONENT
})
public @interface RpcCodec {
  /**
   * Thread-safe classes with a no-argument constructor, each a {@code dev.splatrpc.codec.Codec<T>}
   * or a Gson {@code TypeAdapter<T>}. A generic codec, such as a {@code Codec<Either<L, R>>}, has a
   * constructor that takes the codecs which it needs, such as a {@code Codec<L>} and a {@code
   * Codec<R>}. A {@code Codec<T>} with a bound on {@code T} serves every subtype of that bound, and
   * its constructor may take the {@code Class<T>}.
   */
  Class<?>[] value();
}
