package dev.splatrpc.spring;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcChannel;
import java.util.Map;
import java.util.Optional;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Defines a channel and a client for each entry of {@code splat.clients}. */
final class ClientBeans implements BeanDefinitionRegistryPostProcessor {
  private final Map<String, SplatProperties.Client> clients;
  private final ConfigurableListableBeanFactory beans;

  ClientBeans(Map<String, SplatProperties.Client> clients, ConfigurableListableBeanFactory beans) {
    this.clients = clients;
    this.beans = beans;
  }

  @Override
  public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
    clients.forEach(
        (name, settings) -> {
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
          registry.registerBeanDefinition(name + "Channel", channel(name, settings));
          RootBeanDefinition client = new RootBeanDefinition(type);
          client.setInstanceSupplier(() -> Generated.create(type, beans.getBean(name + "Channel")));
          client.setDependsOn(name + "Channel");
          registry.registerBeanDefinition(name, client);
        });
  }

  private RootBeanDefinition channel(String name, SplatProperties.Client settings) {
    RootBeanDefinition channel =
        new RootBeanDefinition(
            RpcChannel.class,
            () -> {
              ChannelBuilder builder = RpcChannel.builder();
              Optional.ofNullable(settings.timeout()).ifPresent(builder::timeout);
              Optional.ofNullable(settings.bearer()).ifPresent(builder::bearer);
              settings.limits().forEach(builder::limit);
              beans
                  .getBeanProvider(ChannelCustomizer.class)
                  .orderedStream()
                  .forEach(customizer -> customizer.customize(name, builder));
              return builder.connect(settings.uris().toArray(String[]::new));
            });
    channel.setDestroyMethodName(RootBeanDefinition.INFER_METHOD);
    return channel;
  }
}
