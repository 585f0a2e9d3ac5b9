package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;

/** An application serves what it asks to, whatever else it has. */
class PlainAppsTest {
  @RegisterExtension final Apps apps = new Apps();

  @SplatService
  static class Hello implements Greeter {
    @Override
    public String greet(String name) {
      return "hello " + name;
    }
  }

  static class DeclaresAChannel extends Hello {
    @Bean
    RpcChannel elsewhere() {
      return RpcChannel.connect("splat://127.0.0.1:1");
    }
  }

  static class OwnHealth extends Hello {
    @Bean
    String splatHealthIndicator() {
      return "mine";
    }
  }

  static class HasATemplate extends Hello {
    @Bean
    static BeanDefinitionRegistryPostProcessor template() {
      RootBeanDefinition definition = new RootBeanDefinition(Hello.class);
      definition.setAbstract(true);
      return registry -> registry.registerBeanDefinition("abstractGreeter", definition);
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {DeclaresAChannel.class, OwnHealth.class, HasATemplate.class})
  void isServed(Class<?> configuration) {
    assertThat(apps.greeter(apps.run(configuration)).greet("you")).isEqualTo("hello you");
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

  static class NeedsALazyBean {
    @Bean
    @Lazy
    Runnable heavy() {
      return () -> {};
    }

    @Bean
    @SplatService
    Greeter greeter(@Lazy Runnable heavy) {
      return name -> heavy.toString();
    }
  }

  @Test
  void aLazyBeanStaysUnmade() {
    ConfigurableApplicationContext app = apps.run(NeedsALazyBean.class);
    assertThat(app.getBean(SplatServer.class).isRunning()).isTrue();
    assertThat(app.getBeanFactory().containsSingleton("heavy")).isFalse();
  }

  @Import(Apps.Splat.class)
  static class Child {}

  @ParameterizedTest
  @ValueSource(classes = {ServingTest.Customized.class, ServingTest.Explicit.class})
  void aChildContextDoesNotServeItsParentsEndpointsAgain(Class<?> configuration) {
    ConfigurableApplicationContext parent = apps.run(configuration);
    ApplicationContext child =
        apps.add(
            new SpringApplicationBuilder(Child.class)
                .parent(parent)
                .web(WebApplicationType.NONE)
                .registerShutdownHook(false)
                .run());
    assertThat(parent.getBean(SplatServer.class).isRunning()).isTrue();
    assertThat(child.getBean(SplatServer.class).isRunning()).isFalse();
  }
}
