package dev.splatrpc.samples;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.Variadic;
import java.util.List;
import java.util.Map;

/** Arithmetic, and a search that shows each kind of parameter. */
public interface Calculator {
  /** A search result. */
  record Hit(String title, double score) {}

  /** Adds two numbers. */
  @RpcMethod
  int add(int a, int b);

  @RpcMethod(name = "sum")
  long total(int... numbers);

  /** In Python: {@code search(query, limit=20, *tags, exact=False, **filters)}. */
  @RpcMethod
  List<Hit> search(
      String query,
      @Default("20") int limit,
      @Variadic List<String> tags,
      @Default("false") boolean exact,
      @Kwargs Map<String, Object> filters);
}
