package dev.splatrpc.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.jwk.source.ImmutableSecret;
import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.jose.jws.MacAlgorithm;
import org.springframework.security.oauth2.jwt.JwsHeader;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

/** Spring Security's own checks, on Splat's port. */
class AuthenticationTest {
  private static final SecretKey KEY = new SecretKeySpec(new byte[32], "HmacSHA256");

  @RegisterExtension final Apps apps = new Apps();

  @EnableMethodSecurity
  static class Service {
    @Bean
    @SplatService
    Jobs jobs() {
      return new Jobs.Simple();
    }
  }

  static class Tokens {
    @Bean
    JwtDecoder decoder() {
      return NimbusJwtDecoder.withSecretKey(KEY).build();
    }

    @Bean
    JwtAuthenticationConverter roles() {
      JwtAuthenticationConverter converter = new JwtAuthenticationConverter();
      converter.setJwtGrantedAuthoritiesConverter(
          jwt ->
              AuthorityUtils.createAuthorityList(
                  "ROLE_" + jwt.getSubject().toUpperCase(Locale.ROOT)));
      return converter;
    }
  }

  static class ReactiveTokens {
    @Bean
    ReactiveJwtDecoder decoder() {
      return NimbusReactiveJwtDecoder.withSecretKey(KEY).build();
    }
  }

  static class Passwords {
    @Bean
    AuthenticationManager manager() {
      return new ProviderManager(
          new DaoAuthenticationProvider(new InMemoryUserDetailsManager(WebTest.USERS)));
    }
  }

  static class ByHand {
    @Bean
    Authenticator tokens(JwtDecoder decoder) {
      return call ->
          Optional.of(
              new JwtAuthenticationToken(
                  decoder.decode(call.metadata().get("authorization").substring(7)), List.of()));
    }
  }

  private static String token(String subject, Duration left) {
    JwtClaimsSet claims =
        JwtClaimsSet.builder().subject(subject).expiresAt(Instant.now().plus(left)).build();
    return new NimbusJwtEncoder(new ImmutableSecret<>(KEY))
        .encode(JwtEncoderParameters.from(JwsHeader.with(MacAlgorithm.HS256).build(), claims))
        .getTokenValue();
  }

  private RpcChannel start(String property, Class<?>... beans) {
    List<Class<?>> all = new ArrayList<>(List.of(Apps.Splat.class, Service.class));
    all.addAll(List.of(beans));
    return apps.connect(
        apps.run(WebApplicationType.NONE, all, "splat.server.open=false", property), "/");
  }

  private static JobsClient with(String credentials, RpcChannel channel) {
    return new JobsClient(channel.withMetadata("authorization", credentials));
  }

  private static JobsClient as(String subject, int minutesLeft, RpcChannel channel) {
    return with("Bearer " + token(subject, Duration.ofMinutes(minutesLeft)), channel);
  }

  private static String basic(String pair) {
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  @Test
  void aJwtDecoderGuardsThePortWithTheApplicationsRoles() {
    RpcChannel channel = start("splat.server.authentication=jwt", Tokens.class);
    assertThat(as("boss", 5, channel).promote()).isEqualTo("boss");
    assertThat(RpcStreams.blocking(as("ann", 5, channel).names(1, 0)).iterator().next())
        .isEqualTo("ann");
    assertThat(Apps.codeOf(as("ann", 5, channel)::promote)).isEqualTo(RpcException.FORBIDDEN);
    for (JobsClient stranger :
        List.of(
            as("boss", -5, channel),
            with("Bearer junk", channel),
            with("Bearer", channel),
            with(basic("boss:pw"), channel),
            new JobsClient(channel))) {
      assertThat(Apps.codeOf(stranger::promote)).isEqualTo(RpcException.UNAUTHENTICATED);
    }
  }

  @Test
  void soDoesAReactiveOne() {
    RpcChannel channel = start("splat.server.authentication=jwt", ReactiveTokens.class);
    assertThat(RpcStreams.blocking(as("ann", 5, channel).names(1, 0)).iterator().next())
        .isEqualTo("ann");
    assertThat(Apps.codeOf(as("boss", -5, channel)::promote))
        .isEqualTo(RpcException.UNAUTHENTICATED);
  }

  @Test
  void soDoesAnAuthenticationManager() {
    RpcChannel channel = start("splat.server.authentication=manager", Passwords.class);
    assertThat(with(basic("boss:pw"), channel).promote()).isEqualTo("boss");
    assertThat(Apps.codeOf(with(basic("ann:pw"), channel)::promote))
        .isEqualTo(RpcException.FORBIDDEN);
    for (String wrong : List.of(basic("boss:no"), basic("boss"), "Basic !", "Bearer t0ken")) {
      assertThat(Apps.codeOf(with(wrong, channel)::promote))
          .isEqualTo(RpcException.UNAUTHENTICATED);
    }
  }

  @Test
  void anExpiredTokenIsTheCallersFaultInAHandWrittenAuthenticatorToo() {
    RpcChannel channel = start("splat.server.enabled=true", Tokens.class, ByHand.class);
    assertThat(Apps.codeOf(as("boss", -5, channel)::promote))
        .isEqualTo(RpcException.UNAUTHENTICATED);
  }

  static class LetInEarlier {
    /** Stands for a filter that accepted the token while it was good. */
    @Bean
    Authenticator earlier() {
      Jwt expired =
          Jwt.withTokenValue("t0ken")
              .header("alg", "none")
              .subject("boss")
              .expiresAt(Instant.now().minusSeconds(90))
              .build();
      return call ->
          Optional.of(
              new JwtAuthenticationToken(expired, AuthorityUtils.createAuthorityList("ROLE_BOSS")));
    }
  }

  @Test
  void aWebSocketDoesNotOutliveTheTokenThatOpenedIt() {
    int port =
        apps.run(
                WebApplicationType.NONE,
                List.of(Apps.Splat.class, Service.class, LetInEarlier.class))
            .getBean(SplatServer.class)
            .port();
    assertThat(
            Apps.codeOf(
                new JobsClient(apps.add(RpcChannel.connect("ws://127.0.0.1:" + port)))::promote))
        .isEqualTo(RpcException.UNAUTHENTICATED);
  }

  @ParameterizedTest
  @CsvSource({"jwt, JwtDecoder", "manager, AuthenticationManager"})
  void aMissingBeanStopsTheStart(String kind, String bean) {
    assertThatThrownBy(() -> start("splat.server.authentication=" + kind))
        .rootCause()
        .hasMessageContaining(bean + " bean");
  }
}
