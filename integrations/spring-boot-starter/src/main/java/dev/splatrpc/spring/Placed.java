package dev.splatrpc.spring;

import dev.splatrpc.CallObserver;
import dev.splatrpc.Dispatcher;
import dev.splatrpc.Exposure;
import dev.splatrpc.Interceptor;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** What the application has itself given to a server or a channel, and the beans that are left. */
final class Placed {
  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  /** A bean of these types that injects a guard or a service does so to put it somewhere. */
  private static final List<Class<?>> BUILT_BY_HAND = List.of(RpcServer.class, RpcChannel.class);

  private final ConfigurableListableBeanFactory beans;
  private final List<Exposure> places = new ArrayList<>();
  private final Set<Signature<?>> methods = new HashSet<>();

  Placed(ConfigurableListableBeanFactory beans, List<Exposure> endpoints) {
    this.beans = beans;
    places.addAll(endpoints);
    beans
        .getBeansOfType(ChannelFactory.class)
        .values()
        .forEach(channel -> places.add(channel.exposure(beans)));
    places.forEach(place -> methods.addAll(place.methods()));
  }

  /** Returns whether any of a dispatcher's methods has a place. */
  boolean hasAnyOf(Dispatcher dispatcher) {
    return methodsOf(dispatcher).stream().anyMatch(methods::contains);
  }

  void add(Dispatcher dispatcher) {
    methods.addAll(methodsOf(dispatcher));
  }

  private static List<Signature<?>> methodsOf(Dispatcher dispatcher) {
    return RpcServer.builder().add(dispatcher).exposure().get(0).methods();
  }

  boolean isInjected(String bean) {
    return beans.getDependentBeans(bean).length > 0;
  }

  /** Returns whether a bean went into a server or a channel that the application built itself. */
  boolean isInOneBuiltByHand(String bean) {
    return isInjectedInto(bean, BUILT_BY_HAND);
  }

  private boolean isInjectedInto(String bean, List<Class<?>> types) {
    return Stream.of(beans.getDependentBeans(bean))
        .filter(beans::containsBean)
        .anyMatch(dependent -> types.stream().anyMatch(type -> beans.isTypeMatch(dependent, type)));
  }

  List<Interceptor> spareInterceptors() {
    List<Interceptor> used =
        places.stream().flatMap(place -> place.interceptors().stream()).toList();
    return spare(Interceptor.class, this::isInjected).stream()
        .filter(bean -> !used.contains(bean))
        .toList();
  }

  /** One that is an interceptor too goes by that rule. */
  List<CallObserver> spareObservers() {
    return spare(CallObserver.class, this::isInjected).stream()
        .filter(bean -> !(bean instanceof Interceptor))
        .toList();
  }

  /** Returns the bean that should guard the whole server, unless that has such a guard already. */
  <T> Optional<T> spareGuard(
      Class<T> type, Function<Exposure, Optional<T>> guardOf, Exposure server) {
    List<Class<?>> takers = new ArrayList<>(BUILT_BY_HAND);
    takers.addAll(List.of(ServerCustomizer.class, SplatEndpoint.class, type));
    List<T> used = places.stream().flatMap(place -> guardOf.apply(place).stream()).toList();
    List<T> spare =
        spare(type, name -> isInjectedInto(name, takers)).stream()
            .filter(bean -> !used.contains(bean))
            .toList();
    if (spare.isEmpty()) {
      return Optional.empty();
    } else if (guardOf.apply(server).isPresent()) {
      LOG.warn(
          "An " + type.getSimpleName() + " bean is not used, as the server has been given another");
      return Optional.empty();
    }
    T chosen = spare.size() == 1 ? spare.get(0) : beans.getBeanProvider(type).getIfUnique();
    if (chosen == null || !spare.contains(chosen)) {
      throw new IllegalStateException(
          "Several "
              + type.getSimpleName()
              + " beans could guard the server: "
              + List.of(beans.getBeanNamesForType(type))
              + ". Mark one @Primary, or give each to a SplatEndpoint");
    }
    return Optional.of(chosen);
  }

  /** Returns the beans of a type in their order, less those that are taken. */
  private <T> List<T> spare(Class<T> type, Predicate<String> isTaken) {
    Map<String, T> byName = beans.getBeansOfType(type);
    List<T> taken = byName.keySet().stream().filter(isTaken).map(byName::get).toList();
    return beans
        .getBeanProvider(type)
        .orderedStream()
        .filter(bean -> !taken.contains(bean))
        .toList();
  }
}
