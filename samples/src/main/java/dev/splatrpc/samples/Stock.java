package dev.splatrpc.samples;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import java.util.Optional;

/** A service with a type of its own, an error of its own and a permission. */
public interface Stock {
  record Order(String sku, @Default("1") int count, Optional<String> note) {}

  @RpcError(code = 409)
  final class SoldOut extends Exception {
    private static final long serialVersionUID = 1L;
    public final int left;

    public SoldOut(String message, int left) {
      super(message);
      this.left = left;
    }
  }

  /** Returns how many are left. */
  @RpcMethod
  int take(Order order) throws SoldOut;

  @RpcMethod(permission = "admin")
  void restock(String sku, int count);
}
