package dev.splatrpc.spring;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.Exposure;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.aop.target.EmptyTargetSource;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Finds the beans that are marked {@link SplatService}, and names those that are served nowhere.
 */
final class ServiceBeans {
  private static final Log LOG = LogFactory.getLog(SplatServer.class);

  private final ConfigurableListableBeanFactory beans;

  ServiceBeans(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  /** Returns a dispatcher for each service of each marked bean. */
  List<Dispatcher> marked() {
    List<Dispatcher> dispatchers = new ArrayList<>();
    Map<Class<?>, String> namesByService = new HashMap<>();
    for (String name : names().filter(this::isMarked).toList()) {
      Object bean = beans.getBean(name);
      if (bean instanceof Dispatcher dispatcher) {
        dispatchers.add(dispatcher);
        continue;
      }
      List<Class<?>> services = Generated.servicesOf(bean.getClass());
      if (services.isEmpty()) {
        throw new IllegalStateException(
            "The bean '%s' is marked @SplatService, but implements no interface that was compiled with the Splat RPC processor"
                .formatted(name));
      }
      for (Class<?> service : services) {
        String other = namesByService.put(service, name);
        if (other != null) {
          throw new IllegalStateException(
              "The beans '%s' and '%s' both serve %s. Leave @SplatService on one of them"
                  .formatted(other, name, service.getName()));
        }
        dispatchers.add(Generated.dispatcher(service, bean));
      }
    }
    return dispatchers;
  }

  /** Warns of each service bean, other than a client, whose methods none of these places has. */
  void reportUnserved(List<Exposure> places) {
    List<Signature<?>> served = places.stream().flatMap(place -> place.methods().stream()).toList();
    names()
        .filter(
            name ->
                dispatchersOf(name).anyMatch(each -> Collections.disjoint(served, methodsOf(each))))
        .forEach(
            name ->
                LOG.warn(
                    "The bean '%s' is not served. To serve it, mark it @SplatService or add it to a SplatEndpoint bean"
                        .formatted(name)));
  }

  private Stream<String> names() {
    return Stream.of(beans.getBeanDefinitionNames())
        .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
        .filter(name -> !beans.getMergedBeanDefinition(name).isAbstract());
  }

  /** A scoped proxy's annotations are on its target. */
  private boolean isMarked(String name) {
    String target = ScopedProxyUtils.getTargetBeanName(name);
    return beans.findAnnotationOnBean(
            beans.containsBean(target) ? target : name, SplatService.class, false)
        != null;
  }

  /**
   * Returns dispatchers that only list a bean's methods, so that no lazy bean is made for a
   * warning.
   */
  private Stream<Dispatcher> dispatchersOf(String name) {
    Class<?> type = beans.getType(name, false);
    if (beans.getSingleton(name) instanceof Dispatcher dispatcher) {
      return Stream.of(dispatcher);
    } else if (type == null || beans.containsBean(name + "Channel")) {
      return Stream.empty();
    }
    return Generated.servicesOf(type).stream()
        .map(
            service ->
                Generated.dispatcher(
                    service, ProxyFactory.getProxy(service, EmptyTargetSource.INSTANCE)));
  }

  private static List<Signature<?>> methodsOf(Dispatcher dispatcher) {
    return RpcServer.builder().add(dispatcher).exposure().get(0).methods();
  }
}
