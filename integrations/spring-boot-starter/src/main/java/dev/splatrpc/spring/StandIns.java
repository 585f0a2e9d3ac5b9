package dev.splatrpc.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.RpcChannel;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * The beans that are a client of one service, or stand in for one. Serving one would relay
 * strangers' calls with the application's own credentials, so in doubt a bean counts.
 */
final class StandIns {
  private final Class<?> service;
  private final boolean hasClientBean;
  private final List<Object> clientChannels = new ArrayList<>();

  /** The stand-ins and all that they hold, which includes a local fallback. */
  private final Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());

  StandIns(ListableBeanFactory beans, Class<?> service, Collection<Object> candidates) {
    this.service = service;
    List<Object> clients = new ArrayList<>();
    for (Class<?> each : Generated.withParents(service).toList()) {
      beans.getBeansOfType(each, false, false).values().stream()
          .flatMap(bean -> Holdings.of(bean).stream())
          .filter(this::isClient)
          .forEach(clients::add);
    }
    hasClientBean = !clients.isEmpty();
    clients.stream()
        .flatMap(client -> Holdings.of(client).stream())
        .filter(RpcChannel.class::isInstance)
        .forEach(clientChannels::add);
    for (Object bean : candidates) {
      Set<Object> held = Holdings.of(bean);
      if (held.stream().anyMatch(this::leadsToClient) || makesClients(bean, held)) {
        found.addAll(held);
      }
    }
  }

  boolean includes(Object bean) {
    return found.contains(bean);
  }

  private boolean isClient(Object held) {
    return Generated.isClient(held.getClass(), service);
  }

  private boolean leadsToClient(Object held) {
    return isClient(held)
        || clientChannels.stream().anyMatch(channel -> channel == held)
        || (hasClientBean && Holdings.looksUpBeans(held))
        || (held instanceof TargetSource source
            && source.getTargetClass() != null
            && Generated.isClient(source.getTargetClass(), service));
  }

  /** A bean may keep only a channel, and make a client for each call. Its code then names one. */
  private boolean makesClients(Object bean, Set<Object> held) {
    Class<?> type = AopProxyUtils.ultimateTargetClass(bean);
    if (ClassUtils.isLambdaClass(type)) {
      // A lambda's code is in the class that encloses it, beside other beans'.
      Class<?> enclosing =
          ClassUtils.resolveClassName(
              type.getName().replaceFirst("\\$\\$Lambda.*", ""), type.getClassLoader());
      return held.stream()
              .anyMatch(each -> each instanceof RpcChannel || Holdings.looksUpBeans(each))
          && namesClient(enclosing);
    }
    return namesClient(ClassUtils.getUserClass(type));
  }

  private boolean namesClient(Class<?> type) {
    try (InputStream file = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
      String constants = file == null ? "" : new String(file.readAllBytes(), UTF_8);
      return Generated.withParents(service)
          .flatMap(each -> Generated.find(each, "Client").stream())
          .anyMatch(client -> constants.contains(client.getName().replace('.', '/')));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
