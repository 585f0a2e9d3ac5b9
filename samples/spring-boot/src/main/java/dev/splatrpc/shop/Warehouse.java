package dev.splatrpc.shop;

import dev.splatrpc.annotations.RpcMethod;

/** What this application calls. */
public interface Warehouse {
  @RpcMethod(idempotent = true)
  int stock(String sku);
}
