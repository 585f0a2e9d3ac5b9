package dev.splatrpc.spring;

import java.util.Optional;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/**
 * Defines a channel and a client for each entry of {@code splat.clients}. The definitions hold no
 * code, so that they can be compiled ahead of time.
 */
final class ClientBeans implements ImportBeanDefinitionRegistrar {
  private final Environment environment;

  ClientBeans(Environment environment) {
    this.environment = environment;
  }

  @Override
  public void registerBeanDefinitions(
      AnnotationMetadata importer, BeanDefinitionRegistry registry) {
    SplatProperties.of(environment)
        .clients()
        .forEach((name, settings) -> define(name, settings, registry));
  }

  private static void define(
      String name, SplatProperties.Client settings, BeanDefinitionRegistry registry) {
    Class<?> type =
        Optional.ofNullable(settings.service())
            .flatMap(service -> Generated.find(service, "Client"))
            .filter(found -> !settings.uris().isEmpty())
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "splat.clients."
                            + name
                            + " needs 'uris', and a 'service' that was compiled with the Splat RPC processor"));
    registry.registerBeanDefinition(name + "Channel", definition(ChannelFactory.class, name));
    registry.registerBeanDefinition(
        name, definition(type, new RuntimeBeanReference(name + "Channel")));
  }

  private static BeanDefinition definition(Class<?> type, Object argument) {
    RootBeanDefinition definition = new RootBeanDefinition(type);
    definition.getConstructorArgumentValues().addIndexedArgumentValue(0, argument);
    return definition;
  }
}
