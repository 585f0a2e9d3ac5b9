package dev.splatrpc.internal.server;

import dev.splatrpc.internal.message.Format;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a transport serves: an endpoint, in a format, for a caller who sent these headers.
 *
 * @param query that of the caller's URL. It is kept apart from the metadata, which callers can add
 *     to and interceptors pass on
 */
public record RequestSource(
    Endpoint endpoint, Format format, Map<String, String> headers, @Nullable String query) {
  public RequestSource(Endpoint endpoint, Format format, Map<String, String> headers) {
    this(endpoint, format, headers, null);
  }
}
