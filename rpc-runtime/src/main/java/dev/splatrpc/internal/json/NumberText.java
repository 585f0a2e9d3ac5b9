package dev.splatrpc.internal.json;

import org.jspecify.annotations.Nullable;

/** A JSON number as it was spelled, so that an id such as {@code 1e3} is echoed unchanged. */
final class NumberText extends Number {
  private static final long serialVersionUID = 1L;

  private final String text;
  private final Number value;

  NumberText(String text, Number value) {
    this.text = text;
    this.value = value;
  }

  @Override
  public int intValue() {
    return value.intValue();
  }

  @Override
  public long longValue() {
    return value.longValue();
  }

  @Override
  public float floatValue() {
    return value.floatValue();
  }

  @Override
  public double doubleValue() {
    return value.doubleValue();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NumberText number && text.equals(number.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
