package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.Health;
import dev.splatrpc.Protocol;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.server.Endpoint;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.transport.Endpoints;
import dev.splatrpc.internal.transport.WebPage;
import dev.splatrpc.internal.websocket.ServerUpgrade;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides what an HTTP request is for, and whether a web page may make it. */
final class HttpGate {
  private static final String HEALTH = "/health";
  private static final Pattern FORWARDED_HTTPS = Pattern.compile("(?i)\\bproto=\"?https");

  private static final Pattern WEB_ORIGIN = Pattern.compile("(?i)http(s?)://(.+)");

  private final Endpoints endpoints;
  private final Host host;

  HttpGate(Endpoints endpoints, Host host) {
    this.endpoints = endpoints;
    this.host = host;
  }

  Endpoints.@Nullable Entry endpointOf(HttpRequest request) {
    return endpoints.byPath().get(pathOf(request));
  }

  boolean isDraining() {
    return host.isDraining();
  }

  /** HTTP/1.0 has no upgrades, so there the header means nothing. */
  static boolean isUpgrade(HttpRequest request) {
    return request.method().equals(HttpMethod.GET)
        && request.protocolVersion().equals(HttpVersion.HTTP_1_1)
        && request
            .headers()
            .containsValue(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET, true);
  }

  /** Returns the response to a request that is not a call, or null to let it through. */
  @Nullable FullHttpResponse screen(
      HttpRequest request, boolean secure, boolean pastConnectionLimit) {
    HttpMethod method = request.method();
    Endpoints.Entry entry = endpointOf(request);
    String origin = request.headers().get(HttpHeaderNames.ORIGIN);
    if (!endpoints.servesHost(request.headers().get(HttpHeaderNames.HOST))) {
      return text(
          HttpResponseStatus.FORBIDDEN,
          "This loopback server does not serve that Host; see allowHost(...)");
    } else if (pathOf(request).equals(HEALTH)
        && !method.equals(HttpMethod.POST)
        && !isUpgrade(request)) {
      Health health = pastConnectionLimit ? Health.STALLED : host.health();
      return text(
          health == Health.SERVING ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE,
          health.toString());
    } else if (request.uri().equals("*")) {
      return options();
    } else if (entry == null) {
      return text(HttpResponseStatus.NOT_FOUND, "No endpoint has this path");
    } else if (origin != null && !entry.web().allows(origin) && !isOwn(origin, request, secure)) {
      return text(
          HttpResponseStatus.FORBIDDEN,
          "Pages from that Origin may not call this endpoint; see allowOrigin(...), or allowHost(...) for the site's own pages behind a proxy");
    } else if (isUpgrade(request)) {
      FullHttpResponse off = unlessEnabled(Protocol.WEBSOCKET);
      return off != null ? off : ServerUpgrade.refusal(request, HttpGate::text);
    } else if (method.equals(HttpMethod.OPTIONS)) {
      return allowing(entry, preflight(request));
    } else if (method.equals(HttpMethod.POST)) {
      return null;
    }
    WebPage page = entry.web().page();
    if (page != null && (method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD))) {
      return page.response(method.equals(HttpMethod.GET));
    }
    return allowing(
        entry, text(HttpResponseStatus.METHOD_NOT_ALLOWED, "POST a JSON-RPC or XML-RPC call here"));
  }

  private static FullHttpResponse allowing(Endpoints.Entry entry, FullHttpResponse response) {
    String methods = entry.web().page() == null ? "POST, OPTIONS" : "GET, HEAD, POST, OPTIONS";
    response.headers().set(HttpHeaderNames.ALLOW, methods);
    return response;
  }

  @Nullable FullHttpResponse unlessEnabled(Protocol protocol) {
    return endpoints.protocols().contains(protocol)
        ? null
        : text(HttpResponseStatus.FORBIDDEN, "Protocol." + protocol + " is switched off");
  }

  /** Lets an allowed page read a response. */
  void addCors(HttpRequest request, HttpHeaders response) {
    String origin = request.headers().get(HttpHeaderNames.ORIGIN);
    Endpoints.Entry entry = origin == null ? null : endpointOf(request);
    if (entry == null || !entry.web().allows(origin)) {
      return;
    }
    response
        .set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_ORIGIN, origin)
        .set(HttpHeaderNames.VARY, "Origin");
    if (entry.web().credentials()) {
      response.set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_CREDENTIALS, "true");
    }
    if (response.contains(HttpHeaderNames.WWW_AUTHENTICATE)) {
      response.set(HttpHeaderNames.ACCESS_CONTROL_EXPOSE_HEADERS, HttpHeaderNames.WWW_AUTHENTICATE);
    }
  }

  /**
   * Returns whether an origin is the server's own. A request that came without TLS may have had it
   * as far as a proxy, so there either scheme will do, unless the proxy says that it had.
   */
  private boolean isOwn(String origin, HttpRequest request, boolean secure) {
    HttpHeaders headers = request.headers();
    String host = headers.get(HttpHeaderNames.HOST, "");
    boolean https =
        secure
            || headers.containsValue("x-forwarded-proto", "https", true)
            || FORWARDED_HTTPS.matcher(headers.get("forwarded", "")).find();
    Matcher page = WEB_ORIGIN.matcher(origin);
    if (!page.matches() || (https && page.group(1).isEmpty())) {
      return false;
    }
    return page.group(2).equalsIgnoreCase(host) || isOwnBehindProxy(page.group(2), host, headers);
  }

  /**
   * A proxy may replace the {@code Host}, or drop its port. A page is then ours if the user has
   * named its host, unless the request still shows that it came from another port.
   */
  private boolean isOwnBehindProxy(String page, String host, HttpHeaders headers) {
    String name = Endpoints.nameIn(page);
    String site = headers.get("sec-fetch-site");
    // A loopback Host is likely to be the proxy's own address for us, so its port says nothing.
    boolean otherPort =
        host.toLowerCase(Locale.ROOT).startsWith(name + ":") && !Endpoints.isLoopback(name);
    return endpoints.hosts().contains(name)
        && (site == null ? !otherPort : site.equals("same-origin"));
  }

  private static FullHttpResponse options() {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.NO_CONTENT, Unpooled.EMPTY_BUFFER);
    response.headers().set(HttpHeaderNames.ALLOW, "POST, OPTIONS");
    return response;
  }

  private static FullHttpResponse preflight(HttpRequest request) {
    FullHttpResponse response = options();
    response
        .headers()
        .set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_METHODS, "POST")
        .set(
            HttpHeaderNames.ACCESS_CONTROL_ALLOW_HEADERS,
            request.headers().get(HttpHeaderNames.ACCESS_CONTROL_REQUEST_HEADERS, "content-type"))
        .setInt(HttpHeaderNames.ACCESS_CONTROL_MAX_AGE, 600);
    return response;
  }

  static FullHttpResponse text(HttpResponseStatus status, String text) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer((text + "\n").getBytes(UTF_8)));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, "text/plain; charset=utf-8")
        .setInt(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes());
    return response;
  }

  static RequestSource sourceOf(HttpRequest request, Endpoint endpoint, Format format) {
    int mark = request.uri().indexOf('?');
    return new RequestSource(
        endpoint, format, metadataOf(request), mark < 0 ? null : request.uri().substring(mark + 1));
  }

  static Map<String, String> metadataOf(HttpRequest request) {
    Map<String, String> metadata = new LinkedHashMap<>();
    request
        .headers()
        .forEach(
            header ->
                metadata.merge(
                    header.getKey().toLowerCase(Locale.ROOT),
                    header.getValue(),
                    (a, b) -> a + ", " + b));
    return Collections.unmodifiableMap(metadata);
  }

  private static String pathOf(HttpRequest request) {
    String target = request.uri();
    int query = target.indexOf('?');
    return query < 0 ? target : target.substring(0, query);
  }
}
