package dev.splatrpc.shop;

import dev.splatrpc.Authenticator;
import dev.splatrpc.explorer.Explorer;
import dev.splatrpc.spring.SplatEndpoint;
import java.util.Map;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

/** Says what is served, where, and behind what. */
@SpringBootApplication
@EnableMethodSecurity
public class ShopApplication {
  public static void main(String[] args) {
    SpringApplication.run(ShopApplication.class, args);
  }

  @Bean
  SplatEndpoint tills(Shop shop, @Value("${shop.till-token}") String token) {
    return SplatEndpoint.at(
        "/",
        endpoint ->
            endpoint
                .add(new ShopDispatcher(shop))
                .authenticator(Authenticator.bearer(Map.of(token, "till"))));
  }

  @Bean
  SplatEndpoint staff(Shop shop, Office office) {
    return SplatEndpoint.web(
        "/rpc",
        endpoint ->
            Explorer.on(endpoint).add(new ShopDispatcher(shop)).add(new OfficeDispatcher(office)));
  }

  /** It sets no authenticator, so {@code splat.server.authentication} guards it. */
  @Bean
  SplatEndpoint branches(Office office) {
    return SplatEndpoint.at("/office", endpoint -> endpoint.add(new OfficeDispatcher(office)));
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http) throws Exception {
    return http.csrf(csrf -> csrf.ignoringRequestMatchers("/rpc"))
        .authorizeHttpRequests(
            requests ->
                requests
                    .requestMatchers(HttpMethod.GET, "/rpc")
                    .permitAll()
                    .anyRequest()
                    .authenticated())
        .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
        .build();
  }
}
