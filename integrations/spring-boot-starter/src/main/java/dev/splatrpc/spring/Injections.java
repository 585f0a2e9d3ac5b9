package dev.splatrpc.spring;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Which beans inject which. The first answer stands, so that a restart changes no guard. */
final class Injections {
  /** A bean of these types that injects a guard or a service does so to put it somewhere. */
  static final List<Class<?>> BUILT_BY_HAND =
      List.of(RpcServer.class, ServerBuilder.class, RpcChannel.class, ChannelBuilder.class);

  static final List<Class<?>> ANY = List.of(Object.class);

  private final ConfigurableListableBeanFactory beans;
  private final Map<String, List<String>> takers = new HashMap<>();

  Injections(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  /** Returns the beans of these types that have been given a bean. */
  List<String> takersOf(String bean, Collection<Class<?>> types) {
    List<String> all =
        takers.computeIfAbsent(
            bean,
            key ->
                Stream.of(beans.getDependentBeans(bean))
                    .filter(taker -> isInjection(bean, taker))
                    .toList());
    return all.stream().filter(taker -> isAnyOf(taker, types)).toList();
  }

  /** As {@link #takersOf}, with the lazy beans whose parameters could be given it later. */
  List<String> likelyTakersOf(String bean, Collection<Class<?>> types) {
    Stream<String> lazy =
        Stream.of(beans.getBeanDefinitionNames())
            .filter(name -> !name.equals(bean) && !beans.containsSingleton(name))
            .filter(name -> isAnyOf(name, types))
            .filter(
                name ->
                    parametersOf(name)
                        .anyMatch(type -> type != Object.class && beans.isTypeMatch(bean, type)));
    return Stream.concat(takersOf(bean, types).stream(), lazy).distinct().toList();
  }

  /** Returns the singletons that a bean has been given. */
  List<Object> givenTo(String bean) {
    return Stream.of(beans.getDependenciesForBean(bean))
        .filter(given -> beans.containsSingleton(given) && isInjection(given, bean))
        .map(beans::getBean)
        .toList();
  }

  /**
   * A bean also depends on the configuration that declares it, and our server on lifecycle beans.
   * Only a server is likely to be built around its own configuration.
   */
  private boolean isInjection(String given, String taker) {
    return beans.containsBeanDefinition(taker)
        && !beans.isTypeMatch(taker, SplatServer.class)
        && (!given.equals(beans.getMergedBeanDefinition(taker).getFactoryBeanName())
            || beans.isTypeMatch(taker, RpcServer.class));
  }

  private boolean isAnyOf(String bean, Collection<Class<?>> types) {
    Class<?> actual = beans.getType(bean, false);
    return actual != null && types.stream().anyMatch(type -> type.isAssignableFrom(actual));
  }

  private Stream<Class<?>> parametersOf(String bean) {
    BeanDefinition definition = beans.getMergedBeanDefinition(bean);
    Method factory =
        definition instanceof RootBeanDefinition root ? root.getResolvedFactoryMethod() : null;
    Stream<Executable> makers =
        factory != null
            ? Stream.of(factory)
            : Stream.of(definition.getResolvableType().toClass().getDeclaredConstructors());
    return makers.flatMap(maker -> Stream.of(maker.getParameterTypes()));
  }
}
