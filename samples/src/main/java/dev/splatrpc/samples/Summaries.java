package dev.splatrpc.samples;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.Variadic;
import java.util.List;
import java.util.Map;

/** A service that is implemented in Python, by {@code src/main/python/summarize.py}. */
public interface Summaries {
  /** There is nothing to summarize. */
  @RpcError(code = 422)
  final class TooFew extends RuntimeException {
    private static final long serialVersionUID = 1L;
    public final int given;

    public TooFew(String message, int given) {
      super(message);
      this.given = given;
    }
  }

  /** Returns the mean of some values, and each percentile that is asked for by name. */
  @RpcMethod(errors = TooFew.class)
  Map<String, Double> summarize(
      @Variadic List<Double> values,
      @Default("2") int digits,
      @Kwargs Map<String, Integer> percentiles);
}
