package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Lookup;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.EnableAspectJAutoProxy;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Primary;
import org.springframework.context.annotation.Scope;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/** An application that only calls a service never serves it, however it wraps its client. */
@ExtendWith(OutputCaptureExtension.class)
class StandInsTest {
  @RegisterExtension final Apps apps = new Apps();

  static class Lambda {
    @Bean
    @Primary
    Greeter wrapper(GreeterClient client) {
      return name -> client.greet(name);
    }
  }

  static class Indirect {
    record Pool(List<Optional<GreeterClient.Async>> clients) {}

    @Bean
    @Primary
    Greeter wrapper(GreeterClient client) {
      Pool pool = new Pool(List.of(Optional.of(client.withTimeout(Duration.ofSeconds(9)).async())));
      return name -> pool.clients.get(0).orElseThrow().greet(name).join();
    }
  }

  static class Late {
    @Bean
    @Primary
    Greeter wrapper(@Qualifier("greeter") ObjectProvider<Greeter> client) {
      return name -> client.getObject().greet(name);
    }
  }

  static class Lazily {
    @Bean
    @Primary
    Greeter wrapper(@Lazy @Qualifier("greeter") Greeter client) {
      return name -> client.greet(name.strip());
    }
  }

  static class ByName {
    @Bean
    @Primary
    Greeter wrapper(RpcChannel channel) {
      return name -> (String) channel.call("greet", List.of(name), Map.of());
    }
  }

  static class Advice {
    @Bean
    @Primary
    Greeter wrapper(GreeterClient client) {
      MethodInterceptor forward = call -> call.getMethod().invoke(client, call.getArguments());
      return ProxyFactory.getProxy(Greeter.class, forward);
    }
  }

  static class JdkProxy {
    @Bean
    @Primary
    Greeter wrapper(GreeterClient client) {
      return (Greeter)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {Greeter.class},
              (proxy, method, args) -> method.invoke(client, args));
    }
  }

  static class WithFallback {
    @Bean
    Greeter offline() {
      return name -> "offline";
    }

    @Bean
    @Primary
    Greeter wrapper(GreeterClient client, @Qualifier("offline") Greeter offline) {
      return name -> name.isEmpty() ? offline.greet(name) : client.greet(name);
    }
  }

  static class Kept {
    @Bean
    @Primary
    Greeter wrapper(GreeterClient client) {
      ThreadLocal<Greeter> kept = ThreadLocal.withInitial(() -> client);
      return name -> kept.get().greet(name);
    }
  }

  static class InAHelper {
    record Holder(Supplier<CompletableFuture<Greeter>> client) {}

    @Bean
    Holder holder(GreeterClient client) {
      return new Holder(SingletonSupplier.of(CompletableFuture.<Greeter>completedFuture(client)));
    }

    @Bean
    @Primary
    Greeter wrapper(Holder holder) {
      return name -> holder.client.get().join().greet(name);
    }
  }

  static class MadeByAHelper {
    record Dialer(String uri) {
      String greet(String name) {
        try (RpcChannel channel = RpcChannel.builder().bearer("t0ken").connect(uri)) {
          return new GreeterClient(channel).greet(name);
        }
      }
    }

    @Bean
    Dialer dialer(Environment environment) {
      return new Dialer(environment.getRequiredProperty("splat.clients.greeter.uris"));
    }

    @Bean
    @Primary
    Greeter wrapper(Dialer dialer) {
      return dialer::greet;
    }
  }

  @EnableAspectJAutoProxy
  static class AroundAFallback {
    @Aspect
    static class Forward {
      @Autowired ObjectProvider<GreeterClient> client;

      @Around("bean(wrapper) && args(name)")
      Object forward(ProceedingJoinPoint call, String name) throws Throwable {
        return name.isEmpty() ? call.proceed() : client.getObject().greet(name);
      }
    }

    @Bean
    Forward forward() {
      return new Forward();
    }

    @Bean
    @Primary
    Greeter wrapper() {
      return name -> "offline";
    }
  }

  @Import(LookedUp.Wrapper.class)
  static class LookedUp {
    @Component("wrapper")
    @Primary
    abstract static class Wrapper implements Greeter {
      @Lookup("greeter")
      abstract Greeter client();

      @Override
      public String greet(String name) {
        return client().greet(name);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        Lambda.class,
        Indirect.class,
        Late.class,
        Lazily.class,
        ByName.class,
        Advice.class,
        JdkProxy.class,
        WithFallback.class,
        Kept.class,
        InAHelper.class,
        MadeByAHelper.class,
        AroundAFallback.class,
        LookedUp.class
      })
  void aWrapperIsNotServed(Class<?> configuration, CapturedOutput log) {
    ApplicationContext app = apps.runWithClient(configuration);
    assertThat(app.getBean(Greeter.class).greet("you")).isEqualTo("upstream you");
    assertThat(app.getBean(SplatServer.class).isRunning()).isFalse();
    assertThat(log).contains("The bean 'wrapper' is not served");
  }

  static class Proxied {
    @Bean
    static BeanPostProcessor proxies(Environment environment) {
      return new BeanPostProcessor() {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
          ProxyFactory proxy = new ProxyFactory(bean);
          proxy.setProxyTargetClass(environment.getRequiredProperty("subclass", Boolean.class));
          return bean instanceof Greeter ? proxy.getProxy() : bean;
        }
      };
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aClientCanBeProxiedAndIsNotServed(boolean subclass) {
    ApplicationContext app = apps.runWithClient(Proxied.class, "subclass=" + subclass);
    assertThat(app.getBean(Greeter.class))
        .isInstanceOf(Advised.class)
        .returns("upstream you", client -> client.greet("you"));
    assertThat(app.getBean(SplatServer.class).isRunning()).isFalse();
  }

  static class ByHand {
    record PerCall(Supplier<RpcChannel> channels) implements Greeter {
      @Override
      public String greet(String name) {
        return new GreeterClient(channels.get()).greet(name);
      }
    }

    @Bean
    RpcChannel channel() {
      return RpcChannel.connect("splat://127.0.0.1:1");
    }

    @Bean
    Greeter wrapper(ObjectProvider<RpcChannel> channel) {
      return new PerCall(channel::getObject);
    }

    @Bean
    Admin admin(RpcChannel channel) {
      return () -> new AdminClient(channel).wipe();
    }
  }

  @Test
  void soIsOneThatMakesItsOwnClients() {
    assertThat(apps.run(ByHand.class).getBean(SplatServer.class).isRunning()).isFalse();
  }

  static class Prototype {
    record Fetching(ObjectProvider<Greeter> client) implements Greeter {
      @Override
      public String greet(String name) {
        return client.getObject().greet(name);
      }
    }

    @Bean
    RpcChannel channel() {
      return RpcChannel.connect("splat://127.0.0.1:1");
    }

    @Bean
    @Scope("prototype")
    Greeter client(RpcChannel channel) {
      return new GreeterClient(channel);
    }

    @Bean
    Greeter wrapper(@Qualifier("client") ObjectProvider<Greeter> client) {
      return new Fetching(client);
    }
  }

  @Test
  void orFetchesANewOneEachTime() {
    assertThat(apps.run(Prototype.class).getBean(SplatServer.class).isRunning()).isFalse();
  }

  static class Mocked {
    @Bean
    static BeanFactoryPostProcessor mock() {
      return beans -> beans.registerSingleton("greeter", (Greeter) name -> "mock");
    }
  }

  @Test
  void norIsWhatATestPutsInAClientsPlace() {
    ApplicationContext app = apps.runWithClient(Mocked.class);
    assertThat(app.getBean(Greeter.class).greet("you")).isEqualTo("mock");
    assertThat(app.getBean(SplatServer.class).isRunning()).isFalse();
  }

  static class CallsAndServes {
    @Bean
    Greeter local() {
      return name -> "local " + name;
    }

    @Bean
    Admin admin(GreeterClient client) {
      return () -> client.greet("admin");
    }
  }

  @Test
  void anImplementationBesideAClientIsServedAsIsOneThatCallsAnotherService() {
    RpcChannel channel = apps.connect(apps.runWithClient(CallsAndServes.class), "/");
    assertThat(new GreeterClient(channel).greet("you")).isEqualTo("local you");
    assertThat(new AdminClient(channel).wipe()).isEqualTo("upstream admin");
  }

  static class CalledBack {
    @Bean
    Admin callback() {
      return () -> "wiped";
    }

    @Bean
    ChannelCustomizer callbacks(Admin callback) {
      return (client, builder) -> builder.add(new AdminDispatcher(callback));
    }
  }

  @Test
  void whatAClientServesToItsServerIsNotServedToAll() {
    assertThat(apps.runWithClient(CalledBack.class).getBean(SplatServer.class).isRunning())
        .isFalse();
  }

  static class Gateway {
    @Bean
    SplatEndpoint relay(Greeter client) {
      return SplatEndpoint.at("/", at -> at.add(new GreeterDispatcher(client)));
    }
  }

  @Test
  void aClientIsServedWhenAsked() {
    assertThat(apps.greeter(apps.runWithClient(Gateway.class)).greet("you"))
        .isEqualTo("upstream you");
  }
}
