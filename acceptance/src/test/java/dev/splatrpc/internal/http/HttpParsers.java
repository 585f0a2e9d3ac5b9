package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.splatrpc.internal.socket.Location;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;

/**
 * What we read of HTTP ourselves, as the fuzzer calls it. Each lets out any failure that it does
 * not promise.
 */
public final class HttpParsers {
  private HttpParsers() {}

  public static void request(byte[] bytes) {
    EmbeddedChannel channel = new EmbeddedChannel(new RequestDecoder());
    channel.writeInbound(Unpooled.wrappedBuffer(bytes));
    channel.finishAndReleaseAll();
  }

  public static void responseHeaders(byte[] bytes) {
    String value = new String(bytes, ISO_8859_1).replaceAll("[^!-~\\x80-\\xff ]", "").strip();
    HttpResponse response =
        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.TEMPORARY_REDIRECT);
    response.headers().set("location", value).set("retry-after", value);
    Redirect.of(response, new Location(false, "localhost", 1, "/a/b"), 0);
    Statuses.of(response.setStatus(HttpResponseStatus.TOO_MANY_REQUESTS), bytes, "");
  }
}
