package dev.splatrpc.internal.http;

import dev.splatrpc.internal.socket.Location;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponse;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where a response sends a POST, if anywhere.
 *
 * @param remark for an error's message: why a redirect is not followed
 */
record Redirect(@Nullable Location to, String remark) {
  private static final Redirect NONE = new Redirect(null, "");
  private static final Pattern UNESCAPED = Pattern.compile("[^!-~]|[\"<>\\\\^`{|}]");
  private static final int MAX_REDIRECTS = 10;

  static Redirect of(HttpResponse response, Location from, int earlier) {
    int status = response.status().code();
    String location = status / 100 == 3 ? response.headers().get(HttpHeaderNames.LOCATION) : null;
    if (location == null) {
      return NONE;
    } else if (status != 307 && status != 308) {
      return refused("only 307 and 308 keep the POST");
    } else if (earlier == MAX_REDIRECTS) {
      return refused(MAX_REDIRECTS + " have come before it");
    }
    try {
      URI uri = resolve(from, new URI(escaped(location.strip())));
      boolean tls = "https".equalsIgnoreCase(uri.getScheme());
      return tls || ("http".equalsIgnoreCase(uri.getScheme()) && !from.tls())
          ? new Redirect(Location.of(uri, tls), "")
          : refused(from.tls() ? "it leaves HTTPS" : "it leaves HTTP");
    } catch (URISyntaxException e) {
      return refused("its Location is malformed");
    }
  }

  /** Servers send what browsers take. Each character of a header stands for one byte. */
  private static String escaped(String location) {
    return UNESCAPED
        .matcher(location)
        .replaceAll(found -> "%%%02X".formatted((int) found.group().charAt(0)));
  }

  /**
   * {@link URI} follows an older RFC, which drops the last segment before a lone query, and keeps a
   * {@code ..} above the root.
   */
  private static URI resolve(Location from, URI reference) throws URISyntaxException {
    URI base = new URI(from.url());
    URI resolved =
        reference.toString().startsWith("?")
            ? base.resolve(base.getRawPath() + reference)
            : base.resolve(reference);
    return new URI(resolved.toString().replaceFirst("^([^/]*//[^/?#]*)(/\\.\\.(?=/))+", "$1"));
  }

  private static Redirect refused(String why) {
    return new Redirect(null, " (the redirect is not followed, as " + why + ")");
  }
}
