package dev.splatrpc.internal.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.internal.socket.Location;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A channel's URI, taken apart. No error quotes it, because it may hold a password.
 *
 * @param login the {@code user:password} before the host
 * @param socket the file of a Unix domain socket, which then stands in for the host
 */
public record Target(
    Scheme scheme, @Nullable String login, Location location, @Nullable SocketAddress socket) {
  public static Target parse(String text) {
    try {
      URI uri = text.contains("://") ? new URI(text) : null;
      if (uri == null || uri.getScheme() == null || uri.isOpaque()) {
        throw needsHost();
      }
      Scheme scheme = Scheme.named(uri.getScheme().toLowerCase(Locale.ROOT));
      String authority = requireNonNullElse(uri.getRawAuthority(), "");
      int at = authority.lastIndexOf('@');
      String login = at < 0 ? null : decode(authority.substring(0, at));
      String host = authority.substring(at + 1);
      if (host.isEmpty() && !scheme.unix()) {
        throw needsHost();
      }
      Target target =
          scheme.unix()
              ? ofSocket(scheme, login, host, uri)
              : new Target(scheme, login, Location.of(uri, scheme.tls()), null);
      if (!scheme.transport().isWeb() && !target.location.target().matches("/(\\?.*)?")) {
        throw new IllegalArgumentException(
            scheme.name()
                + ":// reaches only the default endpoint; use http:// or ws:// for a path");
      }
      return target;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("A channel's URI is malformed: " + e.getReason());
    }
  }

  /**
   * The file is the URI's path, up to any {@code :/}; or else it is percent-encoded as the host.
   */
  private static Target ofSocket(Scheme scheme, @Nullable String login, String host, URI uri)
      throws URISyntaxException {
    String file = host;
    String target = Location.targetOf(uri);
    if (host.isEmpty()) {
      String[] parts = uri.getRawPath().split(":(?=/)", 2);
      String query = uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery();
      file = parts[0];
      target = Location.targetOf(new URI("//host" + (parts.length > 1 ? parts[1] : "") + query));
    } else if (!decode(host).contains("/")) {
      throw new IllegalArgumentException(
          "A Unix socket's path follows two slashes, as in " + scheme.name() + ":///run/app.sock");
    }
    return new Target(
        scheme,
        login,
        new Location(scheme.tls(), "localhost", -1, target),
        SocketFile.addressOf(Path.of(decode(file))));
  }

  private static IllegalArgumentException needsHost() {
    return new IllegalArgumentException(
        "A channel's URI needs a scheme and a host, as in tcp://127.0.0.1:9000");
  }

  private static String decode(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
  }

  /** Returns where the server is, if no resolver says so. */
  public SocketAddress address() {
    if (socket != null) {
      return socket;
    } else if (location.port() < 0 && !scheme.transport().isWeb()) {
      throw new IllegalArgumentException(
          scheme.name() + ":// has no default port, so the URI must give one");
    }
    return location.address();
  }

  /** Leaves the login out. */
  @Override
  public String toString() {
    return scheme.name() + "://" + location.hostHeader();
  }
}
