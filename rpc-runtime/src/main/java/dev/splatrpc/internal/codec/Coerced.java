package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Texts;
import java.util.Set;

/**
 * Reads a scalar of another kind too, such as {@code "12"} for 12, as Jackson and Gson do. A number
 * must still fit exactly.
 */
public record Coerced<T>(Codec<T> codec, ValueReader.Kind kind) implements Codec<T> {
  private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");

  @Override
  public T read(ValueReader in) {
    AbstractReader wire = (AbstractReader) in;
    ValueReader.Kind found = in.peek();
    Object value;
    if (found == kind) {
      return codec.read(in);
    } else if (found == ValueReader.Kind.STRING) {
      value = parse(in.nextString(), wire);
    } else if (found == ValueReader.Kind.NUMBER) {
      value = kind == ValueReader.Kind.STRING ? wire.nextLiteral().toString() : in.nextLong() != 0;
    } else if (found == ValueReader.Kind.BOOLEAN && kind == ValueReader.Kind.STRING) {
      value = String.valueOf(in.nextBoolean());
    } else {
      return codec.read(in);
    }
    return value instanceof Double real && !Double.isFinite(real)
        ? notFinite(real)
        : wire.replay(value, codec);
  }

  private Object parse(String given, AbstractReader in) {
    String text = given.strip();
    if (kind == ValueReader.Kind.BOOLEAN) {
      return text.matches("true|True|TRUE|false|False|FALSE") ? Boolean.valueOf(text) : given;
    }
    try {
      return NOT_FINITE.contains(text) ? Double.valueOf(text) : Numbers.parse(text, in.limits());
    } catch (NumberFormatException e) {
      throw new CodecException("expected a number, found " + Texts.quote(given), e);
    }
  }

  @SuppressWarnings("unchecked") // T is the type of its codec.
  private T notFinite(Double value) {
    if (codec instanceof Scalars.Floats) {
      return (T) Float.valueOf(value.floatValue());
    } else if (codec instanceof Scalars.Doubles) {
      return (T) value;
    }
    throw new CodecException("expected a finite number, found " + value);
  }

  @Override
  public void write(ValueWriter out, T value) {
    codec.write(out, value);
  }
}
