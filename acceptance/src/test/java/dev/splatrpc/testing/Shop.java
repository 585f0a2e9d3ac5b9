package dev.splatrpc.testing;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.Variadic;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;

/** The service that most tests call. */
public interface Shop {
  enum Size {
    SMALL,
    LARGE
  }

  record Item(String name, long price, Size size, List<String> tags, Optional<Instant> due) {}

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
   * Adds two numbers.
   *
   * @param a the first
   */
  @RpcMethod
  int add(int a, int b);

  @RpcMethod
  void ping();

  @RpcMethod
  long sum(int... numbers);

  @RpcMethod
  List<Item> echo(List<Item> items);

  @RpcMethod
  Object any(Object value);

  @RpcMethod
  byte[] bytes(byte[] data);

  @RpcMethod
  String repeat(String text, @Default("1") int times);

  @RpcMethod
  String search(
      String query,
      @Default("20") int limit,
      @Variadic List<String> tags,
      @Default("false") boolean exact,
      @Kwargs Map<String, Object> filters);

  @RpcMethod(notification = true)
  void append(int value);

  @RpcMethod(idempotent = true)
  List<Integer> appended();

  /** Blocks until the gate of that name opens, or the call is cancelled. */
  @RpcMethod
  String block(String gate);

  /** Completes when the gate of that name opens. */
  @RpcMethod
  CompletableFuture<String> later(String gate);

  @RpcMethod
  void buy(int count) throws SoldOut;

  @RpcMethod(errors = SoldOut.class)
  CompletableFuture<Void> fail(String how);

  @RpcMethod
  List<Double> divide(double by);

  @RpcMethod
  Map<String, String> context();

  @RpcMethod(errors = SoldOut.class)
  Flow.Publisher<Integer> count(int to, @Default("-1") int failAt);

  @RpcMethod
  long total(Flow.Publisher<Integer> numbers);

  @RpcMethod
  int askBack(int a, int b);
}
