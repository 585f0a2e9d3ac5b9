package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStats;
import dev.splatrpc.micrometer.ObservationInterceptors;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.expression.spel.standard.SpelExpressionParser;

/** Properties, health, meters and the order of stopping. */
@ExtendWith(OutputCaptureExtension.class)
class OperatingTest {
  @RegisterExtension final Apps apps = new Apps();

  @Test
  void runsOnTheBootThatWasAskedFor() {
    assertThat(SpringBootVersion.getVersion())
        .startsWith(System.getProperty("boot3") == null ? "4." : "3.5.");
  }

  @Test
  void sizesAndTheBoundPort() {
    ApplicationContext app =
        apps.run(
            ServingTest.Services.class,
            "splat.server.limits.memory-bytes=32MB",
            "splat.server.limits.depth=9",
            "splat.server.limits.message-bytes=2kb");
    SplatServer server = app.getBean(SplatServer.class);
    assertThat(RpcStats.of(server.server()).memoryLimit()).isEqualTo(32 << 20);
    assertThat(Apps.failure(() -> apps.greeter(app).greet("x".repeat(3000))))
        .hasMessageContaining("limit of 2048");
    assertThat(app.getEnvironment().getProperty("local.splat.port", Integer.class))
        .isEqualTo(server.port());
    assertThatThrownBy(() -> apps.run(ServingTest.Services.class, "splat.server.limits.depth=9MB"))
        .hasStackTraceContaining("DEPTH must be a number, not '9MB'");
  }

  @Test
  void withNoPortItServesInProcess() {
    RpcServer server =
        apps.run(ServingTest.Services.class, "splat.server.port=-1")
            .getBean(SplatServer.class)
            .server();
    assertThat(server.hasPort()).isFalse();
    assertThat(new AdminClient(apps.add(RpcChannel.inProcess(server))).wipe()).isEqualTo("wiped");
  }

  @Test
  void aPropertyThatNothingReadsIsReported(CapturedOutput log) {
    apps.run(ServingTest.Services.class, "splat.server.time-limit=1s");
    assertThat(log).contains("splat.server.time-limit is not a property");
    assertThatThrownBy(
            () -> apps.run(ServingTest.Services.class, "splat.server.ssl.key-store=keys.p12"))
        .hasStackTraceContaining("splat.server.ssl.key-store is not a property");
  }

  static class Worker implements SmartLifecycle {
    final List<Boolean> serverWasRunning = new ArrayList<>();
    private final ObjectProvider<SplatServer> server;
    private boolean running;

    Worker(ObjectProvider<SplatServer> server) {
      this.server = server;
    }

    @Override
    public void start() {
      running = true;
      serverWasRunning.add(server.getObject().isRunning());
    }

    @Override
    public void stop() {
      running = false;
      serverWasRunning.add(server.getObject().isRunning());
    }

    @Override
    public boolean isRunning() {
      return running;
    }
  }

  @Import(ServingTest.Services.class)
  static class Working {
    @Bean
    Worker worker(ObjectProvider<SplatServer> server) {
      return new Worker(server);
    }

    @Bean
    Worker registrar(SplatServer needed, ObjectProvider<SplatServer> server) {
      return new Worker(server);
    }
  }

  @Test
  void itDrainsBeforeLifecycleBeansStopUnlessTheyNeedIt() {
    ConfigurableApplicationContext app = apps.run(Working.class);
    Map<String, Worker> workers = app.getBeansOfType(Worker.class);
    app.close();
    assertThat(workers.get("worker").serverWasRunning).containsExactly(false, false);
    assertThat(workers.get("registrar").serverWasRunning).containsExactly(true, true);
  }

  @Test
  void healthFollowsTheServerThroughARestart() {
    ConfigurableApplicationContext app = apps.run(ServingTest.Services.class);
    Object indicator = app.getBean("splatHealthIndicator");
    // By name, as the two lines of Boot have different types.
    Supplier<Object> health =
        () -> new SpelExpressionParser().parseExpression("health().toString()").getValue(indicator);
    assertThat(health.get()).isEqualTo("UP {state=serving}");
    app.stop();
    assertThat(health.get()).isEqualTo("OUT_OF_SERVICE {state=draining}");
    app.start();
    assertThat(health.get()).isEqualTo("UP {state=serving}");
    assertThat(apps.greeter(app).greet("you")).isEqualTo("hello you");
  }

  static class Observed {
    @Bean
    @SplatService
    Admin admin(Greeter client) {
      return () -> client.greet("admin");
    }

    @Bean
    MeterRegistry meters() {
      return new SimpleMeterRegistry();
    }

    @Bean
    @SuppressWarnings("deprecation") // Boot 3's Micrometer has no builder.
    ObservationRegistry observations(MeterRegistry meters) {
      ObservationRegistry registry = ObservationRegistry.create();
      registry.observationConfig().observationHandler(new DefaultMeterObservationHandler(meters));
      return registry;
    }
  }

  @Import(Observed.class)
  static class ObservedByHand {
    @Bean
    ServerCustomizer server(ObservationRegistry registry) {
      return builder -> builder.intercept(ObservationInterceptors.server(registry));
    }

    @Bean
    ChannelCustomizer channel(ObservationRegistry registry) {
      return (client, builder) -> builder.intercept(ObservationInterceptors.client(registry));
    }
  }

  @Import(Observed.class)
  static class RegistryNeedsAClient {
    @Bean
    @Primary
    MeterRegistry configuredRemotely(Greeter client) {
      return new SimpleMeterRegistry();
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {Observed.class, ObservedByHand.class, RegistryNeedsAClient.class})
  void eachCallIsObservedOnce(Class<?> configuration) {
    ApplicationContext app = apps.runWithClient(configuration);
    new AdminClient(apps.connect(app, "/")).wipe();
    MeterRegistry meters = app.getBean(MeterRegistry.class);
    assertThat(meters.get("rpc.server").tags("rpc.method", "wipe").timer().count()).isOne();
    assertThat(meters.get("rpc.client").tags("rpc.method", "greet").timer().count()).isOne();
    assertThat(meters.get("rpc.server.connections").gauge().value()).isOne();
    assertThat(meters.get("rpc.client.connections").tags("name", "greeter").gauge().value())
        .isOne();
  }
}
