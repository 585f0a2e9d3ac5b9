package dev.splatrpc.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A node's data: {@code host:port} in UTF-8. The port follows the last colon, so an IPv6 literal
 * needs no brackets, though it may have them. Nothing here looks up a name.
 */
final class Addresses {
  private static final Pattern ADDRESS = Pattern.compile("([^\\s/\\p{Cntrl}]+):(\\d{1,5})");
  private static final Pattern IPV4_WILDCARD = Pattern.compile("0+(\\.0+){0,3}");

  private Addresses() {}

  static byte[] encode(InetSocketAddress address) {
    byte[] data = text(address).getBytes(UTF_8);
    if (decode(data) == null) {
      throw new IllegalArgumentException("No client could connect to " + text(address));
    }
    return data;
  }

  static String text(InetSocketAddress address) {
    return withoutBrackets(address.getHostString()) + ":" + address.getPort();
  }

  /** Returns null if the data is no address. */
  static @Nullable InetSocketAddress decode(byte[] data) {
    Matcher parts = ADDRESS.matcher(new String(data, UTF_8).strip());
    if (!parts.matches()) {
      return null;
    }
    String host = withoutBrackets(parts.group(1));
    int port = Integer.parseInt(parts.group(2));
    boolean isHost = host.contains(":") ? ipv6(host) != null : !host.isEmpty();
    return isHost && port > 0 && port <= 0xffff
        ? InetSocketAddress.createUnresolved(host, port)
        : null;
  }

  static boolean isWildcard(InetSocketAddress address) {
    if (!address.isUnresolved()) {
      return address.getAddress().isAnyLocalAddress();
    }
    String host = withoutBrackets(address.getHostString());
    InetAddress literal = host.contains(":") ? ipv6(host) : null;
    return literal != null ? literal.isAnyLocalAddress() : IPV4_WILDCARD.matcher(host).matches();
  }

  /** A zone, as in {@code %eth0}, names an interface that another machine may not have. */
  static String withoutZone(String literal) {
    return literal.replaceFirst("%.*", "");
  }

  private static String withoutBrackets(String host) {
    return host.startsWith("[") && host.endsWith("]") ? host.substring(1, host.length() - 1) : host;
  }

  private static @Nullable InetAddress ipv6(String host) {
    try {
      // In brackets it is only ever parsed.
      return InetAddress.getAllByName("[" + withoutZone(host) + "]")[0];
    } catch (UnknownHostException malformed) {
      return null;
    }
  }
}
