package dev.splatrpc.spring;

import dev.splatrpc.HostedEndpoint;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.spi.HostedSocket;
import java.io.IOException;
import java.security.Principal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.RequestPath;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.server.ResponseStatusException;

/** Finds the endpoints that are on the application's own HTTP port, for either web stack. */
final class WebEndpoints {
  private static final String SUBPROTOCOL = "sec-websocket-protocol";

  private final Supplier<Set<String>> paths;
  private final ObjectProvider<SplatServer> server;
  private final List<Extension> extensions;

  /** The beans are fetched late, because a service may itself need the web infrastructure. */
  WebEndpoints(
      ObjectProvider<SplatEndpoint> endpoints,
      ObjectProvider<SplatServer> server,
      List<Extension> extensions) {
    this.extensions = extensions;
    this.server = server;
    Supplier<Set<String>> found =
        () ->
            endpoints.stream()
                .filter(each -> each.web)
                .map(each -> each.path)
                .collect(Collectors.toSet());
    paths = SingletonSupplier.of(found)::obtain;
  }

  /** The path is compared as it was sent, so that no spelling gets here past a security rule. */
  boolean has(RequestPath path) {
    return paths.get().contains(path.pathWithinApplication().value());
  }

  HostedResponse handle(
      RequestPath path,
      HostedRequest request,
      Optional<? extends Principal> principal,
      boolean mayUpgrade)
      throws IOException {
    Principal identity =
        principal
            .filter(given -> extensions.stream().noneMatch(each -> each.isNobody(given)))
            .orElse(null);
    HostedEndpoint endpoint =
        server
            .getObject()
            .latest()
            .orElseThrow(() -> new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE))
            .hosted(path.pathWithinApplication().value());
    return ((HostedSocket.Acceptor) endpoint).handle(request.as(identity), mayUpgrade);
  }

  static Map<String, List<String>> headersOf(HttpHeaders headers) {
    Map<String, List<String>> copy = new LinkedHashMap<>();
    headers.forEach(copy::put);
    return copy;
  }

  /**
   * The application may have set CORS headers already, and none but {@code Vary} may repeat. A
   * WebSocket's handshake names the subprotocol itself.
   */
  static void copyHeaders(
      HostedResponse from, BiConsumer<String, String> set, BiConsumer<String, String> add) {
    from.headers()
        .forEach(
            (name, value) -> {
              if (!name.equals(SUBPROTOCOL)) {
                (name.equals("vary") ? add : set).accept(name, value);
              }
            });
  }

  static List<String> subprotocolsOf(HostedSocket socket) {
    return Stream.ofNullable(socket.headers().get(SUBPROTOCOL)).toList();
  }
}
