package dev.splatrpc.openrpc;

import dev.splatrpc.Arg;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.ExactlyOne;
import dev.splatrpc.annotations.KeywordOnly;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.Variadic;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/**
 * Each kind of signature, in what release 0.1.0 can compile. {@code calls.js} explains the names.
 */
@NullMarked
interface Signatures {
  enum Size {
    S,
    M
  }

  record Query(@Default("10") int limit, String text, Optional<Size> size, @Nullable Long after) {}

  sealed interface Shape {}

  @RpcName("circle")
  record Circle(int radius) implements Shape {}

  @RpcName("label")
  record Label(String text, @Default("S") Size size) implements Shape {}

  @RpcError(code = 409)
  final class Clash extends Exception {
    private static final long serialVersionUID = 1L;
    public final int left;

    Clash(String message, int left) {
      super(message);
      this.left = left;
    }
  }

  @RpcError(code = 404)
  final class Gone extends Exception {
    private static final long serialVersionUID = 1L;

    Gone(String message) {
      super(message);
    }
  }

  /** Takes names and values in turn. */
  static Map<String, @Nullable Object> bound(@Nullable Object... members) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < members.length; i += 2) {
      map.put(String.valueOf(members[i]), members[i + 1]);
    }
    return map;
  }

  @RpcMethod
  default void nothing() {}

  @RpcMethod
  default Object bindPlain(int a, String b, @Default("7") long c, Optional<String> d) {
    return bound("a", a, "b", b, "c", c, "d", d.orElse(null));
  }

  @RpcMethod
  default Object bindVariadic(String name, String... labels) {
    return bound("name", name, "labels", List.of(labels));
  }

  @RpcMethod
  default Object bindVariadicValues(@Variadic List<Object> values) {
    return bound("values", values);
  }

  @RpcMethod
  default Object bindKeywordOnly(
      String name, @KeywordOnly String city, @Default("none") String job) {
    return bound("name", name, "city", city, "job", job);
  }

  @RpcMethod
  default Object bindOptionalFirst(@Default("first") String a, int b, @Default("true") boolean c) {
    return bound("a", a, "b", b, "c", c);
  }

  @RpcMethod
  default Object bindEverything(
      @Kwargs Map<String, Integer> filters,
      String query,
      @Default("20") int limit,
      @Variadic List<String> tags,
      @Default("false") boolean exact,
      String user) {
    return bound("query", query, "limit", limit, "tags", tags, "exact", exact, "user", user);
  }

  @RpcMethod
  default Object bindKeywordsBeforeDots(@KeywordOnly @Default("1") int step, long... ids) {
    return bound("step", step, "ids", Arrays.stream(ids).boxed().toList());
  }

  @RpcMethod(ignoreUnknown = true)
  default Object bindFrom(int a, @Default(from = "a") int b, @Default("M") Size size) {
    return bound("a", a, "b", b, "size", size.name());
  }

  @RpcMethod
  default Object bindRenamed(@RpcName("first_name") String first, @Nullable String last) {
    return bound("first_name", first, "last", last);
  }

  @RpcMethod
  @ExactlyOne({"id", "mail"})
  default Object bindExactlyOne(String realm, Arg<Integer> id, Optional<String> mail) {
    return bound("realm", realm, "id", id.orElse(null), "mail", mail.orElse(null));
  }

  @RpcMethod(params = ParamsForm.ARRAY)
  default Object bindArray(int a, int... rest) {
    return bound("a", a, "rest", Arrays.stream(rest).boxed().toList());
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default Query wholeRecord(Query query) {
    return query;
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default Optional<Query> wholeOptional(Optional<Query> query) {
    return query;
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default Shape wholeUnion(Shape shape) {
    return shape;
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default List<String> wholeList(List<String> items) {
    return items;
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default Map<String, Integer> wholeMap(Map<String, Integer> counts) {
    return counts;
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default Object anyWhole(Object value) {
    return value;
  }

  @RpcMethod
  default long mixed(@Default("a") String a, int b, @Default("M") Size c, Optional<Instant> d) {
    return b;
  }

  @RpcMethod
  default void clash(int left) throws Clash, Gone {
    if (left < 0) {
      throw new Gone("gone");
    }
    throw new Clash("taken", left);
  }
}
