package dev.splatrpc.internal.net;

import dev.splatrpc.Protocol;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;

/** What a channel's URI asks for. */
public record Scheme(Protocol protocol, boolean tls) {
  private static final Map<String, Scheme> KNOWN =
      Map.of(
          "tcp", new Scheme(Protocol.TCP, false),
          "tcp+tls", new Scheme(Protocol.TCP, true),
          "splat", new Scheme(Protocol.SPLAT, false),
          "splat+tls", new Scheme(Protocol.SPLAT, true),
          "http", new Scheme(Protocol.HTTP, false),
          "https", new Scheme(Protocol.HTTP, true),
          "ws", new Scheme(Protocol.WEBSOCKET, false),
          "wss", new Scheme(Protocol.WEBSOCKET, true),
          "xmlrpc+http", new Scheme(Protocol.XML_RPC, false),
          "xmlrpc+https", new Scheme(Protocol.XML_RPC, true));

  /** Parses a URI. No error quotes it, because it may hold a password. */
  public static URI parse(String text) {
    try {
      URI uri = text.contains("://") ? new URI(text).parseServerAuthority() : null;
      if (uri == null || uri.getHost() == null) {
        throw new IllegalArgumentException(
            "A channel's URI needs a scheme and a host, as in tcp://127.0.0.1:9000");
      } else if (!of(uri).hasPaths() && uri.getRawPath().length() > 1) {
        throw new IllegalArgumentException(
            uri.getScheme()
                + ":// reaches only the default endpoint; use http:// or ws:// for a path");
      }
      return uri;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("A channel's URI is malformed: " + e.getReason());
    }
  }

  public static Scheme of(URI uri) {
    Scheme scheme = KNOWN.get(String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT));
    if (scheme == null) {
      throw new IllegalArgumentException(
          "The scheme '" + uri.getScheme() + "' is not one of " + new TreeSet<>(KNOWN.keySet()));
    }
    return scheme;
  }

  public static InetSocketAddress addressOf(URI uri) {
    Scheme scheme = of(uri);
    if (uri.getPort() < 0 && !scheme.hasPaths()) {
      throw new IllegalArgumentException(
          uri.getScheme() + ":// has no default port, so the URI must give one");
    }
    return InetSocketAddress.createUnresolved(
        hostOf(uri), uri.getPort() >= 0 ? uri.getPort() : scheme.tls ? 443 : 80);
  }

  static String hostOf(URI uri) {
    return uri.getHost().replace("[", "").replace("]", "");
  }

  public boolean isTwoWay() {
    return protocol != Protocol.HTTP && protocol != Protocol.XML_RPC;
  }

  private boolean hasPaths() {
    return protocol != Protocol.TCP && protocol != Protocol.SPLAT;
  }
}
