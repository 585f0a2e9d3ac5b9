package dev.splatrpc.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStats;
import dev.splatrpc.RpcStreams;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/**
 * Streams and WebSockets on the application's own port, in Tomcat and in WebFlux. Each has a
 * subclass, because the JUnit of Boot 3.5 has no parameterized classes.
 */
@Tag("extended")
abstract class WebStreamsTest {
  @RegisterExtension final Apps apps = new Apps();
  private final WebApplicationType stack;

  WebStreamsTest(WebApplicationType stack) {
    this.stack = stack;
  }

  @EnableAutoConfiguration
  static class Web {
    final Jobs.Simple jobs = new Jobs.Simple();

    @Bean
    SplatEndpoint jobs() {
      return SplatEndpoint.web("/rpc", at -> at.add(new JobsDispatcher(jobs)));
    }
  }

  private ConfigurableApplicationContext app;
  private Jobs.Simple jobs;
  private String place;

  @BeforeEach
  void start() throws ClassNotFoundException {
    List<Class<?>> sources = new ArrayList<>(List.of(Web.class));
    sources.add(
        stack == WebApplicationType.SERVLET ? WebTest.Servlet.class : WebTest.Reactive.class);
    if (stack == WebApplicationType.REACTIVE && SpringBootVersion.getVersion().startsWith("3.")) {
      // Boot 3 would run WebFlux on Tomcat, which is on this class path too.
      sources.add(
          Class.forName(
              "org.springframework.boot.web.embedded.netty.NettyReactiveWebServerFactory"));
    }
    app =
        apps.run(
            stack,
            sources,
            "server.tomcat.threads.max=4",
            "server.tomcat.threads.min-spare=1",
            "server.http2.enabled=true",
            "spring.mvc.async.request-timeout=100ms",
            "splat.server.keep-alive=1s",
            "splat.server.shutdown-timeout=200ms",
            "splat.server.allowed-origins=https://app.example");
    jobs = app.getBean(Web.class).jobs;
    place = "://127.0.0.1:" + app.getEnvironment().getProperty("local.server.port") + "/rpc";
  }

  private JobsClient ann(String scheme, ChannelBuilder builder) {
    return new JobsClient(apps.add(builder.basic("ann", "pw").connect(scheme + place)));
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    for (int tries = 0; tries < 2_000 && !condition.getAsBoolean(); tries++) {
      Thread.sleep(10);
    }
    assertThat(condition.getAsBoolean()).isTrue();
  }

  @Test
  void aStreamGoesAtItsReadersPaceInItsCallersSecurityContext() throws InterruptedException {
    for (String scheme : List.of("http", "ws")) {
      int before = jobs.produced();
      try (var names =
          RpcStreams.blocking(ann(scheme, RpcChannel.builder()).names(100, 1_000_000))) {
        Iterator<String> each = names.iterator();
        assertThat(each.next().strip()).isEqualTo("ann");
        Thread.sleep(1_000);
        assertThat(jobs.produced() - before).as("what the sockets' buffers hold").isLessThan(30);
        List<String> rest = new ArrayList<>();
        each.forEachRemaining(name -> rest.add(name.strip()));
        assertThat(rest).hasSize(99).containsOnly("ann");
      }
    }
  }

  @Test
  void idleStreamsHoldNoThreadAndEndWithTheirClientsOrTheServer() throws InterruptedException {
    JobsClient client = ann("http", RpcChannel.builder());
    List<RpcStreams.Cursor<String>> idle =
        Stream.generate(() -> RpcStreams.blocking(client.silence())).limit(12).toList();
    await(() -> jobs.listeners() == 12);
    assertThat(client.promote()).isEqualTo("ann");
    idle.subList(1, 12).forEach(RpcStreams.Cursor::close);
    await(() -> jobs.listeners() == 1);
    app.close();
    assertThat(Apps.codeOf(() -> idle.get(0).forEach(item -> {})))
        .isEqualTo(RpcException.UNAVAILABLE);
    await(() -> jobs.listeners() == 0);
  }

  @Test
  void aStreamCrossesTheContainersHttp2() throws Exception {
    HttpClient http = HttpClient.newHttpClient();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http" + place))
            .header(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString("ann:pw".getBytes(UTF_8)));
    // A request with no body upgrades the connection.
    http.send(request.build(), HttpResponse.BodyHandlers.discarding());
    HttpResponse<String> response =
        http.send(
            request
                .header("Accept", "text/event-stream")
                .POST(
                    HttpRequest.BodyPublishers.ofString(
                        "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"names\",\"params\":[2]}"))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.version()).isEqualTo(HttpClient.Version.HTTP_2);
    assertThat(response.headers().firstValue("x-content-type-options"))
        .as("a filter's header")
        .isPresent();
    assertThat(response.body().lines().filter(line -> line.matches("data: \".*|event.*")))
        .containsExactly("data: \"ann\"", "data: \"ann\"", "event: end");
  }

  @Test
  void aWebSocketCarriesStreamArgumentsAndCallsBack() throws InterruptedException {
    RpcChannel channel =
        apps.add(
            RpcChannel.builder()
                .add(new GreeterDispatcher(name -> "hello " + name + "😀".repeat(20_000)))
                .subprotocols("jsonrpc")
                .gzip(true)
                .basic("ann", "pw")
                .connect("ws" + place));
    JobsClient client = new JobsClient(channel);
    assertThat(client.upload(RpcStreams.publisher(Collections.nCopies(20, new byte[500_000]))))
        .isEqualTo(10_000_000);
    assertThat(client.greetBack()).isEqualTo("hello ann" + "😀".repeat(20_000));
    RpcStreams.blocking(client.silence());
    await(() -> jobs.listeners() == 1);
    channel.close();
    await(
        () ->
            jobs.listeners() == 0
                && RpcStats.of(app.getBean(SplatServer.class).server()).connections() == 0);
  }

  @Test
  void theFirstCallOnAWebSocketIsNeverLost() {
    for (int i = 0; i < 30; i++) {
      try (RpcChannel channel = RpcChannel.builder().basic("ann", "pw").connect("ws" + place)) {
        assertThat(new JobsClient(channel).promote()).isEqualTo("ann");
      }
    }
  }

  @Test
  void aWebSocketIsBehindTheFiltersAndTheCheckOfOrigins() {
    assertThat(Apps.codeOf(new JobsClient(apps.add(RpcChannel.connect("ws" + place)))::promote))
        .isEqualTo(RpcException.UNAUTHENTICATED);
    assertThat(
            Apps.codeOf(
                ann("ws", RpcChannel.builder().metadata("origin", "https://other.example"))
                    ::promote))
        .isEqualTo(RpcException.FORBIDDEN);
    assertThat(ann("ws", RpcChannel.builder().metadata("origin", "https://app.example")).promote())
        .isEqualTo("ann");
  }

  @Test
  void aCallWithOtherCredentialsNeverRunsAsWhoeverOpenedTheWebSocket() {
    AtomicReference<String> user = new AtomicReference<>("ann");
    Function<String, String> logIn =
        name -> "Basic " + Base64.getEncoder().encodeToString((name + ":pw").getBytes(UTF_8));
    RpcChannel channel =
        apps.add(
            RpcChannel.builder()
                .metadata("authorization", () -> logIn.apply(user.get()))
                .connect("ws" + place));
    assertThat(new JobsClient(channel).promote()).isEqualTo("ann");
    user.set("boss");
    assertThat(new JobsClient(channel).promote()).isEqualTo("boss");
    assertThat(
            Apps.failure(
                new JobsClient(channel.withMetadata("authorization", logIn.apply("ann")))::promote))
        .hasMessageContaining("other credentials");
  }
}
