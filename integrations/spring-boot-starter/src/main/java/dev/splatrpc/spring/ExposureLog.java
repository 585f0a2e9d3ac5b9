package dev.splatrpc.spring;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.Exposure;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Says at start-up what is served where, and whether it is guarded. */
final class ExposureLog {
  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  private ExposureLog() {}

  static void write(List<Exposure> endpoints, RpcServer server, SplatProperties.ServerSsl ssl) {
    boolean tls = ssl.bundle() != null && requireNonNullElse(ssl.enabled(), true);
    boolean certified = tls && ssl.clientAuth() == SplatProperties.ClientAuth.NEED;
    for (Exposure endpoint : endpoints) {
      if (endpoint.methods().isEmpty()) {
        continue;
      }
      boolean authenticated =
          endpoint.authenticator().or(endpoints.get(0)::authenticator).isPresent();
      boolean open = !authenticated && !certified && !endpoint.hosted();
      String line =
          "Serving %s %s, %s: %s"
              .formatted(
                  endpoint.path(),
                  place(endpoint, server, tls),
                  open ? "NOT GUARDED, to anyone who can connect" : guard(endpoint, authenticated),
                  methods(endpoint));
      if (open && server.hasPort()) {
        LOG.warn(line);
      } else {
        LOG.info(line);
      }
    }
  }

  private static String place(Exposure endpoint, RpcServer server, boolean tls) {
    if (endpoint.hosted()) {
      return "on the application's HTTP port";
    } else if (!server.hasPort()) {
      return "on no port";
    }
    return "on "
        + server.address().getHostString()
        + ":"
        + server.port()
        + (tls ? " over TLS" : "");
  }

  private static String guard(Exposure endpoint, boolean authenticated) {
    if (authenticated) {
      return "guarded by an authenticator";
    }
    return endpoint.hosted()
        ? "guarded only by the application's filters"
        : "guarded by client certificates";
  }

  private static String methods(Exposure endpoint) {
    return endpoint.methods().stream()
        .map(Signature::method)
        .sorted()
        .map(name -> endpoint.guarded().contains(name) ? name + " (has a guard)" : name)
        .collect(joining(", "));
  }
}
