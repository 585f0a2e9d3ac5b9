package dev.splatrpc.internal.http;

import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.Limits;
import io.netty.buffer.ByteBufUtil;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Converts between a hosted endpoint's requests and responses, and those of our own server. */
final class HostedMessages {
  @SuppressWarnings("ArrayRecordComponent") // It is handed on, and never compared.
  private record Answer(
      int status, Map<String, String> headers, byte[] body, Optional<Flow.Publisher<byte[]>> events)
      implements HostedResponse {}

  private HostedMessages() {}

  /**
   * Returns null if the method or a header is not what HTTP allows, or the headers are too long.
   */
  static @Nullable HttpRequest headOf(HostedRequest request, String path) {
    try {
      String target = path + request.query().map(query -> "?" + query).orElse("");
      HttpRequest head =
          new DefaultHttpRequest(
              HttpVersion.HTTP_1_1, HttpMethod.valueOf(request.method()), target);
      request.headers().forEach((name, values) -> head.headers().add(name, values));
      return HttpUtil.getContentLength(head, 0L) < 0 || headerBytes(head) > Limits.METADATA_BYTES
          ? null
          : head;
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }

  /** Counts as the port's decoder does: each line, without its ending. */
  private static long headerBytes(HttpRequest head) {
    long bytes = 0;
    for (Map.Entry<String, String> header : head.headers()) {
      bytes += header.getKey().length() + ": ".length() + header.getValue().length();
    }
    return bytes;
  }

  static HostedResponse of(FullHttpResponse whole) {
    return of(whole, ByteBufUtil.getBytes(whole.content()));
  }

  static HostedResponse of(HttpResponse start, byte[] body) {
    return new Answer(start.status().code(), headersOf(start), body, Optional.empty());
  }

  /** The body is for a server that does not look for the events. */
  static HostedResponse ofStream(HttpResponse start, Flow.Publisher<byte[]> events, Format format) {
    Message unsent =
        new Message.Failure(
            Message.NULL_ID,
            RpcException.INVALID_REQUEST,
            "The HTTP server that hosts this endpoint does not send streams; see HostedResponse.events()",
            null);
    return new Answer(
        start.status().code(),
        headersOf(start),
        EventWriter.lastEvent(format, unsent),
        Optional.of(events));
  }

  private static Map<String, String> headersOf(HttpResponse start) {
    Map<String, String> headers = new LinkedHashMap<>();
    start
        .headers()
        .remove(HttpHeaderNames.CONTENT_LENGTH)
        .forEach(header -> headers.put(header.getKey(), header.getValue()));
    return Collections.unmodifiableMap(headers);
  }
}
