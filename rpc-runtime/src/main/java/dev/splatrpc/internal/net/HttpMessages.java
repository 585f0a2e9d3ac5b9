package dev.splatrpc.internal.net;

import dev.splatrpc.internal.http.Bodies;
import dev.splatrpc.internal.value.Limits;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultHttpHeadersFactory;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.util.AsciiString;

/** What HTTP requests and responses have in common, at both ends. */
final class HttpMessages {
  /**
   * Asks the server to answer a notification only once it has run, so that the next call comes
   * after it.
   */
  static final AsciiString WAIT = AsciiString.cached("splat-wait");

  /** A smaller body fits one packet anyway. */
  private static final int GZIP_FROM_BYTES = 1400;

  private HttpMessages() {}

  static HttpDecoderConfig decoderConfig() {
    return new HttpDecoderConfig()
        .setMaxChunkSize(SocketLink.PIECE_BYTES)
        .setMaxHeaderSize(16 << 10);
  }

  /** Sets the headers that describe a body, and returns its bytes. */
  static ByteBuf body(HttpHeaders headers, byte[] body, String contentType, boolean mayGzip) {
    byte[] sent = body;
    if (mayGzip && body.length >= GZIP_FROM_BYTES) {
      sent = Bodies.gzip(body);
      headers.set(HttpHeaderNames.CONTENT_ENCODING, HttpHeaderValues.GZIP);
    }
    headers
        .set(HttpHeaderNames.CONTENT_TYPE, contentType)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, sent.length);
    return Unpooled.wrappedBuffer(sent);
  }

  static byte[] text(HttpMessage head, byte[] body, Limits limits) {
    return Bodies.decode(
        body,
        head.headers().get(HttpHeaderNames.CONTENT_ENCODING),
        head.headers().get(HttpHeaderNames.CONTENT_TYPE),
        limits);
  }

  static HttpHeaders newHeaders() {
    return DefaultHttpHeadersFactory.headersFactory().newHeaders();
  }
}
