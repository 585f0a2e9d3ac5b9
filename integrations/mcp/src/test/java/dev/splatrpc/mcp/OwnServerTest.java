package dev.splatrpc.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.mcp.example.Shelves;
import dev.splatrpc.mcp.example.ShopDispatcher;
import dev.splatrpc.mcp.example.ShopOnTheWeb;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.AsyncToolSpecification;
import io.modelcontextprotocol.server.transport.HttpServletStreamableServerTransportProvider;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import reactor.core.publisher.Mono;

/** Our tools beside a user's own. */
@Timeout(value = 25, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OwnServerTest {
  private final AsyncToolSpecification weather =
      new AsyncToolSpecification(
          Tool.builder("weather", Map.of("type", "object", "required", List.of("city"))).build(),
          (exchange, request) -> Mono.just(CallToolResult.builder().addTextContent("Fog").build()));

  @Test
  void theSdkStillChecksTheArgumentsOfOtherTools() throws Exception {
    try (RpcServer server = RpcServer.builder().add(new ShopDispatcher(new Shelves())).start();
        RpcChannel channel = RpcChannel.inProcess(server);
        Container container =
            new Container(
                context ->
                    ShopOnTheWeb.register(ShopOnTheWeb.tools(channel, weather), context, "t0ken"));
        WebClient client = new WebClient(container.uri())) {
      client.headers.put("Authorization", "Bearer t0ken");
      assertThat(client.initialize().get("serverInfo"))
          .isEqualTo(Client.object("{'name':'shop','version':'2.1'}"));
      assertThat(Client.textOf(client.result("weather", "{'city':'Oslo'}", false)))
          .isEqualTo("Fog");
      assertThat(client.error("weather", "{}")).contains("input validation failed");
      assertThat(client.error("place_order", "{}"))
          .startsWith("Invalid arguments: order() missing 1 required argument: 'product'");
    }
  }

  @Test
  void theSpecificationsWorkInAServerAsTheSdkComes() throws Exception {
    var transport =
        HttpServletStreamableServerTransportProvider.builder()
            .sessionSweepInterval(null)
            .contextExtractor(
                request -> McpTransportContext.create(Map.of(McpTools.AUTHORIZATION, "Bearer b")))
            .build();
    try (RpcServer server =
            new Clerk().server().authenticator(Authenticator.bearer(Map.of("b", "bob"))).start();
        RpcChannel channel = RpcChannel.inProcess(server)) {
      McpServer.async(transport).tools(Clerk.tools(channel).build().specifications()).build();
      try (Container container = Container.of(transport);
          Client client = container.connect("Bearer t0ken")) {
        assertThat(client.value("whoAmI", "{}")).isEqualTo("{'result':'bob'}");
        assertThat(client.value("lookUp", "{'sku':''}")).isEqualTo("{'result':null}");
        assertThat(client.value("whole", "{'sku':'a'}")).isEqualTo("{'sku':'a','count':1}");
      }
    }
  }
}
