package dev.splatrpc;

import java.util.concurrent.CompletionStage;

/**
 * Wraps every call of a channel or a server, as a Python decorator wraps a function. The first one
 * added is outermost. It is shared between threads.
 *
 * <pre>{@code
 * Interceptor timer = call -> {
 *   long start = System.nanoTime();
 *   return call.proceed().whenComplete((result, error) -> record(System.nanoTime() - start));
 * };
 * }</pre>
 */
@FunctionalInterface
public interface Interceptor {
  /**
   * Returns the call's result, usually from {@link Invocation#proceed}. Throwing refuses the call.
   */
  CompletionStage<?> intercept(Invocation call) throws Exception;
}
