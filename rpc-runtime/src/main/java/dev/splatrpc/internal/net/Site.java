package dev.splatrpc.internal.net;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Protocol;
import dev.splatrpc.internal.call.Endpoint;
import dev.splatrpc.internal.message.Format;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a server offers on its port.
 *
 * @param endpoints by path
 * @param hosts the {@code Host} names that are served beside loopback ones, or null to serve any
 */
public record Site(
    Map<String, Site.Entry> endpoints, Set<Protocol> protocols, @Nullable Set<String> hosts) {
  /** One endpoint, and how it is spoken to. */
  public record Entry(Endpoint endpoint, Format json, Format xml, Set<String> origins) {}

  private static final Pattern LOOPBACK =
      Pattern.compile("([\\w.-]+\\.)?localhost\\.?|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)]");

  /** Returns the endpoint of transports that have no path. */
  public Entry root() {
    return requireNonNull(endpoints.get("/"));
  }

  /**
   * A page can point a name of its own at 127.0.0.1, and is then of the same origin. Its Host
   * header gives it away.
   */
  boolean servesHost(@Nullable String header) {
    if (hosts == null || header == null) {
      return true;
    }
    int colon = header.lastIndexOf(':');
    String host =
        (colon > header.lastIndexOf(']') ? header.substring(0, colon) : header)
            .toLowerCase(Locale.ROOT);
    return host.equals("127.0.0.1") || hosts.contains(host) || LOOPBACK.matcher(host).matches();
  }
}
