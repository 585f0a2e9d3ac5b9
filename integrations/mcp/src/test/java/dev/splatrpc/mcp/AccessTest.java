package dev.splatrpc.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Tls;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.net.http.HttpResponse;
import java.security.Principal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import javax.net.ssl.KeyManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who gets into the servlet, and whose credentials their calls carry. */
@Timeout(value = 25, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AccessTest {
  private static final Authenticator TOKENS = Authenticator.bearer(Map.of("b", "bob"));

  private final RpcServer server =
      new Clerk()
          .server()
          .authenticator(TOKENS.or(Authenticator.sharedSecret("s3cret")))
          .listen(0)
          .start();
  private final Deque<AutoCloseable> open = new ArrayDeque<>(List.of(server));

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  private Container serve(RpcChannel channel, UnaryOperator<McpServlet.Builder> options)
      throws Exception {
    open.push(channel);
    Container container =
        Container.of(options.apply(McpServlet.builder(Clerk.tools(channel).build())).build());
    open.push(container);
    return container;
  }

  private RpcChannel remote(ChannelBuilder builder) {
    return builder.connect("splat://127.0.0.1:" + server.port());
  }

  @ParameterizedTest
  @CsvSource({"false,", "false, Bearer b", "true,", "true, Bearer wrong"})
  void aStrangerIsChallengedAndSeesNothing(boolean hasAuthenticator, String header)
      throws Exception {
    Container container =
        serve(
            RpcChannel.inProcess(server),
            servlet -> hasAuthenticator ? servlet.authenticator(TOKENS) : servlet);
    WebClient stranger = new WebClient(container.uri());
    if (header != null) {
      stranger.headers.put("Authorization", header);
    }
    for (String method : List.of("POST", "GET", "DELETE")) {
      HttpResponse<String> response = stranger.request(method, Client.INITIALIZE).join();
      assertThat(response.statusCode()).isEqualTo(401);
      assertThat(response.headers().firstValue("WWW-Authenticate")).hasValue("Bearer");
    }
  }

  @Test
  void whomTheContainerHasLoggedInIsLetIn() throws Exception {
    RpcChannel channel = remote(RpcChannel.builder().bearer("b"));
    open.push(channel);
    McpServlet servlet =
        McpServlet.builder(Clerk.tools(channel).build()).useChannelCredentials().build();
    Filter logIn =
        (request, response, chain) ->
            chain.doFilter(
                new HttpServletRequestWrapper((HttpServletRequest) request) {
                  @Override
                  public Principal getUserPrincipal() {
                    return () -> "ann";
                  }
                },
                response);
    try (Container container =
        new Container(
            context -> {
              var filter = context.addFilter("log-in", logIn);
              filter.setAsyncSupported(true);
              filter.addMappingForUrlPatterns(null, false, "/*");
              var registration = context.addServlet("mcp", servlet);
              registration.setAsyncSupported(true);
              registration.addMapping("/mcp");
            })) {
      assertThat(container.connect().value("whoAmI", "{}")).contains("bob");
    }
  }

  @Test
  void aTokenLeavesTheProcessOnlyWhereAskedFor() throws Exception {
    Container near = serve(RpcChannel.inProcess(server), servlet -> servlet.authenticator(TOKENS));
    assertThat(near.connect("Bearer b").value("whoAmI", "{}")).contains("bob");
    Container far = serve(remote(RpcChannel.builder()), servlet -> servlet.authenticator(TOKENS));
    assertThat(far.connect("Bearer b").error("whoAmI", "{}")).startsWith("Unauthenticated");
    Container asked =
        serve(
            remote(RpcChannel.builder()),
            servlet -> servlet.authenticator(TOKENS).forwardAuthorization());
    assertThat(asked.connect("Bearer b").value("whoAmI", "{}")).contains("bob");
  }

  @Test
  void aCallIsMadeAsTheChannelOnlyWhereAskedFor() throws Exception {
    Tls certified = Tls.defaults().withIdentity(new KeyManager() {});
    for (RpcChannel channel :
        List.of(
            remote(RpcChannel.builder().sharedSecret("s3cret")),
            remote(RpcChannel.builder()).withMetadata("x-api-key", "k"),
            RpcChannel.builder()
                .tls(certified)
                .connect("splat+tls://localhost:" + server.port()))) {
      assertThat(serve(channel, McpServlet.Builder::open).connect().error("whoAmI", "{}"))
          .startsWith("Forbidden");
    }
    Container asked =
        serve(
            remote(RpcChannel.builder().sharedSecret("s3cret")),
            servlet -> servlet.open().useChannelCredentials());
    assertThat(asked.connect().value("whoAmI", "{}")).contains("shared-secret");
  }
}
