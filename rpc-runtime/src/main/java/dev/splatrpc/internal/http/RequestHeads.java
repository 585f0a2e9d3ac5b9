package dev.splatrpc.internal.http;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.NetUtil;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What RFC 9112 asks of a request's head, and Netty's decoder leaves to the server. */
final class RequestHeads {

  private static final Pattern VERSION = Pattern.compile("HTTP/\\d\\.\\d");

  private static final Pattern ABSOLUTE = Pattern.compile("(?is)http(s?)://([^/?]*+)/?(.*)");
  private static final Pattern HOST =
      Pattern.compile("(\\[[^\\]]++]|(?:[\\w.~!$&'()*+,;=-]|%\\p{XDigit}{2})*+)(?::\\d*+)?");

  private static final Set<String> METHODS =
      Set.of("GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS", "TRACE", "PATCH");

  private RequestHeads() {}

  /** Returns a request that has no headers yet. */
  static HttpRequest start(String method, String target, String version) throws BadRequest {
    if (!VERSION.matcher(version).matches() || target.chars().anyMatch(c -> c < '!' || c == 0x7f)) {
      throw new BadRequest("The first line is not a method, a target and an HTTP version");
    } else if (!version.startsWith("HTTP/1")) {
      throw new BadRequest(
          HttpResponseStatus.HTTP_VERSION_NOT_SUPPORTED, "Only HTTP/1.1 and HTTP/1.0 are spoken");
    } else if (!METHODS.contains(method)) {
      throw new BadRequest(
          HttpResponseStatus.NOT_IMPLEMENTED, "That method is not implemented; POST a call");
    }
    return new DefaultHttpRequest(
        version.endsWith("0") ? HttpVersion.HTTP_1_0 : HttpVersion.HTTP_1_1,
        HttpMethod.valueOf(method),
        target);
  }

  /** Checks a whole head. */
  static void check(HttpRequest request, boolean secure) throws BadRequest {
    resolveTarget(request, secure);
    checkCodings(request);
  }

  /** Checks whom a request is for, and turns an absolute target into a path and a {@code Host}. */
  private static void resolveTarget(HttpRequest request, boolean secure) throws BadRequest {
    List<String> hosts = request.headers().getAll(HttpHeaderNames.HOST);
    if (hosts.isEmpty() && !isOld(request)) {
      throw new BadRequest("An HTTP/1.1 request needs a Host header");
    } else if (hosts.size() > 1 || (hosts.size() == 1 && !isHost(hosts.get(0)))) {
      throw new BadRequest("The Host header must come once, with a host and perhaps a port");
    }
    String target = request.uri();
    if (target.startsWith("/")
        || (target.equals("*") && request.method().equals(HttpMethod.OPTIONS))) {
      return;
    }
    Matcher uri = ABSOLUTE.matcher(target);
    String host = uri.matches() ? uri.group(2) : "";
    if (host.isEmpty() || host.startsWith(":") || !isHost(host)) {
      throw new BadRequest("The target must be a path, or an http URI with a host and no user");
    } else if (!uri.group(1).isEmpty() && !secure) {
      throw new BadRequest(
          HttpResponseStatus.MISDIRECTED_REQUEST, "An https target needs a connection with TLS");
    }
    request.setUri("/" + uri.group(3)).headers().set(HttpHeaderNames.HOST, host);
  }

  private static boolean isHost(String text) {
    Matcher host = HOST.matcher(text);
    return host.matches() && (!text.startsWith("[") || NetUtil.isValidIpV6Address(host.group(1)));
  }

  /** Netty ignores a coding that it does not know, which a proxy in front might not. */
  private static void checkCodings(HttpRequest request) throws BadRequest {
    if (request.headers().contains(HttpHeaderNames.TRANSFER_ENCODING)) {
      String codings =
          String.join(",", request.headers().getAll(HttpHeaderNames.TRANSFER_ENCODING))
              .toLowerCase(Locale.ROOT);
      if (!codings.endsWith("chunked")
          || codings.indexOf("chunked") != codings.lastIndexOf("chunked")
          || !HttpUtil.isTransferEncodingChunked(request)) {
        throw new BadRequest("Transfer-Encoding must end in chunked, and name it once");
      } else if (!codings.matches("[, \\t]*chunked")) {
        throw new BadRequest(
            HttpResponseStatus.NOT_IMPLEMENTED,
            "The only Transfer-Encoding is chunked; name compression in Content-Encoding");
      }
    }
  }

  private static boolean isOld(HttpRequest request) {
    return request.protocolVersion().equals(HttpVersion.HTTP_1_0);
  }
}
