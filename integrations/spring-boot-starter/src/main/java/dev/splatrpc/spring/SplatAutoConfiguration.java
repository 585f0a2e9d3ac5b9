package dev.splatrpc.spring;

import dev.splatrpc.Authenticator;
import dev.splatrpc.Authorizer;
import dev.splatrpc.CallObserver;
import dev.splatrpc.Interceptor;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Serves the application's endpoints, and defines the clients in {@code splat.clients}. */
@AutoConfiguration
@EnableConfigurationProperties(SplatProperties.class)
@Import({
  AuthenticatorSupport.class,
  ClientBeans.class,
  HealthSupport.Boot3.class,
  HealthSupport.Boot4.class,
  MeterSupport.class,
  ObservationSupport.class,
  ReactiveEndpoints.class,
  SecuritySupport.class,
  ServletEndpoints.class,
  TokenSupport.class,
  ValidationSupport.class
})
public final class SplatAutoConfiguration {
  SplatAutoConfiguration() {}

  @Bean
  SplatServer splatServer(
      SplatProperties properties,
      ConfigurableApplicationContext context,
      ObjectProvider<Authenticator> authenticators,
      ObjectProvider<Authorizer> authorizers,
      ObjectProvider<Interceptor> interceptors,
      ObjectProvider<CallObserver> observers) {
    UnknownProperties.check(context.getEnvironment());
    return new SplatServer(
        properties.server(),
        context,
        new GuardBeans(authenticators, authorizers, interceptors, observers));
  }
}
