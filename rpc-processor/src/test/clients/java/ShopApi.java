package p;

import dev.splatrpc.*;
import dev.splatrpc.Arg;
import dev.splatrpc.CallContext;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.annotations.*;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.Variadic;
import java.util.*;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.*;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import org.jspecify.annotations.*;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.*;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Calls, errors, streams and their endings. */
@NullMarked
public interface ShopApi {
  record Hit(@RpcAlias("name") String title, @Default("1") int count) {}

  @RpcError(code = 409)
  final class SoldOut extends Exception {
    private static final long serialVersionUID = 1L;
    public final long left;

    public SoldOut(String message, long left) {
      super(message);
      this.left = left;
    }
  }

  @RpcError(code = 3, wholeData = true)
  final class Reverted extends RuntimeException {
    private static final long serialVersionUID = 1L;
    public final String data;

    public Reverted(String message, String data) {
      super(message);
      this.data = data;
    }
  }

  /**
   * Searches the shop.
   *
   * @param limit the most hits
   */
  @RpcMethod
  default List<Hit> search(
      String query,
      @Default("20") int limit,
      @Variadic List<String> tags,
      @Default("false") boolean exact,
      @Kwargs Map<String, Object> filters) {
    return List.of(new Hit(query + " " + limit + " " + tags + " " + exact + " " + filters, 2));
  }

  record Name(@RpcAlias("given") String first, @Default("M") String middle, String last) {}

  final class Transfer {
    public final String source, destination;

    public Transfer(String source, String destination) {
      this.source = source;
      this.destination = destination;
    }
  }

  @RpcMethod
  default String describe(Name name, Transfer transfer) {
    return name + " to " + transfer.destination;
  }

  @RpcMethod
  default int size(List<@Nullable String> texts, @Default("\"\"") byte[] bytes) {
    return texts.size() + bytes.length;
  }

  @RpcMethod
  default String late(@Default("1") int a, int b) {
    return a + " " + b;
  }

  @RpcMethod
  default String patch(Arg<String> name) {
    return name.isAbsent() ? "absent" : "given " + name.get();
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default Hit whole(Hit hit) {
    return hit;
  }

  @RpcMethod(params = ParamsForm.ARRAY)
  default String row(@Default("1") int a, Optional<String> b, int... rest) {
    return a + " " + b + " " + Arrays.toString(rest);
  }

  @RpcMethod
  default void buy(int count) throws SoldOut {
    throw new SoldOut("only a few left", Long.MAX_VALUE);
  }

  @RpcMethod(errors = Reverted.class)
  default void revert() {
    throw new Reverted("no", "0x2a");
  }

  @RpcMethod
  default void misfit() throws SoldOut {
    throw new RpcException(409, "odd", Map.of("left", "many"));
  }

  @RpcMethod
  default void crash() {
    throw new IllegalStateException("a private detail");
  }

  @RpcMethod
  @RpcAlias("again")
  default String repeat(String text, @RpcAlias("count") int times) {
    return text.repeat(times);
  }

  @RpcMethod
  default Map<String, String> metadata() {
    return CallContext.current().metadata();
  }

  @RpcMethod(timeoutMillis = 7000)
  default Map<String, String> brief() {
    return metadata();
  }

  @RpcMethod(permission = "admin")
  default String whoami() {
    return CallContext.current().identity().orElseThrow().getName();
  }

  /** Reaches the mark {@code name}, never answers, and reaches "name cancelled" when it is. */
  @RpcMethod
  CompletableFuture<String> hang(String name);

  /** Answers once a mark has been reached. */
  @RpcMethod
  CompletableFuture<String> reached(String mark);

  @RpcMethod(notification = true)
  void reach(String mark);

  @RpcMethod(errors = SoldOut.class)
  default Flow.Publisher<Integer> count(int to, @Default("false") boolean fail) {
    Flux<Integer> numbers = Flux.range(0, to);
    return org.reactivestreams.FlowAdapters.toFlowPublisher(
        fail ? numbers.concatWith(Flux.error(new SoldOut("ran out", to))) : numbers);
  }

  /**
   * Gives "first" at once, and "second" after the mark "name go". Reaches "name cancelled" when it
   * is.
   */
  @RpcMethod
  Flux<String> watch(String name);

  /** Returns how many calls of {@link #watch} have not been cancelled. */
  @RpcMethod
  int openStreams();

  @RpcMethod
  default long total(Flow.Publisher<Integer> numbers) {
    long total = 0;
    try (var items = RpcStreams.blocking(numbers)) {
      for (int item : items) {
        total += item;
      }
    }
    return total;
  }

  final class Impl implements ShopApi {
    private final Map<String, CompletableFuture<String>> marks = new ConcurrentHashMap<>();

    private final java.util.concurrent.atomic.AtomicInteger open =
        new java.util.concurrent.atomic.AtomicInteger();

    public Impl() {}

    @Override
    public int openStreams() {
      return open.get();
    }

    @Override
    public CompletableFuture<String> hang(String name) {
      CallContext.current().onCancel(() -> reach(name + " cancelled"));
      reach(name);
      return new CompletableFuture<>();
    }

    @Override
    public CompletableFuture<String> reached(String mark) {
      return mark(mark).copy();
    }

    @Override
    public void reach(String mark) {
      mark(mark).complete(mark);
    }

    @Override
    public Flux<String> watch(String name) {
      open.incrementAndGet();
      CallContext.current().onCancel(open::decrementAndGet);
      return Flux.just("first")
          .concatWith(Mono.fromFuture(reached(name + " go")).thenReturn("second"))
          .concatWith(Flux.never())
          .doOnCancel(() -> reach(name + " cancelled"));
    }

    private CompletableFuture<String> mark(String name) {
      return marks.computeIfAbsent(name, any -> new CompletableFuture<>());
    }
  }
}
