package dev.splatrpc.shop;

import dev.splatrpc.Authenticator;
import dev.splatrpc.spring.SplatEndpoint;
import java.util.Map;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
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
  SplatEndpoint staff(Shop shop) {
    return SplatEndpoint.web("/rpc", endpoint -> endpoint.add(new ShopDispatcher(shop)));
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http) throws Exception {
    return http.csrf(csrf -> csrf.ignoringRequestMatchers("/rpc"))
        .authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
        .httpBasic(Customizer.withDefaults())
        .build();
  }
}
