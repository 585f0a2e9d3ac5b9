package dev.splatrpc.internal.transport;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Protocol;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.server.Endpoint;
import dev.splatrpc.internal.server.RequestSource;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a server offers on its port.
 *
 * @param hosts the {@code Host} names that are served beside loopback ones, or null to serve any
 */
public record Endpoints(
    Map<String, Endpoints.Entry> byPath, Set<Protocol> protocols, @Nullable Set<String> hosts) {
  /** One endpoint, and how it is spoken to. */
  public record Entry(Endpoint endpoint, Format json, Format xml, WebOptions web) {}

  private static final Pattern LOOPBACK =
      Pattern.compile("([\\w.-]+\\.)?localhost\\.?|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)]");

  /** Returns the endpoint of transports that have no path. */
  public RequestSource rootSource() {
    Entry root = requireNonNull(byPath.get("/"));
    return new RequestSource(root.endpoint, root.json, Map.of());
  }

  /**
   * A page can point a name of its own at 127.0.0.1, and is then of the same origin. Its Host
   * header gives it away.
   */
  public boolean servesHost(@Nullable String header) {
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
