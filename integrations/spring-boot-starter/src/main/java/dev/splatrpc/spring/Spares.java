package dev.splatrpc.spring;

import dev.splatrpc.CallObserver;
import dev.splatrpc.Exposure;
import dev.splatrpc.Interceptor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** The guard, interceptor and observer beans that the application has not placed itself. */
final class Spares {
  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  private record Named<T>(String name, T bean) {}

  private final ConfigurableListableBeanFactory beans;
  private final Injections injections;
  private final List<Exposure> places;

  Spares(ConfigurableListableBeanFactory beans, Injections injections, List<Exposure> places) {
    this.beans = beans;
    this.injections = injections;
    this.places = places;
  }

  List<Interceptor> interceptors() {
    return spare(Interceptor.class, Injections.ANY, place -> place.interceptors().stream())
        .map(Named::bean)
        .toList();
  }

  /** One that is an interceptor too goes by that rule. */
  List<CallObserver> observers() {
    return spare(CallObserver.class, Injections.ANY, place -> place.interceptors().stream())
        .map(Named::bean)
        .filter(bean -> !(bean instanceof Interceptor))
        .toList();
  }

  /**
   * Returns the bean that should guard what has no such guard.
   *
   * @param wanted whether there is any such place
   */
  <T> Optional<T> guard(Class<T> type, Function<Exposure, Optional<T>> guardOf, boolean wanted) {
    List<Class<?>> takers = new ArrayList<>(Injections.BUILT_BY_HAND);
    takers.addAll(List.of(ServerCustomizer.class, SplatEndpoint.class, type));
    List<Named<T>> spare = spare(type, takers, place -> guardOf.apply(place).stream()).toList();
    List<String> names = spare.stream().map(Named::name).toList();
    if (spare.isEmpty()) {
      return Optional.empty();
    } else if (!wanted) {
      LOG.warn(
          "The %s beans %s are not used, as the server has been given another"
              .formatted(type.getSimpleName(), names));
      return Optional.empty();
    }
    T chosen = spare.size() == 1 ? spare.get(0).bean : beans.getBeanProvider(type).getIfUnique();
    if (chosen == null || spare.stream().map(Named::bean).noneMatch(chosen::equals)) {
      throw new IllegalStateException(
          "Several %s beans could guard the server: %s. Mark one @Primary, or give each to a SplatEndpoint"
              .formatted(type.getSimpleName(), names));
    }
    return Optional.of(chosen);
  }

  /** Returns the beans of a type in their order, less those that have a place or a taker. */
  private <T> Stream<Named<T>> spare(
      Class<T> type, List<Class<?>> takers, Function<Exposure, Stream<?>> usedAt) {
    List<?> used = places.stream().flatMap(usedAt).toList();
    List<Named<T>> spare = new ArrayList<>();
    for (String name : BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type)) {
      if (ScopedProxyUtils.isScopedTarget(name)) {
        continue;
      } else if (!beans.isSingleton(name) && !beans.isPrototype(name)) {
        passOver(type, name, "its scope has no proxy");
        continue;
      }
      Object bean = beans.getBean(name);
      if (!type.isInstance(bean) || used.contains(bean)) {
        continue;
      }
      // An endpoint injects a service to serve it, whatever else that is.
      boolean service = !Generated.servicesOf(bean.getClass()).isEmpty();
      List<String> takenBy = injections.takersOf(name, service ? Injections.BUILT_BY_HAND : takers);
      if (takenBy.isEmpty()) {
        spare.add(new Named<>(name, type.cast(bean)));
      } else {
        passOver(type, name, "it is injected into " + takenBy);
      }
    }
    return spare.stream().sorted(Comparator.comparingInt(this::orderOf));
  }

  private static void passOver(Class<?> type, String name, String reason) {
    LOG.info(
        "The %s bean '%s' is not added to the server, as %s"
            .formatted(type.getSimpleName(), name, reason));
  }

  /** A scoped proxy's {@code @Order} is on its target. */
  private int orderOf(Named<?> named) {
    if (named.bean instanceof Ordered ordered) {
      return ordered.getOrder();
    }
    String target = ScopedProxyUtils.getTargetBeanName(named.name);
    Order order =
        beans.findAnnotationOnBean(beans.containsBean(target) ? target : named.name, Order.class);
    return order == null ? Ordered.LOWEST_PRECEDENCE : order.value();
  }
}
