package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.Texts;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The codec of an enum, whose constants travel by name or by number. */
public final class EnumCodec<E extends Enum<E>> implements Codec<E> {
  /** By name, or by a number's digits. */
  private final Map<String, E> constants = new LinkedHashMap<>();

  /** A {@code String}, a {@code Long} or null. */
  private final Map<E, @Nullable Object> forms = new HashMap<>();

  private @Nullable E fallback;
  private boolean readsNumbers;

  /** Starts with no constant. Add them all before the codec is shared. */
  public EnumCodec() {}

  /** Adds a constant, which is written under its first name and read under any. */
  public EnumCodec<E> add(E constant, @Nullable String... wireNames) {
    forms.put(constant, wireNames[0]);
    for (String name : wireNames) {
      if (name != null) {
        constants.putIfAbsent(name, constant);
      }
    }
    return this;
  }

  /** Adds a constant that is written as a number, and is read as that or under some names. */
  public EnumCodec<E> add(E constant, @Nullable Number number, String... otherNames) {
    add(constant, new @Nullable String[] {number == null ? null : number.toString()});
    Arrays.stream(otherNames).forEach(name -> constants.putIfAbsent(name, constant));
    forms.put(constant, number == null ? null : number.longValue());
    return readingNumbers();
  }

  /** Sets the constant that an unknown name or number is read as. */
  public EnumCodec<E> orElse(E constant) {
    fallback = constant;
    return this;
  }

  /** Reads a number as the name that has its digits. */
  public EnumCodec<E> readingNumbers() {
    readsNumbers = true;
    return this;
  }

  /** Reads each constant that has been added by its ordinal too. */
  public EnumCodec<E> readingOrdinals() {
    forms.keySet().forEach(constant -> constants.putIfAbsent(ordinalOf(constant), constant));
    return readingNumbers();
  }

  @SuppressWarnings("EnumOrdinal") // Jackson's rule.
  private static String ordinalOf(Enum<?> constant) {
    return Integer.toString(constant.ordinal());
  }

  @Override
  public E read(ValueReader in) {
    String name =
        readsNumbers && in.peek() == ValueReader.Kind.NUMBER
            ? Long.toString(in.nextLong())
            : in.nextString();
    E constant = constants.getOrDefault(name, fallback);
    if (constant == null) {
      throw new CodecException(
          "expected one of " + constants.keySet() + ", found " + Texts.quote(name));
    }
    return constant;
  }

  @Override
  public void write(ValueWriter out, E value) {
    Object form = forms.get(value);
    if (form instanceof String name) {
      out.value(name);
    } else if (form instanceof Long number) {
      out.value(number.longValue());
    } else if (forms.containsKey(value)) {
      out.nullValue();
    } else {
      throw new CodecException(
          value.name() + " is newer than the generated code; compile the service again");
    }
  }
}
