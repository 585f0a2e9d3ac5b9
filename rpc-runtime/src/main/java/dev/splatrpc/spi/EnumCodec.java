package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.Texts;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The codec of an enum, whose constants travel by name. */
public final class EnumCodec<E extends Enum<E>> implements Codec<E> {
  private final Map<String, E> constants = new LinkedHashMap<>();
  private final Map<E, String> names = new HashMap<>();
  private @Nullable E fallback;

  /** Starts with no constant. Add them all before the codec is shared. */
  public EnumCodec() {}

  /** Adds a constant, which is written under its first name and read under any. */
  public EnumCodec<E> add(E constant, String... wireNames) {
    names.put(constant, wireNames[0]);
    for (String name : wireNames) {
      constants.put(name, constant);
    }
    return this;
  }

  /** Sets the constant that an unknown name is read as. */
  public EnumCodec<E> orElse(E constant) {
    fallback = constant;
    return this;
  }

  @Override
  public E read(ValueReader in) {
    String name = in.nextString();
    E constant = constants.getOrDefault(name, fallback);
    if (constant == null) {
      throw new CodecException(
          "expected one of " + constants.keySet() + ", found " + Texts.quote(name));
    }
    return constant;
  }

  @Override
  public void write(ValueWriter out, E value) {
    String name = names.get(value);
    if (name == null) {
      throw new CodecException(
          value.name() + " is newer than the generated code; compile the service again");
    }
    out.value(name);
  }
}
