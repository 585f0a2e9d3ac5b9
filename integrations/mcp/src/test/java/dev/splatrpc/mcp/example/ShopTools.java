package dev.splatrpc.mcp.example;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.mcp.McpTools;

/** Offers two of the shop's three methods over stdio. */
public final class ShopTools {
  private ShopTools() {}

  public static void main(String[] args) {
    try (RpcServer server = RpcServer.builder().add(new ShopDispatcher(new Shelves())).start();
        RpcChannel channel = RpcChannel.inProcess(server)) {
      McpTools.builder().add(channel, Shop.class, "search", "order").build().serveStdio();
    }
  }
}
