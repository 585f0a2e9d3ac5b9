package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.util.function.Predicate;

/** Reads as a codec does, and writes some or all of its values as strings. */
public record Rewritten<T>(Codec<T> codec, Predicate<T> asText) implements Codec<T> {
  @Override
  public T read(ValueReader in) {
    return codec.read(in);
  }

  @Override
  public void write(ValueWriter out, T value) {
    if (asText.test(value)) {
      out.value(value.toString());
    } else {
      codec.write(out, value);
    }
  }
}
