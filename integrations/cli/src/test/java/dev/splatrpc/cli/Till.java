package dev.splatrpc.cli;

import dev.splatrpc.CallContext;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.annotations.RpcAlias;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.Variadic;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Flow;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

interface Till {
  record Line(String sku, @Default("1") int count) {}

  /**
   * Shows what was bound.
   *
   * @param query what to look for
   */
  @RpcMethod
  default String search(
      String query,
      @Variadic List<String> tags,
      @RpcAlias("most") @Default("20") int limit,
      Optional<String> note,
      @Kwargs Map<String, Object> filters) {
    return query + " " + tags + " " + limit + " " + note.orElse("-") + " " + filters;
  }

  @RpcMethod
  default List<Object> order(List<Line> lines, BigDecimal price, byte[] stamp) {
    return List.of(lines.toString(), price, stamp);
  }

  @RpcMethod
  default Flow.Publisher<Integer> count(int most) {
    return RpcStreams.publisher(() -> Stream.iterate(1, n -> n + 1).limit(most).iterator());
  }

  @RpcMethod
  default int sum(Flow.Publisher<Integer> numbers) {
    int sum = 0;
    for (int number : RpcStreams.blocking(numbers)) {
      sum += number;
    }
    return sum;
  }

  @RpcMethod
  default void fail(String text) {
    throw new RpcException(409, text, Map.of("text", text));
  }

  @RpcMethod
  default void stall() {
    LockSupport.parkNanos(Duration.ofSeconds(20).toNanos());
  }

  @RpcMethod
  default String header(String name) {
    return CallContext.current().metadata().get(name);
  }

  record Filter(@RpcAlias("z") Optional<String> zip) {}

  @RpcMethod(params = ParamsForm.WHOLE)
  default String find(Filter filter) {
    return filter.zip().orElse("any");
  }

  @RpcMethod(notification = true)
  void ring(String bell);
}
