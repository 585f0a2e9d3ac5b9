package dev.splatrpc.shop;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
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
  void servesOnBothPorts(String jdk, boolean aheadOfTime, @TempDir Path folder) throws Exception {
    Path key = folder.resolve("public.pem");
    Tokens tokens = new Tokens(key);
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
                  "--shop.public-key=" + key.toUri(),
                  "--splat.clients.warehouse.uris=splat://127.0.0.1:" + warehouse.port())
              .redirectErrorStream(true)
              .start();
      try {
        String log = logUntilStarted(app);
        assertThat(log.contains("AOT-processed")).as(log).isEqualTo(aheadOfTime);
        use(
            "http://127.0.0.1:" + portIn(log, WEB_PORT),
            "://127.0.0.1:" + portIn(log, SPLAT_PORT),
            tokens);
        app.destroy();
        assertThat(app.waitFor(20, SECONDS)).as("it shuts down").isTrue();
      } finally {
        app.destroyForcibly();
      }
    }
  }

  private static void use(String web, String ownPort, Tokens tokens) throws Exception {
    String token = tokens.forStaff(Instant.now().plusSeconds(600));
    try (RpcChannel staff = RpcChannel.builder().bearer(token).connect(web + "/rpc");
        RpcChannel till = RpcChannel.builder().bearer("t0ken").connect("splat" + ownPort);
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
    for (String url :
        List.of(web + "/rpc", web.replace("http", "ws") + "/rpc", "http" + ownPort + "/office")) {
      try (RpcChannel staff = RpcChannel.builder().bearer(token).connect(url);
          RpcChannel late =
              RpcChannel.builder()
                  .bearer(tokens.forStaff(Instant.now().minusSeconds(600)))
                  .connect(url)) {
        List<Office.Progress> reports = new ArrayList<>();
        RpcStreams.blocking(new OfficeClient(staff).stocktake(0)).forEach(reports::add);
        assertThat(reports).hasSize(5).endsWith(new Office.Progress(100, "staff-1"));
        assertThat(failure(() -> new OfficeClient(late).stocktake(0)).code())
            .isEqualTo(RpcException.UNAUTHENTICATED);
      }
    }
    assertThat(get(web + "/actuator/health/splat", token)).contains("UP", "serving");
    assertThat(get(web + "/actuator/metrics/rpc.server", token))
        .contains("restock", "-32053", "-32602");
    assertThat(get(web + "/actuator/metrics/rpc.client.connections", token)).contains("warehouse");
  }

  private static RpcException failure(Runnable call) {
    return catchThrowableOfType(RpcException.class, call::run);
  }

  private static String get(String uri, String token) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(uri)).header("Authorization", "Bearer " + token).build();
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
