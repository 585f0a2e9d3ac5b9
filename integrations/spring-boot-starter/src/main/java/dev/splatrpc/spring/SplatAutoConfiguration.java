package dev.splatrpc.spring;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Serves each bean that implements a service, and defines the clients in {@code splat.clients}. */
@AutoConfiguration
@EnableConfigurationProperties(SplatProperties.class)
public final class SplatAutoConfiguration {
  SplatAutoConfiguration() {}

  @Bean
  SplatServer splatServer(SplatProperties properties, ListableBeanFactory beans) {
    return new SplatServer(properties.server(), beans);
  }

  /** It runs before any properties bean exists, so it binds its own. */
  @Bean
  static ClientBeans splatClientBeans(ConfigurableApplicationContext context) {
    return new ClientBeans(
        Binder.get(context.getEnvironment()).bindOrCreate("splat", SplatProperties.class).clients(),
        context.getBeanFactory());
  }
}
