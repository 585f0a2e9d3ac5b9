package dev.splatrpc.mcp.example;

import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.mcp.McpServlet;
import dev.splatrpc.mcp.McpTools;
import io.modelcontextprotocol.server.McpServerFeatures.AsyncToolSpecification;
import jakarta.servlet.ServletContext;
import java.util.Map;

/** The manual's examples over HTTP. */
public final class ShopOnTheWeb {
  private ShopOnTheWeb() {}

  public static McpTools tools(RpcChannel channel, AsyncToolSpecification weather) {
    return McpTools.builder()
        .add(channel, Shop.class, "search")
        .addAs("place_order", channel, Shop.class, "order")
        .configure(server -> server.serverInfo("shop", "2.1").tools(weather))
        .build();
  }

  public static void register(McpTools tools, ServletContext context, String token) {
    McpServlet servlet =
        McpServlet.builder(tools)
            .allowHost("shop.example.com")
            .authenticator(Authenticator.bearer(Map.of(token, "agent")))
            .build();
    var registration = context.addServlet("mcp", servlet);
    registration.setAsyncSupported(true);
    registration.addMapping("/mcp");
  }
}
