package dev.splatrpc.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.CallContext;
import dev.splatrpc.EndpointBuilder;
import dev.splatrpc.Health;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.Principal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.reactive.DispatcherHandler;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** Endpoints on the application's own port, in Tomcat and in WebFlux, behind Spring Security. */
@Tag("extended")
class WebTest {
  private static final String GREET =
      "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"greet\",\"params\":[\"a=b&c+%\"]}";
  static final UserDetails[] USERS = {
    User.withUsername("ann").password("{noop}pw").roles("STAFF").build(),
    User.withUsername("boss").password("{noop}pw").roles("BOSS").build()
  };

  @RegisterExtension final Apps apps = new Apps();

  @EnableAutoConfiguration
  @EnableMethodSecurity
  @Import(AspectsTest.SecuredDesk.class)
  static class Web {
    final CompletableFuture<Void> entered = new CompletableFuture<>();
    final CompletableFuture<Void> released = new CompletableFuture<>();

    private String greet(String name) {
      if (name.equals("slow")) {
        entered.complete(null);
        released.join();
      }
      return CallContext.current().identity().map(Principal::getName).orElse("nobody")
          + " greets "
          + name
          + CallContext.current().query().map(query -> " at " + query).orElse("");
    }

    private void serve(EndpointBuilder<?> at, AspectsTest.Desk desk) {
      at.add(new GreeterDispatcher(this::greet)).add(new AspectsTest_DeskDispatcher(desk));
    }

    @Bean
    SplatEndpoint secured(AspectsTest.Desk desk) {
      return SplatEndpoint.web("/rpc", at -> serve(at, desk));
    }

    @Bean
    SplatEndpoint open(AspectsTest.Desk desk) {
      return SplatEndpoint.web("/open", at -> serve(at, desk));
    }

    @Bean
    SplatEndpoint asking(AspectsTest.Desk desk) {
      return SplatEndpoint.web(
          "/asking",
          at -> serve(at.authenticator(CallContext::identity).challenge("Bearer"), desk));
    }

    @Bean
    SplatEndpoint own(AspectsTest.Desk desk) {
      return SplatEndpoint.web(
          "/own", at -> serve(at.authenticator(call -> Optional.of(() -> "robot")), desk));
    }
  }

  static class Servlet {
    @Bean
    SecurityFilterChain security(HttpSecurity http) throws Exception {
      return http.csrf(csrf -> csrf.ignoringRequestMatchers("/rpc", "/open", "/own", "/asking"))
          .authorizeHttpRequests(
              rules -> rules.requestMatchers("/rpc").authenticated().anyRequest().permitAll())
          .httpBasic(Customizer.withDefaults())
          .build();
    }

    @Bean
    InMemoryUserDetailsManager users() {
      return new InMemoryUserDetailsManager(USERS);
    }
  }

  static class Reactive {
    @Bean
    SecurityWebFilterChain security(ServerHttpSecurity http) {
      return http.csrf(csrf -> csrf.disable())
          .anonymous(Customizer.withDefaults())
          .authorizeExchange(
              rules -> rules.pathMatchers("/rpc").authenticated().anyExchange().permitAll())
          .httpBasic(Customizer.withDefaults())
          .build();
    }

    @Bean
    MapReactiveUserDetailsService users() {
      return new MapReactiveUserDetailsService(USERS);
    }
  }

  static class Tokens {
    @Bean
    Authenticator tokens() {
      return Apps.TOKENS;
    }
  }

  private ConfigurableApplicationContext app;
  private String root;

  private void start(WebApplicationType stack, Class<?>... more) {
    List<Class<?>> configurations =
        new ArrayList<>(
            List.of(
                Web.class, stack == WebApplicationType.SERVLET ? Servlet.class : Reactive.class));
    configurations.addAll(List.of(more));
    app =
        apps.run(
            stack,
            configurations,
            "server.servlet.context-path=/app",
            "spring.webflux.base-path=/app",
            "splat.server.limits.message-bytes=1MB");
    root = "http://127.0.0.1:" + app.getEnvironment().getProperty("local.server.port") + "/app";
  }

  private RpcChannel as(String user, String uri) {
    return apps.add(RpcChannel.builder().basic(user, "pw").connect(uri));
  }

  private HttpResponse<String> post(String path, String... headers) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(root + path))
                .headers(headers)
                .POST(HttpRequest.BodyPublishers.ofString(GREET))
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }

  @ParameterizedTest
  @EnumSource(names = {"SERVLET", "REACTIVE"})
  void thePrincipalIsTheIdentityAndTheFiltersComeFirst(WebApplicationType stack) throws Exception {
    start(stack);
    assertThat(app.getBean(SplatServer.class).server().hasPort()).isFalse();
    RpcChannel ann = as("ann", root + "/rpc");
    assertThat(new GreeterClient(ann).greet("you")).isEqualTo("ann greets you");
    assertThat(new GreeterClient(ann).greet("é".repeat(300_000))).hasSize(300_011);
    assertThat(Apps.codeOf(() -> new GreeterClient(ann).greet("x".repeat(1_100_000))))
        .isEqualTo(RpcException.LIMIT_EXCEEDED);
    assertThat(Apps.codeOf(new AspectsTest_DeskClient(ann)::fire))
        .isEqualTo(RpcException.FORBIDDEN);
    assertThat(new AspectsTest_DeskClient(as("boss", "xmlrpc+" + root + "/rpc")).fire())
        .isEqualTo("fired");
    assertThat(
            Apps.codeOf(
                new AspectsTest_DeskClient(apps.add(RpcChannel.connect(root + "/open")))::fire))
        .isEqualTo(RpcException.UNAUTHENTICATED);

    assertThat(new AspectsTest_DeskClient(as("boss", root + "/own")).whoAmI()).isEqualTo("robot");

    String[] json = {"content-type", "application/json"};
    assertThat(post("/rpc", json).statusCode()).isEqualTo(401);
    for (String spelling :
        List.of("/rpc/", "//rpc", "/rpc;a=b", "/%72pc", "/open/../rpc", "/RPC")) {
      assertThat(post(spelling, json).body()).as(spelling).doesNotContain("greets");
    }
    assertThat(post("/open", "content-type", "application/x-www-form-urlencoded").body())
        .contains("nobody greets a=b&c+%");
    assertThat(post("/open", "origin", "https://other.example").statusCode()).isEqualTo(403);
    assertThat(post("/open?k=%26+v", json).body()).contains(" at k=%26+v\"");
    HttpResponse<String> challenge = post("/asking", json);
    assertThat(challenge.statusCode() + challenge.body()).startsWith("401").contains("-32052");
    assertThat(challenge.headers().allValues("www-authenticate")).containsExactly("Bearer");
  }

  @ParameterizedTest
  @EnumSource(names = {"SERVLET", "REACTIVE"})
  void anAuthenticatorBeanGuardsWhatTheFiltersLeaveOpenAndCallsDrain(WebApplicationType stack) {
    start(stack, Tokens.class);
    RpcChannel open = apps.add(RpcChannel.connect(root + "/open"));
    assertThat(Apps.codeOf(() -> new GreeterClient(open).greet("you")))
        .isEqualTo(RpcException.UNAUTHENTICATED);
    assertThat(new GreeterClient(Apps.withToken(open)).greet("you")).isEqualTo("ann greets you");

    Web web = app.getBean(Web.class);
    RpcServer server = app.getBean(SplatServer.class).server();
    CompletableFuture<String> slow =
        new GreeterClient(as("boss", root + "/rpc")).async().greet("slow");
    web.entered.join();
    CompletableFuture<Void> closing = CompletableFuture.runAsync(app::close);
    while (server.health() != Health.DRAINING) {
      assertThat(closing).isNotDone();
    }
    web.released.complete(null);
    assertThat(slow.join()).isEqualTo("boss greets slow");
    closing.join();
  }

  /** Boot gives a separate management port such a context. */
  @Test
  void aChildContextsPortDoesNotInheritTheEndpoints() throws Exception {
    start(WebApplicationType.REACTIVE);
    GenericApplicationContext child = apps.add(new GenericApplicationContext(app));
    child.registerBean("webHandler", DispatcherHandler.class, () -> new DispatcherHandler());
    child.refresh();
    DisposableServer management =
        HttpServer.create()
            .host("127.0.0.1")
            .handle(
                new ReactorHttpHandlerAdapter(
                    WebHttpHandlerBuilder.applicationContext(child).build()))
            .bindNow();
    apps.add(management::disposeNow);
    root = "http://127.0.0.1:" + management.port();
    assertThat(post("/open", "content-type", "application/json").statusCode()).isEqualTo(404);
  }
}
