package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts real Boot applications, and closes them and their callers after the test. */
final class Apps implements AfterEachCallback {
  static final Authenticator TOKENS = Authenticator.bearer(Map.of("t0ken", "ann"));

  private final Deque<AutoCloseable> open = new ArrayDeque<>();

  /** The whole of Boot's auto-configuration takes seconds, so only tests of the web have it. */
  @ImportAutoConfiguration({SplatAutoConfiguration.class, SslAutoConfiguration.class})
  static class Splat {}

  ConfigurableApplicationContext run(Class<?> configuration, String... properties) {
    return run(WebApplicationType.NONE, List.of(configuration, Splat.class), properties);
  }

  ConfigurableApplicationContext run(
      WebApplicationType web, List<Class<?>> configurations, String... properties) {
    return add(
        new SpringApplicationBuilder(configurations.toArray(Class<?>[]::new))
            .web(web)
            .bannerMode(Banner.Mode.OFF)
            .registerShutdownHook(false)
            .properties("splat.server.port=0", "server.port=0", "server.address=127.0.0.1")
            .properties("splat.server.open=true")
            .properties(properties)
            .run());
  }

  /** Runs an application that has the client {@code greeter}, of a server that wants a token. */
  ConfigurableApplicationContext runWithClient(Class<?> configuration, String... properties) {
    RpcServer upstream =
        add(
            RpcServer.builder()
                .add(new GreeterDispatcher(name -> "upstream " + name))
                .authenticator(TOKENS)
                .listen(0)
                .start());
    Stream<String> client =
        Stream.of(
                "service=" + Greeter.class.getName(),
                "uris=splat://127.0.0.1:" + upstream.port(),
                "bearer=t0ken")
            .map("splat.clients.greeter."::concat);
    return run(configuration, Stream.concat(client, Stream.of(properties)).toArray(String[]::new));
  }

  <T extends AutoCloseable> T add(T resource) {
    open.push(resource);
    return resource;
  }

  RpcChannel connect(ApplicationContext app, String path) {
    return add(
        RpcChannel.connect("http://127.0.0.1:" + app.getBean(SplatServer.class).port() + path));
  }

  Greeter greeter(ApplicationContext app) {
    return new GreeterClient(connect(app, "/"));
  }

  static RpcChannel withToken(RpcChannel channel) {
    return channel.withMetadata("authorization", "Bearer t0ken");
  }

  static RpcException failure(Runnable call) {
    RpcException error = catchThrowableOfType(RpcException.class, call::run);
    assertThat(error).as("the call's failure").isNotNull();
    return error;
  }

  static int codeOf(Runnable call) {
    return failure(call).code();
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }
}
