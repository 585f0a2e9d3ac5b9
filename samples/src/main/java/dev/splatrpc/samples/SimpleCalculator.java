package dev.splatrpc.samples;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** An implementation is plain Java. */
final class SimpleCalculator implements Calculator {
  @Override
  public int add(int a, int b) {
    return a + b;
  }

  @Override
  public long total(int... numbers) {
    return IntStream.of(numbers).asLongStream().sum();
  }

  @Override
  public List<Hit> search(
      String query, int limit, List<String> tags, boolean exact, Map<String, Object> filters) {
    return List.of(
        new Hit(query + " limit=" + limit + " tags=" + tags + " " + filters, exact ? 1 : 0.5));
  }
}
