package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.Health;
import dev.splatrpc.Protocol;
import dev.splatrpc.internal.host.Host;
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
import org.jspecify.annotations.Nullable;

/** Decides what an HTTP request is for, and whether a web page may make it. */
public final class HttpGate {
  private static final String HEALTH = "/health";

  private final Endpoints endpoints;
  private final Host host;

  public HttpGate(Endpoints endpoints, Host host) {
    this.endpoints = endpoints;
    this.host = host;
  }

  Endpoints.@Nullable Entry endpointOf(HttpRequest request) {
    return endpoints.byPath().get(pathOf(request));
  }

  static boolean isUpgrade(HttpRequest request) {
    return request.method().equals(HttpMethod.GET)
        && request
            .headers()
            .containsValue(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET, true);
  }

  /** Returns the response to a request that is not a call, or null to let it through. */
  @Nullable FullHttpResponse screen(HttpRequest request, boolean pastConnectionLimit) {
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
    } else if (entry == null) {
      return text(HttpResponseStatus.NOT_FOUND, "No endpoint has this path");
    } else if (origin != null && !isAllowed(request, entry) && !isOwn(origin, request)) {
      return text(
          HttpResponseStatus.FORBIDDEN,
          "Pages from that Origin may not call this endpoint; see allowOrigin(...)");
    } else if (isUpgrade(request)) {
      return unlessEnabled(Protocol.WEBSOCKET);
    } else if (method.equals(HttpMethod.OPTIONS)) {
      return preflight(request);
    } else if (!method.equals(HttpMethod.POST)) {
      FullHttpResponse response =
          text(HttpResponseStatus.METHOD_NOT_ALLOWED, "POST a JSON-RPC or XML-RPC call here");
      response.headers().set(HttpHeaderNames.ALLOW, "POST, OPTIONS");
      return response;
    }
    return null;
  }

  @Nullable FullHttpResponse unlessEnabled(Protocol protocol) {
    return endpoints.protocols().contains(protocol)
        ? null
        : text(HttpResponseStatus.FORBIDDEN, "Protocol." + protocol + " is switched off");
  }

  /** Lets an allowed page read a response. */
  void addCors(HttpRequest request, HttpHeaders response) {
    Endpoints.Entry entry =
        request.headers().contains(HttpHeaderNames.ORIGIN) ? endpointOf(request) : null;
    if (entry != null && isAllowed(request, entry)) {
      response
          .set(
              HttpHeaderNames.ACCESS_CONTROL_ALLOW_ORIGIN,
              request.headers().get(HttpHeaderNames.ORIGIN))
          .set(HttpHeaderNames.VARY, "Origin");
    }
  }

  private static boolean isAllowed(HttpRequest request, Endpoints.Entry entry) {
    return entry.origins().contains("*")
        || entry
            .origins()
            .contains(request.headers().get(HttpHeaderNames.ORIGIN).toLowerCase(Locale.ROOT));
  }

  /** Some WebSocket libraries name the server itself as their origin. */
  private static boolean isOwn(String origin, HttpRequest request) {
    String name = request.headers().get(HttpHeaderNames.HOST);
    return origin.equalsIgnoreCase("http://" + name) || origin.equalsIgnoreCase("https://" + name);
  }

  private static FullHttpResponse preflight(HttpRequest request) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.NO_CONTENT, Unpooled.EMPTY_BUFFER);
    response
        .headers()
        .set(HttpHeaderNames.ALLOW, "POST, OPTIONS")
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
