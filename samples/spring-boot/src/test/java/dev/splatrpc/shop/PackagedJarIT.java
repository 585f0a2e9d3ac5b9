package dev.splatrpc.shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the executable jar: compiled ahead of time on this JDK, and plainly on each in {@code
 * -Djdks}.
 */
@Timeout(120)
class PackagedJarIT {
  private static final Pattern WEB_PORT = Pattern.compile("Tomcat started on port (\\d+)");
  private static final Pattern SPLAT_PORT =
      Pattern.compile("Serving / on 127.0.0.1:(\\d+), guarded");

  static Stream<Arguments> launches() {
    String own = System.getProperty("java.home");
    Stream<String> others =
        Stream.of(System.getProperty("jdks", "").split(" ", -1)).filter(jdk -> !jdk.isEmpty());
    return Stream.concat(
        Stream.of(Arguments.of(own, true)), others.map(jdk -> Arguments.of(jdk, false)));
  }

  @ParameterizedTest
  @MethodSource("launches")
  void servesOnBothPorts(String jdk, boolean aheadOfTime) throws Exception {
    try (RpcServer warehouse =
        RpcServer.builder().add(new WarehouseDispatcher(sku -> 40)).listen(0).start()) {
      Process app =
          new ProcessBuilder(
                  Path.of(jdk, "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-Dspring.aot.enabled=" + aheadOfTime,
                  "-jar",
                  "target/shop.jar",
                  "--server.port=0",
                  "--splat.server.port=0",
                  "--shop.till-token=t0ken",
                  "--spring.security.user.password=pw",
                  "--splat.clients.warehouse.uris=splat://127.0.0.1:" + warehouse.port())
              .redirectErrorStream(true)
              .start();
      try {
        String log = logUntilStarted(app);
        assertThat(log.contains("AOT-processed")).as(log).isEqualTo(aheadOfTime);
        use(
            "http://127.0.0.1:" + portIn(log, WEB_PORT),
            "splat://127.0.0.1:" + portIn(log, SPLAT_PORT));
        app.destroy();
        assertThat(app.waitFor(20, SECONDS)).as("it shuts down").isTrue();
      } finally {
        app.destroyForcibly();
      }
    }
  }

  private static void use(String web, String splat) throws Exception {
    try (RpcChannel staff = RpcChannel.builder().basic("user", "pw").connect(web + "/rpc");
        RpcChannel till = RpcChannel.builder().bearer("t0ken").connect(splat);
        RpcChannel stranger = RpcChannel.connect(web + "/rpc")) {
      new ShopClient(staff).restock("tea", 2);
      assertThat(new ShopClient(till).stock("tea")).isEqualTo(42);
      assertThat(new ShopClient(till).motto()).isEqualTo("Tea for everyone");
      assertThat(failure(() -> new ShopClient(stranger).motto()).code())
          .isEqualTo(RpcException.UNAUTHENTICATED);
      assertThat(failure(() -> new ShopClient(till).restock("tea", 1)).code())
          .isEqualTo(RpcException.FORBIDDEN);
      assertThat(failure(() -> new ShopClient(staff).restock("tea", 0)).data())
          .extracting("path")
          .isEqualTo("count");
    }
    assertThat(get(web + "/actuator/health/splat")).contains("UP", "serving");
    assertThat(get(web + "/actuator/metrics/rpc.server")).contains("restock", "-32053", "-32602");
    assertThat(get(web + "/actuator/metrics/rpc.client.connections")).contains("warehouse");
  }

  private static RpcException failure(Runnable call) {
    return catchThrowableOfType(RpcException.class, call::run);
  }

  private static String get(String uri) throws Exception {
    String login = "Basic " + Base64.getEncoder().encodeToString("user:pw".getBytes(UTF_8));
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(uri)).header("Authorization", login).build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body();
  }

  private static String logUntilStarted(Process app) throws IOException {
    StringBuilder log = new StringBuilder();
    for (String line;
        log.indexOf("Started ShopApplication") < 0
            && (line = app.inputReader().readLine()) != null; ) {
      log.append(line).append('\n');
    }
    return log.toString();
  }

  private static String portIn(String log, Pattern line) {
    Matcher found = line.matcher(log);
    assertThat(found.find()).as(log).isTrue();
    return found.group(1);
  }
}
