package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.annotations.RpcMethod;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.constraints.Positive;
import java.util.Optional;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.EnableRetry;
import org.springframework.retry.annotation.Retryable;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.validation.annotation.Validated;
import org.springframework.validation.beanvalidation.MethodValidationPostProcessor;

/** Spring's method security, validation and retries, around services and clients. */
class AspectsTest {
  @RegisterExtension final Apps apps = new Apps();

  public interface Desk {
    @RpcMethod
    String whoAmI();

    @RpcMethod
    String fire();

    @RpcMethod
    Flow.Publisher<String> payroll();
  }

  static class SecuredDesk implements Desk {
    @Override
    @PreAuthorize("isAuthenticated()")
    public String whoAmI() {
      return SecurityContextHolder.getContext().getAuthentication().getName();
    }

    @Override
    @PreAuthorize("hasRole('BOSS')")
    public String fire() {
      return "fired";
    }

    @Override
    public Flow.Publisher<String> payroll() {
      return RpcStreams.publisher(
          () -> {
            throw new AccessDeniedException("a private detail");
          });
    }
  }

  @EnableMethodSecurity
  @Import(SecuredDesk.class)
  static class Secured {
    @Bean
    SplatEndpoint open(Desk desk) {
      return SplatEndpoint.at("/open", at -> at.add(new AspectsTest_DeskDispatcher(desk)));
    }

    @Bean
    SplatEndpoint staff(Desk desk) {
      Authenticator boss =
          call ->
              Optional.of(
                  UsernamePasswordAuthenticationToken.authenticated(
                      "boss", null, AuthorityUtils.createAuthorityList("ROLE_BOSS")));
      return SplatEndpoint.at(
          "/staff",
          at -> at.add(new AspectsTest_DeskDispatcher(desk)).authenticator(Apps.TOKENS.or(boss)));
    }
  }

  @Test
  void methodSecuritySeesTheCallerAndItsDenialsHaveTheirCodes() {
    ApplicationContext app = apps.run(Secured.class, "splat.server.limits.worker-threads=1");
    RpcChannel staff =
        apps.add(
            RpcChannel.connect(
                "ws://127.0.0.1:" + app.getBean(SplatServer.class).port() + "/staff"));
    Desk ann = new AspectsTest_DeskClient(Apps.withToken(staff));
    assertThat(ann.whoAmI()).isEqualTo("ann");
    assertThat(Apps.codeOf(ann::fire)).isEqualTo(RpcException.FORBIDDEN);
    assertThat(Apps.failure(() -> RpcStreams.blocking(ann.payroll()).forEach(line -> {})))
        .hasMessage("The caller may not make this call");
    assertThat(new AspectsTest_DeskClient(staff).fire()).isEqualTo("fired");
    // On the one worker, which has just served the boss.
    assertThat(Apps.codeOf(new AspectsTest_DeskClient(apps.connect(app, "/open"))::fire))
        .isEqualTo(RpcException.UNAUTHENTICATED);
  }

  @Import(Secured.class)
  static class LoggingIn {
    private static String logIn(String name) {
      SecurityContextHolder.getContext()
          .setAuthentication(
              UsernamePasswordAuthenticationToken.authenticated(
                  name, null, AuthorityUtils.createAuthorityList("ROLE_BOSS")));
      return name;
    }

    @Bean
    SplatEndpoint door() {
      return SplatEndpoint.at("/", at -> at.add(new GreeterDispatcher(LoggingIn::logIn)));
    }

    @Bean
    ServerCustomizer badges() {
      return server ->
          server.intercept(
              call -> {
                Optional.ofNullable(call.metadata().get("badge")).ifPresent(LoggingIn::logIn);
                return call.proceed();
              });
    }
  }

  @Test
  void aLogInEndsWithItsCall() {
    ApplicationContext app = apps.run(LoggingIn.class, "splat.server.limits.worker-threads=1");
    RpcChannel open = apps.connect(app, "/open");
    assertThat(apps.greeter(app).greet("boss")).isEqualTo("boss");
    assertThat(new AspectsTest_DeskClient(open.withMetadata("badge", "bea")).whoAmI())
        .isEqualTo("bea");
    assertThat(Apps.codeOf(new AspectsTest_DeskClient(open)::fire))
        .isEqualTo(RpcException.UNAUTHENTICATED);
    assertThat(new AspectsTest_DeskClient(Apps.withToken(apps.connect(app, "/staff"))).whoAmI())
        .isEqualTo("ann");
  }

  @SplatService
  @Validated
  static class CheckedGreeter implements Greeter {
    @Override
    public String greet(String name) {
      return "hello " + name;
    }
  }

  @Import(CheckedGreeter.class)
  static class Validating {
    @Bean
    static MethodValidationPostProcessor validation(Environment environment) {
      MethodValidationPostProcessor processor = new MethodValidationPostProcessor();
      processor.setAdaptConstraintViolations(
          environment.getRequiredProperty("adapt", Boolean.class));
      return processor;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBrokenConstraintIsInvalidParamsWithThePath(boolean adapt) {
    Greeter greeter = apps.greeter(apps.run(Validating.class, "adapt=" + adapt));
    assertThat(greeter.greet("you")).isEqualTo("hello you");
    RpcException error = Apps.failure(() -> greeter.greet(" "));
    assertThat(error.code()).isEqualTo(RpcException.INVALID_PARAMS);
    assertThat(error.data()).extracting("path").isEqualTo("who");
  }

  @Validated
  public interface Flaky {
    @RpcMethod
    @Retryable(backoff = @Backoff(delay = 1))
    int attempt(@Positive int needed);
  }

  @EnableRetry(proxyTargetClass = true)
  static class Retrying {
    @Bean
    static MethodValidationPostProcessor validation() {
      MethodValidationPostProcessor processor = new MethodValidationPostProcessor();
      processor.setProxyTargetClass(true);
      return processor;
    }
  }

  @Test
  void aClientCanBeRetriedAndValidated() {
    AtomicInteger calls = new AtomicInteger();
    Flaky failing =
        needed -> {
          if (calls.incrementAndGet() < needed) {
            throw new RpcException(1, "not yet");
          }
          return calls.get();
        };
    RpcServer server =
        apps.add(
            RpcServer.builder().add(new AspectsTest_FlakyDispatcher(failing)).listen(0).start());
    ApplicationContext app =
        apps.run(
            Retrying.class,
            "splat.clients.flaky.service=" + Flaky.class.getName(),
            "splat.clients.flaky.uris=splat://127.0.0.1:" + server.port());
    assertThatThrownBy(() -> app.getBean(Flaky.class).attempt(0))
        .isInstanceOf(ConstraintViolationException.class);
    assertThat(calls).hasValue(0);
    assertThat(app.getBean(Flaky.class).attempt(3)).isEqualTo(3);
    assertThat(app.getBean(SplatServer.class).isRunning()).isFalse();
  }
}
