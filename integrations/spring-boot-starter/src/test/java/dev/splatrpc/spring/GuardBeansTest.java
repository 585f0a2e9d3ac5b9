package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import dev.splatrpc.Interceptor;
import dev.splatrpc.Invocation;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import java.security.Principal;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;

/** No guard or interceptor is lost, replaced or doubled on its way from a bean to the server. */
class GuardBeansTest {
  @RegisterExtension final Apps apps = new Apps();

  static class Root {
    @Bean
    SplatEndpoint root() {
      return SplatEndpoint.at("/", at -> at.add(new GreeterDispatcher(name -> "hello")));
    }
  }

  static class ConfigurationGuards extends Root implements Authenticator {
    @Override
    public Optional<Principal> authenticate(CallContext call) {
      return Optional.empty();
    }
  }

  static class ConfigurationIntercepts extends Root implements Interceptor {
    @Override
    public CompletionStage<?> intercept(Invocation call) {
      throw new RpcException(RpcException.UNAUTHENTICATED, "no");
    }
  }

  static class HasALifecycle extends ConfigurationIntercepts implements SmartLifecycle {
    @Override
    public void start() {}

    @Override
    public void stop() {}

    @Override
    public boolean isRunning() {
      return false;
    }
  }

  @Import(ServiceGuards.Sessions.class)
  static class ServiceGuards {
    static class Sessions implements Greeter, Authenticator {
      @Override
      public String greet(String name) {
        return "hello";
      }

      @Override
      public Optional<Principal> authenticate(CallContext call) {
        return Optional.empty();
      }
    }

    @Bean
    SplatEndpoint root(Greeter greeter) {
      return SplatEndpoint.at("/", at -> at.add(new GreeterDispatcher(greeter)));
    }
  }

  private void assertRefuses(ApplicationContext app) {
    assertThat(Apps.codeOf(() -> apps.greeter(app).greet("you")))
        .isEqualTo(RpcException.UNAUTHENTICATED);
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        ConfigurationGuards.class,
        ConfigurationIntercepts.class,
        HasALifecycle.class,
        ServiceGuards.class
      })
  void aBeanWithASecondJobStillGuards(Class<?> configuration) {
    assertRefuses(apps.run(configuration));
  }

  @Import(ConfigurationIntercepts.class)
  static class Reporting {
    @Bean
    @Lazy
    String report(Interceptor interceptor) {
      return interceptor.toString();
    }
  }

  @Test
  void aRestartChangesNoGuard() {
    ConfigurableApplicationContext app = apps.run(Reporting.class);
    app.getBean("report");
    app.stop();
    app.start();
    assertRefuses(app);
  }

  static class Injected extends Root {
    @Bean
    Interceptor loud() {
      return call -> call.proceed().thenApply(result -> result + "!");
    }

    @Bean
    String user(Interceptor loud) {
      return loud.toString();
    }

    @Bean(defaultCandidate = false)
    Interceptor forAChannelOfItsOwn() {
      return call -> call.proceed().thenApply(result -> result + "?");
    }
  }

  @Test
  void anInterceptorIsUsedWhoeverInjectsItUnlessItIsNoDefaultCandidate() {
    assertThat(apps.greeter(apps.run(Injected.class)).greet("you")).isEqualTo("hello!");
  }

  static class GuardedRoot {
    @Bean
    SplatEndpoint tills() {
      return SplatEndpoint.at(
          "/",
          at ->
              at.add(new GreeterDispatcher(name -> "hello"))
                  .authenticator(Authenticator.sharedSecret("till")));
    }
  }

  @Import(Root.class)
  static class TwoRoots extends GuardedRoot {}

  static class AfterACustomizer extends GuardedRoot {
    @Bean
    ServerCustomizer admins() {
      return server -> server.add(new AdminDispatcher(() -> "wiped")).authenticator(Apps.TOKENS);
    }
  }

  @Test
  void aGuardIsNotReplaced() {
    assertThatThrownBy(() -> apps.run(TwoRoots.class))
        .rootCause()
        .hasMessage("Two SplatEndpoint beans have the path /");
    assertThatThrownBy(() -> apps.run(AfterACustomizer.class))
        .rootCause()
        .hasMessageContaining("would replace the authenticator");
  }

  static class BesideAGuardedRoot extends GuardedRoot {
    @Bean
    Authenticator admins() {
      return Apps.TOKENS;
    }

    @Bean
    SplatEndpoint admin() {
      return SplatEndpoint.at("/admin", at -> at.add(new AdminDispatcher(() -> "wiped")));
    }
  }

  @Test
  void aBeanGuardsAnEndpointThatSetsNoneThoughTheRootHasItsOwn() {
    RpcChannel admin = apps.connect(apps.run(BesideAGuardedRoot.class), "/admin");
    assertThat(new AdminClient(Apps.withToken(admin)).wipe()).isEqualTo("wiped");
    assertThat(Apps.codeOf(new AdminClient(admin.withMetadata("splat-secret", "till"))::wipe))
        .isEqualTo(RpcException.UNAUTHENTICATED);
  }

  static class Scoped extends Root {
    @Bean
    @Scope(value = "singleton", proxyMode = ScopedProxyMode.INTERFACES)
    Interceptor loud() {
      return call -> call.proceed().thenApply(result -> result + "!");
    }

    @Bean
    Authenticator admins() {
      return Authenticator.sharedSecret("s3cret");
    }

    @Bean
    SplatEndpoint admin(Authenticator admins) {
      return SplatEndpoint.at("/admin", at -> at.authenticator(admins));
    }
  }

  @Test
  void aScopedBeanCountsOnce() {
    assertThat(apps.greeter(apps.run(Scoped.class)).greet("you")).isEqualTo("hello!");
  }
}
