package dev.splatrpc.spring;

import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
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
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.RequestPath;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.server.ResponseStatusException;

/** Finds the endpoints that are on the application's own HTTP port, for either web stack. */
final class WebEndpoints {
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
      RequestPath path, HostedRequest request, Optional<? extends Principal> principal)
      throws IOException {
    Principal identity =
        principal
            .filter(given -> extensions.stream().noneMatch(each -> each.isNobody(given)))
            .orElse(null);
    return server
        .getObject()
        .latest()
        .orElseThrow(() -> new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE))
        .hosted(path.pathWithinApplication().value())
        .handle(request.as(identity));
  }

  static Map<String, List<String>> headersOf(HttpHeaders headers) {
    Map<String, List<String>> copy = new LinkedHashMap<>();
    headers.forEach(copy::put);
    return copy;
  }

  /** The application may have set CORS headers already, and none but {@code Vary} may repeat. */
  static void copyHeaders(
      HostedResponse from, BiConsumer<String, String> set, BiConsumer<String, String> add) {
    from.headers().forEach((name, value) -> (name.equals("vary") ? add : set).accept(name, value));
  }
}
