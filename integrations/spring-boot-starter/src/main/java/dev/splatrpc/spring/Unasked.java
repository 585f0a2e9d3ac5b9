package dev.splatrpc.spring;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.Exposure;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;

/** Chooses what an application with no {@link SplatEndpoint} serves at {@code /}. */
final class Unasked {
  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  private final ConfigurableListableBeanFactory beans;
  private final Injections injections;

  /** The methods that a server or a channel has been given. */
  private final Set<Signature<?>> placed = new HashSet<>();

  Unasked(ConfigurableListableBeanFactory beans, Injections injections, List<Exposure> places) {
    this.beans = beans;
    this.injections = injections;
    places.forEach(place -> placed.addAll(place.methods()));
  }

  List<Dispatcher> dispatchers() {
    Map<String, Dispatcher> given = new LinkedHashMap<>();
    definedBeans()
        .filter(name -> beans.isTypeMatch(name, Dispatcher.class))
        .forEach(
            name -> {
              if (beans.getBean(name) instanceof Dispatcher dispatcher) {
                given.put(name, dispatcher);
              }
            });
    List<Dispatcher> served = new ArrayList<>();
    given.forEach(
        (name, dispatcher) -> {
          if (!isPlaced(dispatcher) && !isTaken(name, Injections.ANY)) {
            served.add(dispatcher);
          }
        });
    given.values().forEach(dispatcher -> placed.addAll(methodsOf(dispatcher)));
    beansByService()
        .forEach(
            (service, names) ->
                choose(service, names)
                    .ifPresent(
                        name -> served.add(Generated.dispatcher(service, beans.getBean(name)))));
    return served;
  }

  private Stream<String> definedBeans() {
    return Stream.of(beans.getBeanDefinitionNames())
        .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
        .filter(name -> !beans.getMergedBeanDefinition(name).isAbstract());
  }

  private boolean isPlaced(Dispatcher dispatcher) {
    return methodsOf(dispatcher).stream().anyMatch(placed::contains);
  }

  private static List<Signature<?>> methodsOf(Dispatcher dispatcher) {
    return RpcServer.builder().add(dispatcher).exposure().get(0).methods();
  }

  private boolean isTaken(String name, List<Class<?>> types) {
    List<String> takers = injections.likelyTakersOf(name, types);
    if (!takers.isEmpty()) {
      LOG.info(
          "The bean '%s' is not served at /, as it is injected into %s".formatted(name, takers));
    }
    return !takers.isEmpty();
  }

  private Map<Class<?>, List<String>> beansByService() {
    Map<Class<?>, List<String>> found = new LinkedHashMap<>();
    for (String name : definedBeans().toList()) {
      Class<?> type = beans.getType(name, false);
      for (Class<?> service : type == null ? List.<Class<?>>of() : Generated.servicesOf(type)) {
        found.computeIfAbsent(service, key -> new ArrayList<>()).add(name);
      }
    }
    return found;
  }

  /** Returns which of the beans that implement a service is served, if any. */
  private Optional<String> choose(Class<?> service, List<String> names) {
    Map<String, Object> instances = new LinkedHashMap<>();
    names.forEach(name -> instances.put(name, beans.getBean(name)));
    Object any = instances.values().iterator().next();
    if (Generated.withParents(service).anyMatch(each -> isPlaced(Generated.dispatcher(each, any)))
        || names.stream().anyMatch(name -> isTaken(name, Injections.BUILT_BY_HAND))) {
      return Optional.empty();
    }
    StandIns standIns = new StandIns(beans, injections, service, instances);
    List<String> own = new ArrayList<>();
    instances.forEach(
        (name, bean) -> {
          if (!standIns.includes(bean)) {
            own.add(name);
          } else if (!standIns.isClient(bean)) {
            LOG.warn(
                "The bean '"
                    + name
                    + "' is not served, as it may stand in for a client of "
                    + service.getName()
                    + ". To serve it, define a SplatEndpoint bean");
          }
        });
    return own.size() <= 1 ? own.stream().findFirst() : Optional.of(preferred(service, own));
  }

  /** Returns the one that injection would take, such as a decorator that is marked primary. */
  private String preferred(Class<?> service, List<String> names) {
    List<Predicate<BeanDefinition>> rules =
        List.of(
            BeanDefinition::isPrimary,
            each ->
                !each.isFallback()
                    && each.isAutowireCandidate()
                    && (!(each instanceof AbstractBeanDefinition full)
                        || full.isDefaultCandidate()));
    for (Predicate<BeanDefinition> rule : rules) {
      List<String> left =
          names.stream().filter(name -> rule.test(beans.getMergedBeanDefinition(name))).toList();
      if (left.size() == 1) {
        return left.get(0);
      }
    }
    throw new IllegalStateException(
        "The beans "
            + names
            + " all implement "
            + service.getName()
            + ". Mark one @Primary, or say which is served with a SplatEndpoint bean");
  }
}
