package dev.splatrpc.spring;

import dev.splatrpc.Authenticator;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.ProviderNotFoundException;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationProvider;
import org.springframework.security.oauth2.server.resource.authentication.JwtReactiveAuthenticationManager;
import org.springframework.security.oauth2.server.resource.authentication.ReactiveJwtAuthenticationConverter;

/** With {@code splat.server.authentication}, checks callers as the application's own filters do. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty("splat.server.authentication")
final class AuthenticatorSupport {
  @Bean
  Authenticator splatAuthenticator(SplatProperties properties, BeanFactory beans) {
    if (properties.server().authentication() != SplatProperties.Authentication.JWT) {
      return new ManagerAuthenticator(manager(beans));
    } else if (!ManagerAuthenticator.HAS_BEARER_TOKENS) {
      throw new IllegalStateException(
          "splat.server.authentication=jwt needs spring-boot-starter-oauth2-resource-server");
    }
    return new ManagerAuthenticator(Jwts.manager(beans));
  }

  private static AuthenticationManager manager(BeanFactory beans) {
    AuthenticationManager blocking =
        beans.getBeanProvider(AuthenticationManager.class).getIfAvailable();
    if (blocking != null) {
      return blocking;
    }
    ReactiveAuthenticationManager reactive =
        beans.getBeanProvider(ReactiveAuthenticationManager.class).getIfAvailable();
    if (reactive == null) {
      throw new IllegalStateException(
          "splat.server.authentication=manager needs an AuthenticationManager bean");
    }
    return waitingFor(reactive);
  }

  /** Authenticators run on workers, which may block. */
  private static AuthenticationManager waitingFor(ReactiveAuthenticationManager reactive) {
    return request ->
        reactive
            .authenticate(request)
            .blockOptional()
            .orElseThrow(() -> new ProviderNotFoundException("No provider took the credentials"));
  }

  /** A class of its own, because only a resource server has these types. */
  private static final class Jwts {
    /** The application's converter, if it has one, gives callers the same roles on both ports. */
    static AuthenticationManager manager(BeanFactory beans) {
      JwtDecoder decoder = beans.getBeanProvider(JwtDecoder.class).getIfAvailable();
      if (decoder != null) {
        JwtAuthenticationProvider provider = new JwtAuthenticationProvider(decoder);
        beans
            .getBeanProvider(JwtAuthenticationConverter.class)
            .ifAvailable(provider::setJwtAuthenticationConverter);
        return new ProviderManager(provider);
      }
      ReactiveJwtDecoder reactive =
          beans.getBeanProvider(ReactiveJwtDecoder.class).getIfAvailable();
      if (reactive == null) {
        throw new IllegalStateException(
            "splat.server.authentication=jwt needs a JwtDecoder bean. Boot makes one from spring.security.oauth2.resourceserver.jwt.*");
      }
      JwtReactiveAuthenticationManager manager = new JwtReactiveAuthenticationManager(reactive);
      beans
          .getBeanProvider(ReactiveJwtAuthenticationConverter.class)
          .ifAvailable(manager::setJwtAuthenticationConverter);
      return waitingFor(manager);
    }
  }
}
