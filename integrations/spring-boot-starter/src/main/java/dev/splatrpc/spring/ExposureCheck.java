package dev.splatrpc.spring;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.Exposure;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Says at start-up what is served where, and refuses a port that is open by accident. */
final class ExposureCheck {
  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  private final List<Exposure> endpoints;
  private final boolean declaredOpen;
  private final boolean tls;
  private final boolean certified;

  ExposureCheck(List<Exposure> endpoints, SplatProperties.Server settings) {
    this.endpoints = endpoints;
    declaredOpen = settings.open();
    SplatProperties.ServerSsl ssl = settings.ssl();
    tls = ssl.bundle() != null && requireNonNullElse(ssl.enabled(), true);
    certified = tls && ssl.clientAuth() == SplatProperties.ClientAuth.NEED;
  }

  void refuseUndeclaredOpenPort() {
    List<String> open = endpoints.stream().filter(this::isOpen).map(Exposure::path).toList();
    if (!open.isEmpty() && !declaredOpen) {
      throw new IllegalStateException(
          "Spring Security's filters do not guard Splat's own port, so anyone who can connect could call "
              + open
              + ". Define an Authenticator bean, use SplatEndpoint.web, or set splat.server.open=true");
    }
  }

  private boolean isOpen(Exposure endpoint) {
    return !endpoint.methods().isEmpty()
        && !isAuthenticated(endpoint)
        && !certified
        && !endpoint.hosted();
  }

  private boolean isAuthenticated(Exposure endpoint) {
    return endpoint.authenticator().or(endpoints.get(0)::authenticator).isPresent();
  }

  void log(RpcServer server) {
    for (Exposure endpoint : endpoints) {
      if (endpoint.methods().isEmpty()) {
        continue;
      }
      boolean open = isOpen(endpoint);
      String line =
          "Serving %s %s, %s: %s"
              .formatted(
                  endpoint.path(),
                  place(endpoint, server),
                  open ? "NOT GUARDED, to anyone who can connect" : guard(endpoint),
                  methods(endpoint));
      if (open && server.hasPort()) {
        LOG.warn(line);
      } else {
        LOG.info(line);
      }
    }
  }

  private String place(Exposure endpoint, RpcServer server) {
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

  private String guard(Exposure endpoint) {
    if (isAuthenticated(endpoint)) {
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
