package dev.splatrpc;

import dev.splatrpc.codec.Codecs;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Serves every method that has no other handler, as {@code f(*args, **kwargs)}. */
@FunctionalInterface
public interface Fallback {
  /**
   * Returns the result, or a {@code CompletionStage} of it. Values are as {@link Codecs#OBJECT} has
   * them.
   */
  @Nullable Object call(
      String method, List<@Nullable Object> args, Map<String, @Nullable Object> kwargs)
      throws Exception;
}
