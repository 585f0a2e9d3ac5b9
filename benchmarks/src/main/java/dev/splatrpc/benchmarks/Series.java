package dev.splatrpc.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** One figure, with a value for each round of turns. */
record Series(List<Double> values) {
  boolean isEmpty() {
    return values.isEmpty();
  }

  /** Returns the ratios within each round. */
  Series over(Series other) {
    return new Series(
        IntStream.range(0, values.size())
            .mapToObj(i -> values.get(i) / other.values.get(i))
            .toList());
  }

  double median() {
    return quantile(0.5);
  }

  double quantile(double fraction) {
    List<Double> sorted = values.stream().sorted().toList();
    double at = fraction * (sorted.size() - 1);
    return (sorted.get((int) Math.floor(at)) + sorted.get((int) Math.ceil(at))) / 2;
  }

  /** Returns the median to three digits. */
  String rounded(String format) {
    return String.format(
        Locale.ROOT, format, BigDecimal.valueOf(median()).round(new MathContext(3)));
  }

  /** Returns the median, and half the distance between the quartiles. */
  String summary(String format) {
    long spread = Math.round(50 * (quantile(0.75) - quantile(0.25)) / median());
    return rounded(format) + " ±" + spread + "%";
  }
}
