package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.Refusal;
import dev.splatrpc.internal.value.Texts;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponse;
import java.util.Collections;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the status and headers of a response tell a caller who got no answer. */
final class Statuses {
  /** A server, or the proxy before it, says with these that it cannot serve. */
  private static final Set<Integer> UNWELL = Set.of(502, 503, 504);

  private static final Set<Integer> BUSY = Set.of(429, 503);
  private static final int MAX_BODY_BYTES = 4 << 10;

  private Statuses() {}

  /** Such a status often comes from a gateway, with a JSON error that is not the server's. */
  static boolean speaksForItself(int status) {
    return status == 401 || status == 403 || BUSY.contains(status) || UNWELL.contains(status);
  }

  /** {@code what} follows the status in the message. */
  static Refusal of(HttpResponse response, byte[] body, String what) {
    int code =
        switch (response.status().code()) {
          case 401 -> RpcException.UNAUTHENTICATED;
          case 403 -> RpcException.FORBIDDEN;
          default -> RpcException.UNAVAILABLE;
        };
    return of(response, body, what, code);
  }

  /** Whatever a proxy refuses, the server has not judged the caller. */
  static Refusal ofProxy(HttpResponse response) {
    return of(response, new byte[0], "from its proxy", RpcException.UNAVAILABLE);
  }

  private static Refusal of(HttpResponse response, byte[] body, String what, int code) {
    int status = response.status().code();
    String start = new String(body, 0, Math.min(body.length, MAX_BODY_BYTES), UTF_8).strip();
    String retryAfter = response.headers().get(HttpHeaderNames.RETRY_AFTER);
    return new Refusal(
        "HTTP " + status,
        what
            + (start.isEmpty() ? "" : ": " + Texts.quote(start))
            + (retryAfter == null ? "" : "; Retry-After: " + Texts.clip(retryAfter, 40)),
        code,
        Map.of("status", status, "headers", shown(response.headers()), "body", start),
        BUSY.contains(status) ? retryAfter(response.headers()) : Refusal.NEVER,
        UNWELL.contains(status));
  }

  /** A cookie is a credential, and errors end up in logs. */
  private static Map<String, String> shown(HttpHeaders headers) {
    Map<String, String> shown = new LinkedHashMap<>();
    headers.forEach(
        header ->
            shown.merge(
                header.getKey().toLowerCase(Locale.ROOT),
                header.getValue(),
                (first, second) -> first + ", " + second));
    shown.remove("set-cookie");
    return Collections.unmodifiableMap(shown);
  }

  /** A date is measured against the server's own clock, if it shows that. */
  private static long retryAfter(HttpHeaders headers) {
    String asked = headers.get(HttpHeaderNames.RETRY_AFTER, "").strip();
    if (asked.matches("\\d+(\\.\\d+)?")) {
      return SECONDS.toNanos((long) Math.ceil(Double.parseDouble(asked)));
    }
    Date then = dateOf(asked);
    Date served = dateOf(headers.get(HttpHeaderNames.DATE, ""));
    long now = served != null ? served.toInstant().toEpochMilli() : System.currentTimeMillis();
    return then == null
        ? 0
        : MILLISECONDS.toNanos(Math.max(0, then.toInstant().toEpochMilli() - now));
  }

  /** Netty's parser throws for a long text, where it returns null for any other that is no date. */
  private static @Nullable Date dateOf(String text) {
    return text.length() > 64 ? null : DateFormatter.parseHttpDate(text);
  }
}
