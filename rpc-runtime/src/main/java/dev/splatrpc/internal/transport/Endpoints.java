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
 * @param hosts the names that the user has given the site
 * @param checksHost whether only those names, and loopback ones, are served
 */
public record Endpoints(
    Map<String, Endpoints.Entry> byPath,
    Set<Protocol> protocols,
    Set<String> hosts,
    boolean checksHost) {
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
    if (!checksHost || header == null) {
      return true;
    }
    String host = nameIn(header);
    return hosts.contains(host) || isLoopback(host);
  }

  public static boolean isLoopback(String name) {
    return name.equals("127.0.0.1") || LOOPBACK.matcher(name).matches();
  }

  /** Returns a host without its port, in lower case. */
  public static String nameIn(String authority) {
    int colon = authority.lastIndexOf(':');
    return (colon > authority.lastIndexOf(']') ? authority.substring(0, colon) : authority)
        .toLowerCase(Locale.ROOT);
  }
}
