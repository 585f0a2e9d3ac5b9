package dev.splatrpc.shop;

import dev.splatrpc.annotations.RpcMethod;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;

/** What this application serves. */
public interface Shop {
  @RpcMethod
  String motto();

  /** Returns how many are on the shelves and in the warehouse. */
  @RpcMethod
  int stock(@NotBlank String sku);

  @RpcMethod
  void restock(@NotBlank String sku, @Positive int count);
}
