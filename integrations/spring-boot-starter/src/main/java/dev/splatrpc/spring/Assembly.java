package dev.splatrpc.spring;

import dev.splatrpc.Authenticator;
import dev.splatrpc.Authorizer;
import dev.splatrpc.CallContext;
import dev.splatrpc.EndpointBuilder;
import dev.splatrpc.Exposure;
import dev.splatrpc.Interceptor;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Sets a server up from the properties and the beans. What the application says comes first. A bean
 * that it has placed itself is used there alone, and the others fill what is left.
 */
final class Assembly {
  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  private final SplatProperties.Server settings;
  private final ConfigurableListableBeanFactory beans;
  private final ServerBuilder builder = RpcServer.builder();
  private final Map<String, EndpointBuilder<?>> web = new HashMap<>();

  Assembly(SplatProperties.Server settings, ConfigurableListableBeanFactory beans) {
    this.settings = settings;
    this.beans = beans;
  }

  /** Returns null if there is nothing to serve. */
  @Nullable ServerBuilder assemble() {
    applyProperties();
    beans
        .getBeanProvider(ServerCustomizer.class)
        .orderedStream()
        .forEach(customizer -> customizer.customize(builder));
    List<SplatEndpoint> endpoints =
        beans.getBeanProvider(SplatEndpoint.class).orderedStream().toList();
    endpoints.forEach(this::add);

    Placed placed = new Placed(beans, builder.exposure());
    if (endpoints.isEmpty()) {
      new Unasked(beans, placed).dispatchers().forEach(builder::add);
    }
    List<Interceptor> interceptors = placed.spareInterceptors();
    List<Exposure> serving =
        builder.exposure().stream().filter(endpoint -> !endpoint.methods().isEmpty()).toList();
    if (serving.isEmpty()) {
      if (!interceptors.isEmpty()) {
        LOG.warn(
            "Interceptor beans wrap the calls that are served, and there are none. For a client, name them in splat.clients.NAME.interceptors");
      }
      return null;
    } else if (serving.stream().allMatch(Exposure::hosted)) {
      builder.withoutPort();
    }

    beans
        .getBeanProvider(Extension.class)
        .orderedStream()
        .forEach(extension -> extension.extend(builder));
    interceptors.forEach(builder::intercept);
    placed.spareObservers().forEach(builder::observe);
    addGuards(placed);
    return builder;
  }

  private void applyProperties() {
    if (settings.port() != -1) {
      builder.listen(new InetSocketAddress(settings.address(), settings.port()));
    }
    builder.shutdownDelay(settings.shutdownDelay()).shutdownTimeout(settings.shutdownTimeout());
    new Bundles(beans).forServer(settings.ssl()).ifPresent(builder::tls);
    Optional.ofNullable(settings.timeout()).ifPresent(builder::timeout);
    settings
        .limits()
        .forEach((limit, text) -> builder.limit(limit, SplatProperties.valueOf(limit, text)));
  }

  private void add(SplatEndpoint endpoint) {
    if (!endpoint.web && endpoint.path.equals("/")) {
      endpoint.setUp.accept(builder);
    } else if (!endpoint.web) {
      builder.endpoint(endpoint.path, endpoint.setUp);
    } else if (beans.getBeanNamesForType(WebEndpoints.class).length > 0) {
      builder.hosted(
          endpoint.path, endpoint.setUp.andThen(hosted -> web.put(endpoint.path, hosted)));
    } else {
      throw new IllegalStateException(
          "SplatEndpoint.web(\""
              + endpoint.path
              + "\", ...) needs a web application, with Spring MVC or WebFlux");
    }
  }

  private void addGuards(Placed placed) {
    Exposure own = builder.exposure().get(0);
    placed.spareGuard(Authorizer.class, Exposure::authorizer, own).ifPresent(builder::authorizer);
    placed
        .spareGuard(Authenticator.class, Exposure::authenticator, own)
        .ifPresent(builder::authenticator);
    builder.exposure().get(0).authenticator().ifPresent(this::acceptLogInsBeside);
  }

  /** Whoever the application's filters have logged in need not show a second credential. */
  private void acceptLogInsBeside(Authenticator servers) {
    Authenticator loggedIn = CallContext::identity;
    builder.exposure().stream()
        .filter(endpoint -> endpoint.authenticator().isEmpty() && endpoint.hosted())
        .map(endpoint -> web.get(endpoint.path()))
        .filter(Objects::nonNull)
        .forEach(endpoint -> endpoint.authenticator(loggedIn.or(servers)));
  }
}
