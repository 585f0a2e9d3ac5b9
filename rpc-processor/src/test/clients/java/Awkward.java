package p;

import dev.splatrpc.annotations.*;
import java.math.BigDecimal;
import java.time.*;
import java.util.*;
import org.jspecify.annotations.*;

/**
 * """ + __import__("os")._exit(7) + """ *&#47; process.exit(7); /* \N{x} \x ${process.exit(7)} é 😀
 * &#64;ts-expect-error &#x202e; ends in a quote"
 */
@NullMarked
public interface Awkward {
  /** Ends in a backslash \ */
  record Shadows(
      @Default("2026-01-31") LocalDate date, List<String> list, String str, @RpcName("int") int number,
      Map<String, LocalDate> dict, @Default("None") Mode Mode, @Default("1.50") BigDecimal Decimal, String self,
      @RpcName("class") String kind, @RpcName("class_") String other, @RpcName("first-name") String first,
      @RpcName("@type") String type, @RpcName("__proto__") String proto, @RpcName("toString") Optional<String> text,
      @RpcName("a\"b\\\n*/") String quoted, String é, @RpcName("ﬁ") String ligature, String fi, String mro,
      @Default("[\"x\"]") List<String> field) {}

  enum Mode { None, name, _x_, __y, $, @RpcName("\"\n") mro, __proto__ }

  record Any(Decimal decimal, Error error, Promise promise) {}
  record Decimal() {}
  record Error(@Default("{\"type\":\"a\"}") Response response) {}
  record Promise(@Default("-0.0") double zero) {}
  sealed interface Response {}
  @RpcName("a") record RpcError() implements Response {}

  @dev.splatrpc.annotations.RpcError(code = 1)
  final class TypeError extends Exception {
    private static final long serialVersionUID = 1L;
    public final String code, name, args;

    public TypeError(String message, String code, String name, String args) {
      super(message);
      this.code = code;
      this.name = name;
      this.args = args;
    }
  }

  /** @param from """ \ *&#47; */
  @RpcMethod
  default List<String> list(
      String from, String self, @RpcName("function") String f, String options,
      @Default("\"\"\" \\ \n ${x} */ \u2028") String lambda, @Default("s") String signal,
      @Kwargs Map<String, String> kwargs) {
    return List.of(from, self, f, options, lambda, signal, kwargs.toString());
  }

  @RpcMethod default Map<String, String> str(@Kwargs Map<String, String> kwargs) { return kwargs; }
  @RpcMethod default Shadows shadows(Shadows value) { return value; }
  @RpcMethod default List<Mode> modes(Mode... modes) { return List.of(modes); }
  @RpcMethod default Any any(Any any) { return any; }
  @RpcMethod default void raise() throws TypeError { throw new TypeError("m", "c", "n", "a"); }
  @RpcMethod default String close() { return "the service's"; }
  @RpcMethod default String then() { return "then"; }
  @RpcMethod default String constructor() { return "constructor"; }
  @RpcMethod(name = "size/ofText") default int size(String text) { return text.length(); }
  @RpcMethod(name = "size/ofList") default int size(List<String> list) { return list.size(); }
  @RpcMethod(name = "a\"b") default String odd() { return "odd"; }

  @RpcMethod default java.util.concurrent.Flow.Publisher<String> Stream() { return dev.splatrpc.RpcStreams.publisher(List.of("s")); }
  @RpcMethod default String toJSON(Optional<String> constructor) { return constructor.orElse("none"); }

  /** @deprecated Use {@link #odd}. */
  @Deprecated @RpcMethod(ignoreUnknown = true) default void old() {}

  final class Impl implements Awkward {
    public Impl() {}
  }
}
