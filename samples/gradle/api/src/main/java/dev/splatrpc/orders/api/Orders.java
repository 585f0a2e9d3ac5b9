package dev.splatrpc.orders.api;

import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.orders.model.Order;

/** Takes orders. */
public interface Orders {
  /** Returns a confirmation. */
  @RpcMethod
  String place(long customerId, Order order);
}
