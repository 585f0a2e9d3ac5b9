package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Two real Boot applications: one serves a bean, and the other has its client injected. */
class StarterTest {
  record Caller(Greeter greeter) {}

  private static final String NO_WEB = "--spring.main.web-application-type=none";
  private static final CompletableFuture<Void> ENTERED = new CompletableFuture<>();
  private static final CompletableFuture<Void> RELEASED = new CompletableFuture<>();

  @EnableAutoConfiguration
  static class Serving {
    @Bean
    @SplatService
    Greeter greeter() {
      return name -> {
        if (name.equals("slow")) {
          ENTERED.complete(null);
          RELEASED.join();
        }
        return "hello " + name;
      };
    }

    @Bean
    ServerCustomizer security() {
      return builder -> builder.authenticator(Authenticator.bearer(Map.of("t0ken", "caller")));
    }
  }

  @EnableAutoConfiguration
  static class Calling {
    @Bean
    Caller caller(Greeter greeter) {
      return new Caller(greeter);
    }
  }

  @Test
  void servesInjectsAndShutsDownGracefully() {
    ConfigurableApplicationContext serving =
        SpringApplication.run(
            Serving.class,
            NO_WEB,
            "--splat.server.port=0",
            "--splat.server.limits.message-bytes=2000");
    String uri = "splat://127.0.0.1:" + serving.getBean(SplatServer.class).port();
    RpcChannel channel;
    try (ConfigurableApplicationContext calling =
        SpringApplication.run(
            Calling.class,
            NO_WEB,
            "--splat.clients.greeter.service=" + Greeter.class.getName(),
            "--splat.clients.greeter.uris=" + uri,
            "--splat.clients.greeter.bearer=t0ken")) {
      Greeter greeter = calling.getBean(Caller.class).greeter();
      channel = calling.getBean(RpcChannel.class);
      assertThat(greeter.greet("you")).isEqualTo("hello you");
      assertThatThrownBy(() -> greeter.greet("x".repeat(3000)))
          .hasMessageContaining("limit of 2000");
      assertThat(calling.getBean(SplatServer.class).isRunning()).isFalse();

      CompletableFuture<Object> slow = channel.callAsync("greet", List.of("slow"), Map.of());
      ENTERED.join();
      CompletableFuture<Void> closing = CompletableFuture.runAsync(serving::close);
      while (!channel
          .call("rpc.health", List.of(), Map.of())
          .equals(Map.of("status", "draining"))) {
        assertThat(closing).isNotDone();
      }
      RELEASED.complete(null);
      assertThat(slow.join()).isEqualTo("hello slow");
      closing.join();
    }
    assertThat(channel.closed()).succeedsWithin(Duration.ofSeconds(20));
  }

  @Test
  void idesGetMetadata() {
    assertThat(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))
        .content()
        .contains("splat.server.port", "Zero picks a free one", "splat.clients");
  }
}
