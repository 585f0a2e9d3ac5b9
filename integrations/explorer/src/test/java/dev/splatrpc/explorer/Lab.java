package dev.splatrpc.explorer;

import dev.splatrpc.Arg;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.ExactlyOne;
import dev.splatrpc.annotations.KeywordOnly;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcNumber;
import dev.splatrpc.annotations.Variadic;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** Every kind of parameter and type. A method that returns a string tells what it was given. */
@NullMarked
public interface Lab {
  String MARKUP = "</script><img src=x onerror=alert(1)>";

  enum Colour {
    RED,
    GREEN
  }

  enum Level {
    @RpcNumber(1)
    LOW,
    @RpcNumber(5)
    HIGH
  }

  record Line(String sku, @Default("1") int count) {}

  record Tree(String label, Optional<Tree> next) {}

  sealed interface Shape {}

  @RpcName("circle")
  record Circle(double radius) implements Shape {}

  @RpcName("dot")
  record Dot() implements Shape {}

  record Amounts(long whole, BigDecimal exact) {}

  @RpcError(code = 409)
  final class Refused extends Exception {
    private static final long serialVersionUID = 1L;
    public final int left;

    public Refused(String message, int left) {
      super(message);
      this.left = left;
    }
  }

  /**
   * Finds things by {@code query}, as <b>{@code *args}</b> and *args, **kwargs and 2*3*4 do not.
   *
   * <ul>
   *   <li>See <a href="https://example.com/a">the <i>guide</i></a>, and [this](javascript:alert).
   *   <li>Then:
   *       <ol>
   *         <li>{@code `quoted`}
   *       </ol>
   * </ul>
   *
   * <pre>{@code
   * - search("<b>");
   *
   *   **more**
   * }</pre>
   *
   * @param limit the most to return
   */
  @RpcMethod
  String search(
      String query,
      @Default("20") int limit,
      @Variadic List<String> tags,
      @Default("false") boolean exact,
      @Kwargs Map<String, @Nullable Object> filters);

  @RpcMethod
  String late(@Default("1") int first, int second, @KeywordOnly @RpcName("from") String source);

  @RpcMethod
  String patch(Arg<String> name, Arg<List<String>> tags);

  @RpcMethod
  String order(List<Line> lines, Map<String, Integer> stock);

  @RpcMethod
  String draw(Shape shape, Colour colour, Optional<Level> level, Optional<Tree> tree);

  @RpcMethod
  String store(byte[] data, Optional<Instant> at, Optional<UUID> id);

  @RpcMethod
  Amounts amounts(long whole, BigDecimal exact);

  @RpcMethod(params = ParamsForm.WHOLE)
  String whole(Line line);

  @RpcMethod(params = ParamsForm.WHOLE)
  String wholeList(List<Integer> numbers);

  @RpcMethod
  @ExactlyOne({"id", "name"})
  String pick(Optional<Integer> id, Optional<String> name);

  @RpcMethod
  String checked(@Min(1) int count, @Size(max = 2) String code);

  /**
   * Counts the money.
   *
   * <table>
   *   <caption>Coins</caption>
   *   <tr><th>Name<th>Worth
   *   <tr><td>{@code a|b}<td>2
   * </table>
   */
  @RpcMethod
  int[] change(int coins);

  @RpcMethod
  String money(AtomicBoolean spent);

  @RpcMethod
  void refuse() throws Refused;

  /** Returns when it is released. */
  @RpcMethod
  void hang();

  @RpcMethod
  void release();

  @RpcMethod(notification = true)
  void log(String text);

  /** Counts from 1, and then fails if it is asked to. */
  @RpcMethod
  Flow.Publisher<Long> count(long to, @Default("false") boolean fail) throws Refused;

  /** Gives one item, and then waits. */
  @RpcMethod
  Flow.Publisher<String> watch();

  @RpcMethod
  String gather(Flow.Publisher<Integer> numbers);

  @RpcMethod(permission = "admin")
  String erase();

  /**
   * Ends a script, {@code </script><script>alert(1)</script>}, and has <img src=x onerror=alert(1)
   * alt=x> in it.
   *
   * @param text has <b onclick=alert(1)>markup</b>
   */
  @RpcMethod(name = "odd/<b>#%'\"")
  String odd(@RpcName("<i>__proto__") @Default(MARKUP) String text);
}
