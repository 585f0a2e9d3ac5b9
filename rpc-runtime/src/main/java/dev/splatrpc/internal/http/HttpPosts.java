package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.RequestFrame;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Texts;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** How a client's calls become a POST, and its response their answers. */
final class HttpPosts {
  /** A server, or the proxy before it, says with these that it cannot serve. */
  private static final Set<Integer> UNWELL = Set.of(502, 503, 504);

  private HttpPosts() {}

  static FullHttpRequest request(HttpClientLink link, RequestFrame frame) {
    URI uri = link.uri;
    HttpHeaders headers = new DefaultHttpHeaders();
    headers.set(
        HttpHeaderNames.HOST,
        uri.getPort() < 0 ? uri.getHost() : uri.getHost() + ":" + uri.getPort());
    frame.headers().forEach(headers::set);
    if (link.gzip) {
      headers.set(HttpHeaderNames.ACCEPT_ENCODING, HttpHeaderValues.GZIP);
    }
    if (frame.hasNotification()) {
      headers.set(HttpMessages.WAIT, "1");
    }
    String target =
        (uri.getRawPath().isEmpty() ? "/" : uri.getRawPath())
            + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    Encoded body =
        HttpMessages.body(
            headers, frame.bytes(), link.connection().format().contentType(), link.gzip);
    return new DefaultFullHttpRequest(
        HttpVersion.HTTP_1_1,
        HttpMethod.POST,
        target,
        Unpooled.wrappedBuffer(body.toArray()),
        headers,
        EmptyHttpHeaders.INSTANCE);
  }

  static RequestFrame.Reply reply(
      HttpClientLink link, RequestFrame asked, HttpResponse response, byte[] bytes, Charge charge) {
    int status = response.status().code();
    if (status >= 300 && asked.hasNotification()) {
      Log.warn("A notification to " + link + " got HTTP " + status, null);
    }
    Format format = link.connection().format();
    Supplier<RpcException> trouble = () -> unanswered(link, status, bytes);
    try {
      byte[] text = HttpMessages.text(response, bytes, format.limits(), charge);
      return new RequestFrame.Reply(
          format.decodeReply(text, asked.requests(), charge).messages(),
          charge,
          trouble,
          UNWELL.contains(status));
    } catch (RpcException unreadable) {
      return new RequestFrame.Reply(
          List.of(new Message.Invalid(Message.NULL_ID, unreadable, true)),
          charge,
          trouble,
          UNWELL.contains(status));
    }
  }

  private static RpcException unanswered(HttpClientLink link, int status, byte[] bytes) {
    int code =
        status == 401
            ? RpcException.UNAUTHENTICATED
            : status == 403 ? RpcException.FORBIDDEN : RpcException.UNAVAILABLE;
    String start = new String(bytes, 0, Math.min(bytes.length, 200), UTF_8).strip();
    return new RpcException(
        code,
        "HTTP " + status + " from " + link + " holds no answer to the call: " + Texts.quote(start),
        Map.of("status", status),
        RpcException.Delivery.OUTCOME_UNKNOWN,
        null);
  }
}
