package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.ServerBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;

class PropertiesTest {
  @RegisterExtension final Apps apps = new Apps();

  static class WhichThread {
    @Bean
    @SplatService
    Greeter which() {
      return name -> Thread.currentThread().toString();
    }
  }

  static class Direct extends WhichThread {
    @Bean
    ServerCustomizer direct() {
      return ServerBuilder::direct;
    }
  }

  static class Nothing {}

  @Test
  void handlersRunOnVirtualThreadsWhereTheJdkHasThem() {
    assertThat(
            apps.greeter(apps.run(WhichThread.class, "spring.threads.virtual.enabled=true"))
                .greet("you"))
        .contains(Runtime.version().feature() >= 21 ? "VirtualThread" : "splat-worker");
  }

  @Test
  void directModeComesBeforeVirtualThreads() {
    String virtual = "spring.threads.virtual.enabled=true";
    assertThat(
            apps.greeter(apps.run(WhichThread.class, virtual, "splat.server.direct=true"))
                .greet("you"))
        .contains("splat-io");
    assertThat(apps.greeter(apps.run(Direct.class, virtual)).greet("you")).contains("splat-io");
  }

  @Test
  void pagesOfTheNamedHostsAndOriginsMayCall() {
    RpcChannel channel =
        apps.connect(
            apps.run(
                WhichThread.class,
                "splat.server.allowed-hosts=shop.example",
                "splat.server.allowed-origins=https://app.example"),
            "/");
    for (String origin : List.of("https://shop.example:8443", "https://app.example")) {
      assertThat(new GreeterClient(channel.withMetadata("origin", origin)).greet("you"))
          .contains("splat");
    }
    assertThat(
            Apps.codeOf(
                () ->
                    new GreeterClient(channel.withMetadata("origin", "https://other.example"))
                        .greet("you")))
        .isEqualTo(RpcException.FORBIDDEN);
  }

  @Test
  void aClientsGzipReachesItsChannel() {
    assertThatThrownBy(
            () ->
                apps.runWithClient(Nothing.class, "splat.clients.greeter.gzip=true")
                    .getBean(Greeter.class))
        .rootCause()
        .hasMessageContaining("splat:// has no compression");
  }

  @Test
  @ExtendWith(OutputCaptureExtension.class)
  void theAccessLogIsOffUnlessAskedFor(CapturedOutput output) {
    apps.greeter(apps.run(WhichThread.class)).greet("you");
    assertThat(output).doesNotContain("outcome=");
    apps.greeter(
            apps.run(
                WhichThread.class,
                "splat.server.access-log=true",
                "logging.level.dev.splatrpc.access=INFO"))
        .greet("you");
    assertThat(output).contains("method=\"greet\" caller=- address=\"127.0.0.1\" outcome=OK");
  }
}
