package dev.splatrpc.internal.server;

import dev.splatrpc.internal.message.Format;
import java.util.Map;

/**
 * Where a frame came in: its endpoint, its format, and the metadata of its connection or HTTP
 * request.
 */
public record RequestSource(Endpoint endpoint, Format format, Map<String, String> headers) {}
