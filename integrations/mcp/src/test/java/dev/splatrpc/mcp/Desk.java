package dev.splatrpc.mcp;

import dev.splatrpc.Arg;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.ExactlyOne;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.Variadic;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** A method for each way to take arguments, and for each way to end. */
@NullMarked
interface Desk {
  record Line(String sku, @Default("1") int count) {}

  record Figures(long id, BigDecimal amount) {}

  @RpcError(code = 409)
  final class SoldOut extends Exception {
    private static final long serialVersionUID = 1L;
    final int left;

    SoldOut(String message, int left) {
      super(message);
      this.left = left;
    }
  }

  /**
   * Searches the {@code whole} catalogue.
   *
   * @param query what to look for
   * @param filters fields that must match
   * @return how the call was bound
   */
  @RpcMethod(idempotent = true)
  String search(
      String query,
      @Default("20") int limit,
      @Variadic List<String> tags,
      @Default("false") boolean exact,
      @Kwargs Map<String, Integer> filters);

  @RpcMethod
  @ExactlyOne({"id", "name"})
  String find(Optional<Integer> id, Optional<String> name);

  @RpcMethod(ignoreUnknown = true)
  int area(int width, @Default(from = "width") int height);

  @RpcMethod
  String patch(Arg<String> note);

  @RpcMethod(params = ParamsForm.WHOLE)
  Line whole(@Nullable Line line);

  @RpcMethod(params = ParamsForm.WHOLE)
  int sum(List<Integer> terms);

  @RpcMethod
  Figures figures(long id, BigDecimal amount);

  @RpcMethod
  @Nullable Line lookUp(String sku);

  @RpcMethod
  void order(List<Line> lines) throws SoldOut;

  @RpcMethod(notification = true)
  void note(String text);

  @RpcMethod
  void crash();

  @RpcMethod
  String whoAmI();

  @RpcMethod(permission = "admin")
  void erase();

  /** Blocks until it is cancelled. */
  @RpcMethod
  void block(String key);

  /** Holds no thread, and ends when it is released or cancelled. */
  @RpcMethod
  CompletableFuture<String> hold(String key);

  @RpcMethod(timeoutMillis = 50)
  CompletableFuture<Void> late();

  @RpcMethod(timeoutMillis = 3_600_000)
  long minutesLeft();

  /** Ends when an event has happened, such as {@code started a} or {@code cancelled a}. */
  @RpcMethod
  CompletableFuture<Void> await(String event);
}
