package dev.splatrpc;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A call as an {@link Interceptor} sees it. Immutable. Only the runtime implements this interface.
 */
public interface Invocation {
  /** Returns the method's wire name. */
  String method();

  /**
   * Returns the method's signature. The call has none if a fallback serves it, or it was made by
   * name on a channel.
   */
  default Optional<Signature<?>> signature() {
    return Optional.empty();
  }

  /**
   * Returns the arguments. A server decodes them when first asked.
   *
   * @throws RpcException if they do not bind
   */
  Arguments arguments();

  /** Returns the call's metadata, with keys in lower case. */
  Map<String, String> metadata();

  /** Returns the call with other arguments, which came from {@link #arguments}. */
  Invocation withArguments(Arguments arguments);

  /**
   * Returns the call with a metadata entry set. A client sends it; a server shows it to later
   * interceptors.
   */
  Invocation withMetadata(String key, String value);

  /**
   * Runs the later interceptors and the call itself. It never throws: failures are in the future.
   */
  CompletableFuture<@Nullable Object> proceed();
}
