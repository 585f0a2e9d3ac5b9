package dev.splatrpc.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import java.io.File;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** An application that has none of the libraries which the starter can use. */
@Tag("extended")
class BareTest {
  private static final Pattern OPTIONAL =
      Pattern.compile(
          ".*(web|tomcat|security|actuator|health|jakarta.validation|boot-validation|hibernate|micrometer-core|reactor|jackson|servlet|http-co|starter-json)[^/\\\\]*\\.jar");

  @EnableAutoConfiguration
  static class Bare {
    @Bean
    SplatEndpoint admin() {
      return SplatEndpoint.at("/", at -> at.add(new AdminDispatcher(() -> "wiped")));
    }

    public static void main(String[] args) {
      try (ConfigurableApplicationContext app =
              SpringApplication.run(Bare.class, "--splat.server.port=0");
          RpcChannel channel =
              RpcChannel.connect("splat://127.0.0.1:" + app.getBean(SplatServer.class).port())) {
        System.out.println(
            new AdminClient(channel).wipe()
                + " with "
                + app.getBeansOfType(Extension.class).size()
                + " extension");
      }
    }
  }

  @Test
  void startsAndServes() throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(OPTIONAL.asMatchPredicate().negate())
            .collect(joining(File.pathSeparator));
    Process app =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath,
                Bare.class.getName())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(app.getInputStream().readAllBytes(), UTF_8))
        .contains("wiped with 1 extension");
    assertThat(app.waitFor()).isZero();
  }
}
