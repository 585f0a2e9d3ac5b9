package dev.splatrpc.internal.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.internal.value.Texts;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;

/** The HTML document that an endpoint gives to a browser. */
public final class WebPage {
  private final byte[] html;
  private final String policy;

  public WebPage(String html, String policy) {
    if (!policy.matches("[!-~]([ -~]*[!-~])?")) {
      throw new IllegalArgumentException(
          "A content security policy is one line of printable ASCII, such as default-src 'none'; found "
              + Texts.quote(policy));
    }
    this.html = html.getBytes(UTF_8);
    this.policy = policy;
  }

  public FullHttpResponse response(boolean withBody) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1,
            HttpResponseStatus.OK,
            withBody ? Unpooled.wrappedBuffer(html) : Unpooled.EMPTY_BUFFER);
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, "text/html; charset=utf-8")
        .setInt(HttpHeaderNames.CONTENT_LENGTH, html.length)
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, policy)
        // Also keeps what was typed into the page out of the browser's history cache.
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set("x-content-type-options", "nosniff")
        .set("referrer-policy", "no-referrer")
        .set("cross-origin-resource-policy", "same-origin");
    return response;
  }
}
