package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.splatrpc.CallContext;
import dev.splatrpc.RpcException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

@Tag("extended")
class SslBundlesTest {
  @TempDir static Path folder;
  @RegisterExtension final Apps apps = new Apps();

  @BeforeAll
  static void makeKeys() throws Exception {
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    for (String name : List.of("one", "two")) {
      List<String> command = new ArrayList<>(List.of(keytool, "-keystore", store(name).toString()));
      command.addAll(
          List.of(
              ("-genkeypair -keyalg EC -ext san=ip:127.0.0.1 -storepass changeit -dname CN=" + name)
                  .split(" ", -1)));
      assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    }
  }

  private static Path store(String name) {
    return folder.resolve(name + ".p12");
  }

  private static String[] bundle(String keys, String trust, String... more) {
    List<String> properties = new ArrayList<>(List.of(more));
    Map.of("keystore", keys, "truststore", trust)
        .forEach(
            (kind, name) -> {
              if (!name.isEmpty()) {
                properties.add(
                    "spring.ssl.bundle.jks.rpc." + kind + ".location=file:" + store(name));
                properties.add("spring.ssl.bundle.jks.rpc." + kind + ".password=changeit");
              }
            });
    return properties.toArray(String[]::new);
  }

  static class Calling {}

  private Greeter clientOf(ApplicationContext server, String keys, String trust) {
    String uri = "splat+tls://127.0.0.1:" + server.getBean(SplatServer.class).port();
    return apps.run(
            Calling.class,
            bundle(
                keys,
                trust,
                "splat.clients.greeter.service=" + Greeter.class.getName(),
                "splat.clients.greeter.uris=" + uri,
                "splat.clients.greeter.ssl.bundle=rpc"))
        .getBean(Greeter.class);
  }

  static class Identifying {
    @Bean
    @SplatService
    Greeter greeter() {
      return name -> CallContext.current().identity().map(Principal::getName).orElse("nobody");
    }
  }

  @ParameterizedTest
  @CsvSource({"none,nobody,true", "want,CN=two,true", "need,CN=two,false"})
  void thePortTakesOnlyTls(String clientAuth, String identity, boolean takesAnonymous) {
    ApplicationContext server =
        apps.run(
            Identifying.class,
            bundle(
                "one",
                "two",
                "splat.server.ssl.bundle=rpc",
                "splat.server.ssl.client-auth=" + clientAuth));
    assertThat(Apps.codeOf(() -> apps.greeter(server).greet("plain")))
        .isEqualTo(RpcException.UNAVAILABLE);
    assertThat(clientOf(server, "two", "one").greet("me")).isEqualTo(identity);
    Greeter anonymous = clientOf(server, "", "one");
    assertThat(catchThrowable(() -> anonymous.greet("me")) == null).isEqualTo(takesAnonymous);
  }

  @Test
  void aRenewedKeyIsTakenWithoutARestart() throws Exception {
    Files.copy(store("one"), store("live"));
    ApplicationContext server =
        apps.run(
            Identifying.class,
            bundle(
                "live",
                "",
                "splat.server.ssl.bundle=rpc",
                "spring.ssl.bundle.jks.rpc.reload-on-update=true",
                "spring.ssl.bundle.watch.file.quiet-period=50ms"));
    Greeter early = clientOf(server, "", "one");
    Greeter late = clientOf(server, "", "two");
    early.greet("me");
    Apps.failure(() -> late.greet("me"));
    Files.write(store("live"), Files.readAllBytes(store("two")));
    while (catchThrowable(() -> late.greet("me")) != null) {
      Thread.sleep(50);
    }
    assertThat(early.greet("me")).isEqualTo("nobody");
  }

  @Test
  void whatCannotGiveTlsStopsTheStart() {
    assertThatThrownBy(() -> apps.run(Identifying.class, "splat.server.ssl.bundle=none"))
        .hasStackTraceContaining("'none' cannot be found");
    assertThatThrownBy(() -> apps.run(Identifying.class, "splat.server.ssl.enabled=true"))
        .hasStackTraceContaining("needs a 'bundle'");
    assertThatThrownBy(
            () ->
                apps.run(
                    Identifying.class,
                    bundle(
                        "one",
                        "",
                        "splat.server.ssl.bundle=rpc",
                        "splat.server.ssl.client-auth=need")))
        .hasStackTraceContaining("a truststore for client-auth");
  }
}
