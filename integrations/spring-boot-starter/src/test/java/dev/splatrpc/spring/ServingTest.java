package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Authenticator;
import dev.splatrpc.Authorizer;
import dev.splatrpc.Dispatcher;
import dev.splatrpc.Interceptor;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.RpcMethod;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;

/** Which beans are served, where, and behind what. */
@ExtendWith(OutputCaptureExtension.class)
class ServingTest {
  @RegisterExtension final Apps apps = new Apps();

  static class Services {
    @Bean
    @SplatService
    Greeter greeter() {
      return name -> "hello " + name;
    }

    @Bean
    @SplatService
    Admin admin() {
      return () -> "wiped";
    }
  }

  static class Unmarked {
    @Bean
    Greeter greeter() {
      return name -> "hello " + name;
    }

    @Bean
    Admin admin() {
      return () -> "wiped";
    }
  }

  @Test
  void aBeanThatNothingAsksForIsNamedAndNotServed(CapturedOutput log) {
    assertThat(apps.run(Unmarked.class).getBean(SplatServer.class).isRunning()).isFalse();
    assertThat(log)
        .contains(
            "'greeter' is not served. To serve it, mark it @SplatService", "'admin' is not served");
  }

  @Test
  void aClientIsNeitherServedNorNamed(CapturedOutput log) {
    assertThat(apps.runWithClient(CustomizerAlone.class).getBean(SplatServer.class).isRunning())
        .isFalse();
    assertThat(log).doesNotContain("is not served");
  }

  @Test
  void besideSpringSecurityAnUnguardedPortMustBeDeclaredOpen() {
    assertThatThrownBy(() -> apps.run(Services.class, "splat.server.open=false"))
        .rootCause()
        .hasMessageContainingAll("anyone who can connect could call [/]", "splat.server.open=true");
    for (ApplicationContext app :
        List.of(
            apps.run(Guarded.class, "splat.server.open=false"),
            apps.run(Services.class, "splat.server.open=false", "splat.server.port=-1"))) {
      assertThat(app.getBean(SplatServer.class).isRunning()).isTrue();
    }
  }

  static class MarkedByMistake {
    @Bean
    @SplatService
    Runnable chore() {
      return () -> {};
    }
  }

  @Test
  void aMarkOnWhatIsNoServiceStopsTheStart() {
    assertThatThrownBy(() -> apps.run(MarkedByMistake.class))
        .rootCause()
        .hasMessageContaining("'chore' is marked @SplatService, but");
  }

  private void assertAdminIsOnlyBehindItsGuard(ApplicationContext app) {
    RpcChannel guarded = apps.connect(app, "/admin");
    assertThat(new AdminClient(Apps.withToken(guarded)).wipe()).isEqualTo("wiped");
    assertThat(Apps.codeOf(new AdminClient(guarded)::wipe)).isEqualTo(RpcException.UNAUTHENTICATED);
    assertThat(Apps.codeOf(new AdminClient(apps.connect(app, "/"))::wipe))
        .isEqualTo(RpcException.METHOD_NOT_FOUND);
  }

  @Import(Unmarked.class)
  static class Explicit {
    @Bean
    SplatEndpoint adminEndpoint(Admin admin) {
      return SplatEndpoint.at(
          "/admin", at -> at.add(new AdminDispatcher(admin)).authenticator(Apps.TOKENS));
    }

    @Bean
    Dispatcher stray(Greeter greeter) {
      return new GreeterDispatcher(greeter);
    }
  }

  @Test
  void withAnEndpointBeanNothingElseIsServed(CapturedOutput log) {
    ApplicationContext app = apps.run(Explicit.class);
    assertAdminIsOnlyBehindItsGuard(app);
    assertThat(Apps.codeOf(() -> apps.greeter(app).greet("you")))
        .isEqualTo(RpcException.METHOD_NOT_FOUND);
    assertThat(log.getOut())
        .containsPattern("Serving /admin on 127.0.0.1:\\d+, guarded by an authenticator: wipe")
        .contains("'greeter' is not served", "'stray' is not served")
        .doesNotContain("Serving / ", "'admin' is not served");
  }

  @Import(Unmarked.class)
  static class Customized {
    @Bean
    @SplatService
    Dispatcher greeterDispatcher(Greeter greeter) {
      return new GreeterDispatcher(greeter);
    }

    @Bean
    Authenticator admins() {
      return Apps.TOKENS;
    }

    @Bean
    ServerCustomizer adminEndpoint(BeanFactory beans) {
      return server ->
          server.endpoint(
              "/admin",
              at ->
                  at.add(new AdminDispatcher(beans.getBean(Admin.class)).only("wipe"))
                      .authenticator(beans.getBean(Authenticator.class)));
    }
  }

  @Test
  void whatACustomizerPlacedIsUsedThereAlone(CapturedOutput log) {
    ApplicationContext app = apps.run(Customized.class);
    assertAdminIsOnlyBehindItsGuard(app);
    assertThat(apps.greeter(app).greet("you")).isEqualTo("hello you");
    assertThat(log.getOut())
        .containsPattern("WARN.*Serving / on .*, NOT GUARDED, to anyone who can connect: greet");
  }

  @Import(Unmarked.class)
  static class OwnServer {
    @Bean
    Dispatcher adminDispatcher(Admin admin) {
      return new AdminDispatcher(admin);
    }

    @Bean
    RpcServer own(Dispatcher adminDispatcher, Greeter greeter) {
      return RpcServer.builder()
          .add(adminDispatcher)
          .add(new GreeterDispatcher(greeter))
          .authenticator(Apps.TOKENS)
          .start();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatAServerOfTheApplicationsOwnGuardsIsNotServedBesideIt(boolean lazy, CapturedOutput log) {
    ApplicationContext app = apps.run(OwnServer.class, "spring.main.lazy-initialization=" + lazy);
    assertThat(app.getBean(SplatServer.class).isRunning()).isFalse();
    assertThat(log).contains("'greeter' is not served");
  }

  interface Vault {
    @RpcMethod(permission = "owner")
    String open();
  }

  @Import(Services.class)
  static class Guarded {
    @Bean
    @SplatService
    Vault vault() {
      return () -> "gold";
    }

    @Bean
    Authenticator tokens() {
      return Apps.TOKENS;
    }

    @Bean
    Authorizer nobody() {
      return (call, permission) -> false;
    }
  }

  @Test
  void guardBeansGuardEverything(CapturedOutput log) {
    RpcChannel channel = apps.connect(apps.run(Guarded.class), "/");
    assertThat(Apps.codeOf(new AdminClient(channel)::wipe)).isEqualTo(RpcException.UNAUTHENTICATED);
    assertThat(new AdminClient(Apps.withToken(channel)).wipe()).isEqualTo("wiped");
    assertThat(Apps.codeOf(new ServingTest_VaultClient(Apps.withToken(channel))::open))
        .isEqualTo(RpcException.FORBIDDEN);
    assertThat(log).contains("guarded by an authenticator: greet, open (has a guard), wipe");
  }

  @Import(Guarded.class)
  static class TwoAuthenticators {
    @Bean
    Authenticator secret() {
      return Authenticator.sharedSecret("s3cret");
    }
  }

  @Import(Services.class)
  static class TwoGreeters {
    @Bean
    @SplatService
    Greeter other() {
      return name -> "hi";
    }
  }

  @Test
  void aChoiceThatIsNotMadeStopsTheStart() {
    assertThatThrownBy(() -> apps.run(TwoAuthenticators.class))
        .rootCause()
        .hasMessageContainingAll("tokens", "secret", "@Primary");
    assertThatThrownBy(() -> apps.run(TwoGreeters.class))
        .rootCause()
        .hasMessageContainingAll("greeter", "other", "Leave @SplatService on one");
  }

  @Import(Unmarked.class)
  static class Decorated {
    @Bean
    @SplatService
    Greeter loud(@Qualifier("greeter") Greeter plain) {
      return name -> plain.greet(name) + "!";
    }

    @Bean
    @SplatService
    Dispatcher lockedAdmin(Admin admin) {
      return new AdminDispatcher(admin).guardedBy(call -> false);
    }
  }

  @Test
  void aDecoratorAndADispatcherCanBeMarked() {
    ApplicationContext app = apps.run(Decorated.class);
    assertThat(apps.greeter(app).greet("you")).isEqualTo("hello you!");
    assertThat(Apps.codeOf(new AdminClient(apps.connect(app, "/"))::wipe))
        .isEqualTo(RpcException.FORBIDDEN);
  }

  static class CustomizerAlone {
    @Bean
    ServerCustomizer fallback(Environment environment) {
      return server -> {
        if (environment.containsProperty("echo")) {
          server.fallback((method, args, kwargs) -> method);
        }
      };
    }
  }

  @Test
  void aCustomizerAloneStartsTheServerIfItAddsSomething() {
    assertThat(apps.greeter(apps.run(CustomizerAlone.class, "echo=on")).greet("you"))
        .isEqualTo("greet");
    assertThat(apps.run(CustomizerAlone.class).getBean(SplatServer.class).isRunning()).isFalse();
    assertThat(
            apps.run(Explicit.class, "splat.server.enabled=false")
                .getBean(SplatServer.class)
                .isRunning())
        .isFalse();
  }

  static class Intercepted {
    private static Interceptor appending(String mark) {
      return call -> call.proceed().thenApply(result -> result + mark);
    }

    @Bean
    @SplatService
    Admin admin() {
      return () -> "wiped";
    }

    @Bean
    @Order(2)
    Interceptor inner() {
      return appending(" inner");
    }

    @Bean
    @Order(1)
    Interceptor outer() {
      return appending(" outer");
    }

    @Bean
    Interceptor placed() {
      return appending(" placed");
    }

    @Bean
    Interceptor outbound() {
      return appending(" outbound");
    }

    @Bean
    ServerCustomizer placing(BeanFactory beans) {
      return server -> server.intercept(beans.getBean("placed", Interceptor.class));
    }
  }

  @Test
  void eachInterceptorBeanRunsOnceAndOnItsOwnSide() {
    ApplicationContext app =
        apps.runWithClient(Intercepted.class, "splat.clients.greeter.interceptors=outbound");
    assertThat(new AdminClient(apps.connect(app, "/")).wipe())
        .isEqualTo("wiped inner outer placed");
    assertThat(app.getBean(Greeter.class).greet("you")).isEqualTo("upstream you outbound");
  }

  static class WebWithoutWeb {
    @Bean
    SplatEndpoint web() {
      return SplatEndpoint.web("/rpc", at -> at.add(new AdminDispatcher(() -> "wiped")));
    }
  }

  @Test
  void aWebEndpointNeedsAWebApplication() {
    assertThatThrownBy(() -> apps.run(WebWithoutWeb.class))
        .rootCause()
        .hasMessageContaining("needs a web application");
  }
}
