package dev.splatrpc.spi;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The codec of an enum, whose constants travel by name or by number. */
public final class EnumCodec<E extends Enum<E>> implements Codec<E> {
  /** By name, or by a number's digits. */
  private final Map<String, E> constants = new LinkedHashMap<>();

  /** A {@code String}, a {@code Long} or null. */
  private final Map<E, @Nullable Object> forms = new HashMap<>();

  /** Made on first use, when every constant has been added. Any racer's will do. */
  private @Nullable Spelled<E> spelled;

  private @Nullable E fallback;
  private boolean readsNumbers;

  /**
   * The names that are written, encoded ahead of time, and the constant that each is read as.
   *
   * @param indices for each ordinal, the index of its name, or -1 if it is not written as one
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changed.
  private record Spelled<E>(Names names, List<E> constants, int[] indices) {}

  /** Starts with no constant. Add them all before the codec is shared. */
  public EnumCodec() {}

  /** Adds a constant, which is written under its first name and read under any. */
  public EnumCodec<E> add(E constant, @Nullable String... wireNames) {
    spelled = null;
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
    forms
        .keySet()
        .forEach(
            constant -> constants.putIfAbsent(Integer.toString(ordinalOf(constant)), constant));
    return readingNumbers();
  }

  @SuppressWarnings("EnumOrdinal") // For Jackson's rule, and as an index within this process.
  private static int ordinalOf(Enum<?> constant) {
    return constant.ordinal();
  }

  private Spelled<E> spelled() {
    Spelled<E> known = spelled;
    if (known == null) {
      List<String> names = new ArrayList<>();
      int[] indices =
          new int[forms.keySet().stream().mapToInt(EnumCodec::ordinalOf).max().orElse(-1) + 1];
      Arrays.fill(indices, -1);
      forms.forEach(
          (constant, form) -> {
            if (form instanceof String name) {
              indices[ordinalOf(constant)] = names.size();
              names.add(name);
            }
          });
      known =
          new Spelled<>(
              new Names(names),
              names.stream().map(name -> requireNonNull(constants.get(name))).toList(),
              indices);
      spelled = known;
    }
    return known;
  }

  @Override
  public E read(ValueReader in) {
    Spelled<E> usual = spelled();
    int index = ((AbstractReader) in).skipText(usual.names);
    return index >= 0 ? usual.constants.get(index) : lookUp(in);
  }

  private E lookUp(ValueReader in) {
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
    Spelled<E> usual = spelled();
    int index = ordinalOf(value) < usual.indices.length ? usual.indices[ordinalOf(value)] : -1;
    if (index >= 0) {
      ((AbstractWriter) out).text(usual.names, index);
    } else if (forms.get(value) instanceof Long number) {
      out.value(number.longValue());
    } else if (forms.containsKey(value)) {
      out.nullValue();
    } else {
      throw new CodecException(
          value.name() + " is newer than the generated code; compile the service again");
    }
  }
}
