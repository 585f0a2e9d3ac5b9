package dev.splatrpc.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.mcp.example.Shelves;
import dev.splatrpc.mcp.example.Shop;
import dev.splatrpc.mcp.example.ShopDispatcher;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What lies between a tool and its handler. */
@Timeout(value = 25, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ChannelsTest {
  private final Clerk clerk = new Clerk();
  private final RpcServer server =
      clerk
          .server()
          .authenticator(Authenticator.bearer(Map.of("a", "admin", "b", "bob", "c", "channel")))
          .listen(0)
          .start();

  @AfterEach
  void closeServer() {
    server.close();
  }

  private String uri(String scheme) {
    return scheme + "://127.0.0.1:" + server.port();
  }

  @ParameterizedTest
  @ValueSource(strings = {"in-process", "splat", "http", "ws", "tcp"})
  void eachCallHasItsOwnRequestsCredentialsAndNoOthers(String scheme) throws Exception {
    var builder = RpcChannel.builder().bearer(() -> "c");
    try (RpcChannel channel =
            scheme.equals("in-process") ? builder.inProcess(server) : builder.connect(uri(scheme));
        Container container =
            Container.of(
                McpServlet.builder(Clerk.tools(channel).build())
                    .open()
                    .forwardAuthorization()
                    .build());
        WebClient client = container.connect()) {
      client.headers.put("Authorization", "Bearer a");
      assertThat(client.value("whoAmI", "{}")).isEqualTo("{'result':'admin'}");
      client.result("erase", "{}", false);
      client.headers.put("Authorization", "Bearer b");
      assertThat(client.value("whoAmI", "{}")).isEqualTo("{'result':'bob'}");
      assertThat(client.error("erase", "{}")).startsWith("Forbidden");

      String figures = "{'id':9007199254740993,'amount':0.10000000000000000000001}";
      assertThat(client.value("figures", figures)).isEqualTo(figures);
      client.start("77", "block", "{'key':'far'}");
      clerk.event("started far").join();
      client.cancel("77");
      clerk.event("cancelled far").join();

      client.headers.put("Authorization", "Bearer\tb");
      assertThat(client.error("whoAmI", "{}")).contains("printable ASCII");
      client.headers.remove("Authorization");
      assertThat(client.error("whoAmI", "{}")).startsWith("Unauthenticated");
      assertThat(client.error("note", "{'text':'a'}")).startsWith("Unauthenticated");
    }
  }

  @Test
  void theChannelsCredentialsServeStdioAndAServletThatAsksForThem() throws Exception {
    try (RpcChannel channel = RpcChannel.builder().bearer("c").inProcess(server)) {
      McpTools tools = Clerk.tools(channel).build();
      try (Container container =
              Container.of(McpServlet.builder(tools).open().useChannelCredentials().build());
          WebClient web = container.connect();
          Client pipe = PipeClient.of(tools)) {
        web.headers.put("Authorization", "Bearer a");
        assertThat(web.value("whoAmI", "{}")).isEqualTo("{'result':'channel'}");
        pipe.initialize();
        assertThat(pipe.value("whoAmI", "{}")).isEqualTo("{'result':'channel'}");
      }
    }
  }

  @Test
  void aCallWhoseAnswerIsLostToALimitMayHaveRun() throws Exception {
    RpcException shed =
        new RpcException(RpcException.OVERLOADED, "shed", Map.of("limit", "MEMORY_BYTES"));
    try (RpcServer failing =
            clerk
                .server()
                .limit(Limit.MESSAGE_BYTES, 500)
                .intercept(
                    call ->
                        call.proceed()
                            .thenCompose(
                                result ->
                                    call.method().equals("whoAmI")
                                        ? CompletableFuture.failedFuture(shed)
                                        : CompletableFuture.completedFuture("x".repeat(600))))
                .start();
        RpcChannel channel =
            RpcChannel.builder().limit(Limit.MESSAGE_BYTES, 1000).inProcess(failing);
        Client client = PipeClient.of(Clerk.tools(channel).build())) {
      client.initialize();
      assertThat(client.error("find", "{'name':'x'}"))
          .startsWith("Past a limit")
          .endsWith("The call may have run.");
      assertThat(client.error("whoAmI", "{}"))
          .isEqualTo("The service is overloaded. The call may have run.");
      assertThat(client.error("find", "{'name':'" + "x".repeat(1000) + "'}"))
          .endsWith("The call did not run.");
    }
  }

  @Test
  void guardsAndInterceptorsApplyEvenToACallThatDoesNotBind() throws Exception {
    List<String> seen = new CopyOnWriteArrayList<>();
    try (RpcServer shop =
            RpcServer.builder()
                .add(new ShopDispatcher(new Shelves()).guardedBy(call -> false, "order"))
                .intercept(
                    call -> {
                      seen.add(call.method());
                      if (call.method().equals("closeDown")) {
                        throw new RpcException(423, "Not today", Map.of("until", "Monday"));
                      }
                      return call.proceed();
                    })
                .start();
        RpcChannel channel = RpcChannel.inProcess(shop);
        Client client =
            PipeClient.of(Clerk.addAll(McpTools.builder(), channel, Shop.class).build())) {
      client.initialize();
      assertThat(client.error("order", "{'product':'coffee'}")).startsWith("Forbidden");
      assertThat(client.error("search", "{'limit':[]}")).startsWith("Invalid arguments");
      assertThat(client.error("closeDown", "{}"))
          .isEqualTo("Error 423: Not today\nData: {\"until\":\"Monday\"}");
      assertThat(seen).containsExactly("search", "closeDown");
    }
  }

  @Test
  void aFailureOnThisSideNamesNoAddressAndNoSecret() throws Exception {
    RpcChannel closed = RpcChannel.connect(uri("tcp"));
    closed.close();
    try (RpcChannel broken =
            RpcChannel.builder()
                .bearer(
                    () -> {
                      throw new IllegalStateException("/etc/vault is locked");
                    })
                .inProcess(server);
        Client client =
            PipeClient.of(
                McpTools.builder()
                    .addAs("closed", closed, Desk.class, "whoAmI")
                    .addAs("broken", broken, Desk.class, "whoAmI")
                    .build())) {
      client.initialize();
      assertThat(client.error("closed", "{}"))
          .isEqualTo("The service could not be reached. The call did not run.");
      assertThat(client.error("broken", "{}")).isEqualTo("Unauthenticated. The call did not run.");
    }
  }
}
