package dev.splatrpc.mcp.example;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import java.util.List;

public interface Shop {
  @RpcError(code = 409)
  final class SoldOut extends Exception {
    private static final long serialVersionUID = 1L;
    public final int left;

    public SoldOut(String message, int left) {
      super(message);
      this.left = left;
    }
  }

  /**
   * Finds products.
   *
   * @param query part of a product's name
   * @return the names that match
   */
  @RpcMethod(idempotent = true)
  List<String> search(String query, @Default("20") int limit);

  /** Orders a product. */
  @RpcMethod
  void order(String product, @Default("1") int count) throws SoldOut;

  @RpcMethod
  void closeDown();
}
