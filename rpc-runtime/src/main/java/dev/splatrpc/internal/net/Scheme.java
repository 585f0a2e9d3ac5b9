package dev.splatrpc.internal.net;

import dev.splatrpc.internal.transport.Transport;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What the scheme of a channel's URI asks for: a transport, and perhaps TLS or a Unix socket. */
public record Scheme(String name, Transport transport, boolean tls, boolean unix) {
  private static final String UNIX = "+unix";

  static Scheme named(String name) {
    boolean unix = name.endsWith(UNIX);
    String base = unix ? name.substring(0, name.length() - UNIX.length()) : name;
    Set<String> known = new TreeSet<>();
    for (Transport transport : Transports.ALL) {
      if (base.equals(transport.scheme(false)) || base.equals(transport.scheme(true))) {
        return new Scheme(name, transport, base.equals(transport.scheme(true)), unix);
      }
      known.addAll(List.of(transport.scheme(false), transport.scheme(true)));
    }
    throw new IllegalArgumentException(
        "The scheme '%s' is not one of %s, or one of them and %s".formatted(name, known, UNIX));
  }
}
