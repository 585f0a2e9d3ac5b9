package dev.splatrpc.internal.http;

import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.socket.SocketLink;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.util.AsciiString;
import java.util.Iterator;
import java.util.Map;

/** What HTTP requests and responses have in common, at both ends. */
final class HttpMessages {
  /**
   * Asks the server to answer a notification only once it has run, so that the next call comes
   * after it.
   */
  static final AsciiString WAIT = AsciiString.cached("splat-wait");

  /** A smaller body fits one packet anyway. */
  private static final int GZIP_FROM_BYTES = 1400;

  private static final int HEADER_BYTES = 224;

  private HttpMessages() {}

  static HttpClientCodec clientCodec() {
    return new HttpClientCodec(
        new HttpDecoderConfig()
            .setMaxHeaderSize(Limits.METADATA_BYTES)
            .setMaxChunkSize(SocketLink.PIECE_BYTES),
        false,
        false);
  }

  /** Sets the headers that describe a body, and returns its bytes. */
  static Encoded body(HttpHeaders headers, Encoded body, String contentType, boolean mayGzip) {
    Encoded sent = body;
    if (mayGzip && body.length() >= GZIP_FROM_BYTES) {
      sent = Encoded.of(Bodies.gzip(body.toArray()));
      headers.set(HttpHeaderNames.CONTENT_ENCODING, HttpHeaderValues.GZIP);
    }
    headers
        .set(HttpHeaderNames.CONTENT_TYPE, contentType)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, sent.length());
    return sent;
  }

  /** Returns about how much memory a head takes, as headers and again as metadata. */
  static long footprint(HttpMessage head) {
    long bytes = head instanceof HttpRequest request ? 2L * request.uri().length() : 0;
    for (Iterator<Map.Entry<CharSequence, CharSequence>> each =
            head.headers().iteratorCharSequence();
        each.hasNext(); ) {
      Map.Entry<CharSequence, CharSequence> header = each.next();
      bytes += HEADER_BYTES + 2L * header.getKey().length() + header.getValue().length();
    }
    return bytes;
  }

  static byte[] text(HttpMessage head, byte[] body, Limits limits, Meter meter) {
    return Bodies.decode(
        body,
        head.headers().get(HttpHeaderNames.CONTENT_ENCODING),
        head.headers().get(HttpHeaderNames.CONTENT_TYPE),
        limits,
        meter);
  }
}
