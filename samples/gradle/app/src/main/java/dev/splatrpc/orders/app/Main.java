package dev.splatrpc.orders.app;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.orders.api.Orders;
import dev.splatrpc.orders.api.OrdersClient;
import dev.splatrpc.orders.api.OrdersDispatcher;
import dev.splatrpc.orders.model.Order;

/** Serves orders on a free port, calls itself once from Java, and goes on serving. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Orders orders =
        (customerId, order) ->
            order.getQuantity() + " " + order.getItem() + " for customer " + customerId;
    RpcServer server = RpcServer.builder().add(new OrdersDispatcher(orders)).listen(0).start();
    System.out.println("http://127.0.0.1:" + server.port());
    try (RpcChannel channel = RpcChannel.connect("splat://127.0.0.1:" + server.port())) {
      System.out.println(new OrdersClient(channel).place(7, new Order()));
    }
    server.closed().join();
  }
}
