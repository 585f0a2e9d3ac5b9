package dev.splatrpc.spring;

import dev.splatrpc.Dispatcher;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Serves a bean at {@code /} on Splat's own port. It goes on the class or the {@code @Bean} method
 * of a service's implementation, or of a {@link Dispatcher}. For another path, or a guard of its
 * own, define a {@link SplatEndpoint} instead.
 *
 * <pre>{@code
 * @Service @SplatService
 * class Shelves implements Shop { ... }
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface SplatService {}
