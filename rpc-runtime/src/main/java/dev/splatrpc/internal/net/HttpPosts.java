package dev.splatrpc.internal.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.CallParcel;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Texts;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import java.net.URI;
import java.util.Map;

/** How a client's calls become a POST, and its response their answers. */
final class HttpPosts {
  private HttpPosts() {}

  static FullHttpRequest request(Connector connector, CallParcel parcel, String contentType) {
    URI uri = connector.uri();
    boolean gzip = connector.options().gzip();
    HttpHeaders headers = HttpMessages.newHeaders();
    headers.set(
        HttpHeaderNames.HOST,
        uri.getPort() < 0 ? uri.getHost() : uri.getHost() + ":" + uri.getPort());
    parcel.headers().forEach(headers::set);
    if (gzip) {
      headers.set(HttpHeaderNames.ACCEPT_ENCODING, HttpHeaderValues.GZIP);
    }
    if (parcel.awaitsWrite()) {
      headers.set(HttpMessages.WAIT, "1");
    }
    String target =
        (uri.getRawPath().isEmpty() ? "/" : uri.getRawPath())
            + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    ByteBuf content = HttpMessages.body(headers, parcel.bytes().toArray(), contentType, gzip);
    return new DefaultFullHttpRequest(
        HttpVersion.HTTP_1_1, HttpMethod.POST, target, content, headers, EmptyHttpHeaders.INSTANCE);
  }

  static void deliver(Connector connector, CallParcel asked, HttpResponse response, byte[] bytes) {
    int status = response.status().code();
    if (status >= 300 && asked.awaitsWrite()) {
      Log.warn("A notification to " + connector + " got HTTP " + status, null);
    }
    try {
      asked.replied(
          HttpMessages.text(response, bytes, connector.options().limits()),
          () -> unanswered(connector, response, bytes));
    } catch (RpcException unreadable) {
      asked.replied(
          new byte[0], () -> status >= 300 ? unanswered(connector, response, bytes) : unreadable);
    }
  }

  private static RpcException unanswered(Connector connector, HttpResponse response, byte[] bytes) {
    int status = response.status().code();
    int code =
        status == 401
            ? RpcException.UNAUTHENTICATED
            : status == 403 ? RpcException.FORBIDDEN : RpcException.UNAVAILABLE;
    String start = new String(bytes, 0, Math.min(bytes.length, 200), UTF_8).strip();
    return new RpcException(
        code,
        "HTTP "
            + status
            + " from "
            + connector
            + " holds no answer to the call: "
            + Texts.quote(start),
        Map.of("status", status),
        RpcException.Delivery.OUTCOME_UNKNOWN,
        null);
  }
}
