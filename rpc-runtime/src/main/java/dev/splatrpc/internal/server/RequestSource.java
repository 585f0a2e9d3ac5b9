package dev.splatrpc.internal.server;

import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.message.Format;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a frame came in: its endpoint, its format, and the headers of its POST or its WebSocket's
 * upgrade.
 *
 * @param query that of the HTTP request's target. It is kept apart from the metadata, which callers
 *     can add to and interceptors pass on
 */
public record RequestSource(
    Endpoint endpoint, Format format, Map<String, String> headers, @Nullable String query) {
  public RequestSource(Endpoint endpoint, Format format, Map<String, String> headers) {
    this(endpoint, format, headers, null);
  }

  /** Returns this source with the format that a frame was spoken in, if that is given. */
  public RequestSource in(@Nullable Format spokenIn) {
    return spokenIn == null ? this : new RequestSource(endpoint, spokenIn, headers, query);
  }

  /** Returns a call's metadata: these headers, and what the call's {@code meta} may add. */
  Map<String, String> metadata(Map<String, String> meta, Link link) {
    return link.isTwoWay() ? Metadata.ofMessage(headers, meta) : Metadata.ofPost(headers, meta);
  }
}
