package dev.splatrpc.spring;

import dev.splatrpc.Dispatcher;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;

/** Chooses what an application with no {@link SplatEndpoint} serves at {@code /}. */
final class Unasked {
  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  private final ConfigurableListableBeanFactory beans;
  private final Placed placed;

  Unasked(ConfigurableListableBeanFactory beans, Placed placed) {
    this.beans = beans;
    this.placed = placed;
  }

  List<Dispatcher> dispatchers() {
    Map<String, Dispatcher> given = beans.getBeansOfType(Dispatcher.class);
    List<Dispatcher> served = new ArrayList<>();
    given.forEach(
        (name, dispatcher) -> {
          if (!placed.isInjected(name) && !placed.hasAnyOf(dispatcher)) {
            served.add(dispatcher);
          }
        });
    given.values().forEach(placed::add);
    beansByService()
        .forEach(
            (service, names) ->
                choose(service, names)
                    .ifPresent(
                        name -> served.add(Generated.dispatcher(service, beans.getBean(name)))));
    return served;
  }

  private Map<Class<?>, List<String>> beansByService() {
    Map<Class<?>, List<String>> found = new LinkedHashMap<>();
    for (String name : beans.getBeanDefinitionNames()) {
      Class<?> type = name.startsWith("scopedTarget.") ? null : beans.getType(name, false);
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
    if (Generated.withParents(service)
            .anyMatch(each -> placed.hasAnyOf(Generated.dispatcher(each, any)))
        || names.stream().anyMatch(placed::isInOneBuiltByHand)) {
      return Optional.empty();
    }
    StandIns standIns = new StandIns(beans, service, instances.values());
    List<String> own = new ArrayList<>();
    instances.forEach(
        (name, bean) -> {
          if (!standIns.includes(bean)) {
            own.add(name);
          } else if (!Generated.isClient(AopProxyUtils.ultimateTargetClass(bean), service)) {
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
