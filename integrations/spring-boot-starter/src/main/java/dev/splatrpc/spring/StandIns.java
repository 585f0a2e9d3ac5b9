package dev.splatrpc.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.RpcChannel;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.aop.Advisor;
import org.springframework.aop.TargetSource;
import org.springframework.aop.aspectj.AspectJAopUtils;
import org.springframework.aop.aspectj.AspectJPrecedenceInformation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.util.ClassUtils;

/**
 * The beans that are a client of one service, or stand in for one. Serving one would relay
 * strangers' calls with the application's own credentials, so in doubt a bean counts.
 */
final class StandIns {
  private final ConfigurableListableBeanFactory beans;
  private final Injections injections;
  private final Class<?> service;
  private final Set<Object> clients = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Object> channels = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The stand-ins and all that they hold, which includes a local fallback. */
  private final Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());

  StandIns(
      ConfigurableListableBeanFactory beans,
      Injections injections,
      Class<?> service,
      Map<String, Object> candidates) {
    this.beans = beans;
    this.injections = injections;
    this.service = service;
    findClients(candidates);
    candidates.forEach(this::examine);
  }

  boolean includes(Object bean) {
    return found.contains(bean);
  }

  boolean isClient(Object held) {
    return clients.contains(held) || Generated.isClient(held.getClass(), service);
  }

  private void findClients(Map<String, Object> candidates) {
    List<Object> typed = new ArrayList<>(candidates.values());
    Generated.withParents(service)
        .forEach(each -> typed.addAll(beans.getBeansOfType(each, false, false).values()));
    for (Object bean : typed) {
      Holdings.of(bean, List.of(), false).stream().filter(this::isClient).forEach(clients::add);
    }
    // An entry of splat.clients is one even behind a proxy, or when a test has put a mock there.
    beans.getBeansOfType(ChannelFactory.class).values().stream()
        .map(channel -> candidates.get(channel.name))
        .filter(Objects::nonNull)
        .forEach(clients::add);
    clients.stream()
        .flatMap(client -> Holdings.of(client, List.of(), false).stream())
        .filter(RpcChannel.class::isInstance)
        .forEach(channels::add);
  }

  private void examine(String name, Object bean) {
    List<Object> nearest = new ArrayList<>(List.of(bean));
    nearest.addAll(injections.givenTo(name));
    nearest.addAll(aspectsOf(bean));
    Set<Object> held = Holdings.of(bean, nearest, !clients.isEmpty());
    boolean looksUp = hasLookupMethods(name) || held.stream().anyMatch(Holdings::looksUpBeans);
    // Further off, code may name a client for other ends. A lambda's is beside other beans'.
    boolean couldConnect = looksUp || held.stream().anyMatch(RpcChannel.class::isInstance);
    if (held.stream().anyMatch(this::leadsToClient)
        || (looksUp && !clients.isEmpty())
        || (couldConnect ? held : nearest)
            .stream()
                .map(AopProxyUtils::ultimateTargetClass)
                .filter(type -> couldConnect || !ClassUtils.isLambdaClass(type))
                .distinct()
                .anyMatch(this::namesClient)) {
      found.addAll(held);
    }
  }

  private List<Object> aspectsOf(Object bean) {
    return Stream.of(bean instanceof Advised proxy ? proxy.getAdvisors() : new Advisor[0])
        .map(AspectJAopUtils::getAspectJPrecedenceInformationFor)
        .filter(Objects::nonNull)
        .map(AspectJPrecedenceInformation::getAspectName)
        .filter(beans::containsSingleton)
        .map(beans::getBean)
        .toList();
  }

  private boolean hasLookupMethods(String name) {
    return beans.getMergedBeanDefinition(name) instanceof AbstractBeanDefinition definition
        && definition.hasMethodOverrides();
  }

  private boolean leadsToClient(Object held) {
    return isClient(held)
        || channels.contains(held)
        || (held instanceof TargetSource source
            && source.getTargetClass() != null
            && Generated.isClient(source.getTargetClass(), service));
  }

  /** A bean may keep only a channel, and make a client for each call. Its code then names one. */
  private boolean namesClient(Class<?> type) {
    if (type.isArray() || Holdings.isFramework(type)) {
      return false;
    }
    // The code of a lambda, or of a generated subclass, is in the class that it is named after.
    String file = "/" + type.getName().replaceFirst("\\$\\$.*", "").replace('.', '/') + ".class";
    try (InputStream code = type.getResourceAsStream(file)) {
      String constants = code == null ? "" : new String(code.readAllBytes(), UTF_8);
      return Generated.withParents(service)
          .flatMap(each -> Generated.find(each, "Client").stream())
          .map(client -> Pattern.quote(client.getName().replace('.', '/')) + "(?!\\w)")
          .anyMatch(name -> Pattern.compile(name).matcher(constants).find());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
