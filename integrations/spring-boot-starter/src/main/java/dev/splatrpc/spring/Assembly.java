package dev.splatrpc.spring;

import dev.splatrpc.Authenticator;
import dev.splatrpc.Authorizer;
import dev.splatrpc.CallContext;
import dev.splatrpc.CallObserver;
import dev.splatrpc.Dispatcher;
import dev.splatrpc.EndpointBuilder;
import dev.splatrpc.Exposure;
import dev.splatrpc.Interceptor;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

/**
 * Sets a server up from the properties and the beans. What the application says comes first. A bean
 * that it has placed itself is used there alone, and the others fill what is left.
 */
final class Assembly {
  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  private record Place(String path, boolean hosted) {}

  private final SplatProperties.Server settings;
  private final ConfigurableListableBeanFactory beans;
  private final GuardBeans guards;

  private final ServerBuilder builder = RpcServer.builder();

  /** The builders of the endpoint beans. */
  private final Map<Place, EndpointBuilder<?>> declared = new HashMap<>();

  Assembly(
      SplatProperties.Server settings, ConfigurableListableBeanFactory beans, GuardBeans guards) {
    this.settings = settings;
    this.beans = beans;
    this.guards = guards;
  }

  /** Returns null if there is nothing to serve. */
  @Nullable ServerBuilder assemble() {
    List<Extension> extensions = all(Extension.class);
    applyProperties();
    extensions.forEach(extension -> extension.prepare(builder));
    all(ServerCustomizer.class).forEach(customizer -> customizer.customize(builder));
    List<SplatEndpoint> endpoints = ours(SplatEndpoint.class);
    endpoints.forEach(this::add);

    ServiceBeans services = new ServiceBeans(beans);
    List<Dispatcher> marked = services.marked();
    marked.forEach(builder::add);
    List<Exposure> places = new ArrayList<>(builder.exposure());
    beans
        .getBeansOfType(ChannelFactory.class)
        .values()
        .forEach(channel -> places.add(channel.exposure(beans)));
    services.reportUnserved(places);
    List<?> placed = places.stream().flatMap(place -> place.interceptors().stream()).toList();
    List<Interceptor> interceptors = allBut(guards.interceptors(), placed);
    List<Exposure> serving =
        builder.exposure().stream().filter(endpoint -> !endpoint.methods().isEmpty()).toList();
    if (serving.isEmpty()) {
      if (!interceptors.isEmpty()) {
        LOG.warn(
            "Interceptor beans wrap the calls that are served, and there are none. For a client, name them in splat.clients.NAME.interceptors");
      }
      return null;
    } else if (endpoints.isEmpty() && marked.isEmpty() && ours(ServerCustomizer.class).isEmpty()) {
      return null;
    } else if (serving.stream().allMatch(Exposure::hosted)) {
      builder.withoutPort();
    }

    extensions.forEach(extension -> extension.extend(builder));
    interceptors.forEach(builder::intercept);
    // An observer that is an interceptor too has been registered as both.
    guards
        .observers()
        .orderedStream()
        .filter(each -> !(each instanceof Interceptor))
        .forEach(builder::observe);
    addGuards(places);
    return builder;
  }

  private <T> List<T> all(Class<T> type) {
    return beans.getBeanProvider(type).orderedStream().toList();
  }

  private static <T> List<T> allBut(ObjectProvider<T> candidates, List<?> placed) {
    return candidates.orderedStream().filter(bean -> !placed.contains(bean)).toList();
  }

  /** Leaves out the beans of a parent context that has a server of its own for them. */
  private <T> List<T> ours(Class<T> type) {
    BeanFactory parent = beans.getParentBeanFactory();
    return parent != null && parent.containsBean(SplatServer.NAME)
        ? List.copyOf(beans.getBeansOfType(type).values())
        : all(type);
  }

  private void applyProperties() {
    if (settings.port() != -1) {
      builder.listen(new InetSocketAddress(settings.address(), settings.port()));
    }
    builder.shutdownDelay(settings.shutdownDelay()).shutdownTimeout(settings.shutdownTimeout());
    new Bundles(beans).forServer(settings.ssl()).ifPresent(builder::tls);
    Optional.ofNullable(settings.timeout()).ifPresent(builder::timeout);
    Optional.ofNullable(settings.keepAlive()).ifPresent(builder::keepAlive);
    settings.allowedHosts().forEach(builder::allowHost);
    settings.allowedOrigins().forEach(builder::allowOrigin);
    VirtualThreads.executor(beans.getBean(Environment.class)).ifPresent(builder::executor);
    if (settings.direct()) {
      builder.direct();
    }
    if (settings.accessLog()) {
      // First, so that it is told of a call's end while the call's trace is still open.
      builder.observe(CallObserver.accessLog(LogFactory.getLog("dev.splatrpc.access")::info));
    }
    settings
        .limits()
        .forEach((limit, text) -> builder.limit(limit, SplatProperties.valueOf(limit, text)));
  }

  private void add(SplatEndpoint endpoint) {
    Place place = new Place(endpoint.path, endpoint.web);
    if (declared.containsKey(place)) {
      throw new IllegalStateException("Two SplatEndpoint beans have the path " + endpoint.path);
    }
    Consumer<EndpointBuilder<?>> setUp =
        endpoint.setUp.andThen(
            at -> {
              settings.allowedOrigins().forEach(at::allowOrigin);
              declared.put(place, at);
            });
    if (!endpoint.web && endpoint.path.equals("/")) {
      setUpDefault(setUp);
    } else if (!endpoint.web) {
      builder.endpoint(endpoint.path, setUp);
    } else if (beans.getBeanNamesForType(WebEndpoints.class).length > 0) {
      builder.hosted(endpoint.path, setUp);
    } else {
      throw new IllegalStateException(
          "SplatEndpoint.web(\""
              + endpoint.path
              + "\", ...) needs a web application, with Spring MVC or WebFlux");
    }
  }

  private void setUpDefault(Consumer<EndpointBuilder<?>> setUp) {
    Exposure before = builder.exposure().get(0);
    setUp.accept(builder);
    Exposure after = builder.exposure().get(0);
    if (isReplaced(before.authenticator(), after.authenticator())
        || isReplaced(before.authorizer(), after.authorizer())) {
      throw new IllegalStateException(
          "The SplatEndpoint at / would replace the authenticator or authorizer of a ServerCustomizer. Set it in one of them, or use another path");
    }
  }

  private static <T> boolean isReplaced(Optional<T> before, Optional<T> after) {
    return before.isPresent() && !before.equals(after);
  }

  private void addGuards(List<Exposure> places) {
    List<EndpointBuilder<?>> unauthorized = lacking(Exposure::authorizer);
    guardBean(
            Authorizer.class,
            guards.authorizers(),
            places,
            Exposure::authorizer,
            !unauthorized.isEmpty())
        .ifPresent(bean -> unauthorized.forEach(endpoint -> endpoint.authorizer(bean)));

    List<EndpointBuilder<?>> open = lacking(Exposure::authenticator);
    Optional<Authenticator> spare =
        guardBean(
            Authenticator.class,
            guards.authenticators(),
            places,
            Exposure::authenticator,
            !open.isEmpty());
    spare.ifPresent(bean -> open.forEach(endpoint -> endpoint.authenticator(bean)));
    spare
        .or(builder.exposure().get(0)::authenticator)
        .ifPresent(guard -> acceptLogInsBeside(guard, open));
  }

  /**
   * Returns the bean for the endpoints that set no guard of its type.
   *
   * @param wanted whether there is such an endpoint
   */
  private <T> Optional<T> guardBean(
      Class<T> type,
      ObjectProvider<T> candidates,
      List<Exposure> places,
      Function<Exposure, Optional<T>> guardOf,
      boolean wanted) {
    List<T> unplaced =
        allBut(candidates, places.stream().map(guardOf).flatMap(Optional::stream).toList());
    if (unplaced.isEmpty()) {
      return Optional.empty();
    } else if (!wanted) {
      LOG.warn(
          "No %s bean is added to the server, as each endpoint has its own"
              .formatted(type.getSimpleName()));
      return Optional.empty();
    }
    T chosen = unplaced.size() == 1 ? unplaced.get(0) : candidates.getIfUnique();
    if (chosen == null || !unplaced.contains(chosen)) {
      throw new IllegalStateException(
          "Several %s beans could guard the server: %s. Mark one @Primary, or give each to a SplatEndpoint"
              .formatted(
                  type.getSimpleName(),
                  List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type))));
    }
    return Optional.of(chosen);
  }

  /** Returns those of the server and the endpoint beans that have not set a kind of guard. */
  private List<EndpointBuilder<?>> lacking(Function<Exposure, Optional<?>> guardOf) {
    Map<Place, EndpointBuilder<?>> builders = new HashMap<>(declared);
    builders.put(new Place("/", false), builder);
    return builder.exposure().stream()
        .filter(endpoint -> guardOf.apply(endpoint).isEmpty())
        .<EndpointBuilder<?>>map(each -> builders.get(new Place(each.path(), each.hosted())))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Whoever the application's filters have logged in need not show a second credential. */
  private void acceptLogInsBeside(Authenticator guard, List<EndpointBuilder<?>> open) {
    Authenticator loggedIn = CallContext::identity;
    declared.forEach(
        (place, endpoint) -> {
          if (place.hosted && open.contains(endpoint)) {
            endpoint.authenticator(loggedIn.or(guard));
          }
        });
  }
}
