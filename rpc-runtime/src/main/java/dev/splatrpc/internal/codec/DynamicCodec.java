package dev.splatrpc.internal.codec;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Tree;
import java.net.URI;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A value whose type is known only at run time. See {@link Codecs#OBJECT}. */
public final class DynamicCodec implements Codec<Object> {
  private final Codec<Object> orNull = new Wrappers.OrNull<>(this);
  private final Codec<List<Object>> lists = new Sequences.Lists<>(orNull);
  private final Codec<Map<String, Object>> maps = new MapCodec<>(new Scalars.Strings(), orNull);
  private final UnaryOperator<Number> numbers;
  private final Function<Object, @Nullable Codec<?>> special;

  public DynamicCodec() {
    this(number -> number, value -> null);
  }

  /** Takes what becomes of each number that is read, and the codecs that come before the usual. */
  public DynamicCodec(UnaryOperator<Number> numbers, Function<Object, @Nullable Codec<?>> special) {
    this.numbers = numbers;
    this.special = special;
  }

  @Override
  public Object read(ValueReader in) {
    AbstractReader reader = (AbstractReader) in;
    return switch (in.peek()) {
      case LIST -> lists.read(in);
      case MAP -> maps.read(in);
      case NUMBER -> numbers.apply(Numbers.simplest(reader.nextNumber()));
      case STRING -> in.nextString();
      case BYTES -> bytesOrRaw(reader);
      default -> requireNonNull(Tree.capture(reader));
    };
  }

  /**
   * Nobody can tell which parts of an untyped value will be looked at. So an odd part is given as
   * the text or bytes that came, and does not cost the whole.
   */
  static Object bytesOrRaw(AbstractReader in) {
    Object raw = in.depth() > 0 ? in.takeOdd() : null;
    return raw != null ? raw : in.nextBytes();
  }

  @Override
  public void write(ValueWriter out, Object value) {
    Codec<?> own = special.apply(value);
    if (own != null) {
      writeWith(own, out, value);
    } else if (value instanceof String text) {
      out.value(text);
    } else if (value instanceof Boolean flag) {
      out.value(flag);
    } else if (value instanceof Number number) {
      writeNumber(out, number);
    } else if (value instanceof Map<?, ?> map) {
      out.beginMap();
      new MapCodec<>(this, orNull).writeEntries(out, map, name -> false);
      out.endMap();
    } else if (value instanceof Collection<?> items) {
      out.beginList();
      items.forEach(item -> out.value(orNull, item));
      out.endList();
    } else if (value instanceof byte[] bytes) {
      out.value(bytes);
    } else if (value instanceof OffsetDateTime date) {
      // A date is read as one of these, so it must be written as a date again.
      ((AbstractWriter) out)
          .dateTime(date.toInstant(), TimeCodecs.textOf(OffsetDateTime.class).print().apply(date));
    } else if (value.getClass().isArray()) {
      write(out, ArrayViews.of(value));
    } else if (value instanceof Optional<?> optional) {
      out.value(orNull, optional.orElse(null));
    } else if (value instanceof Character || value instanceof UUID || value instanceof URI) {
      out.value(value.toString());
    } else {
      writeWith(codecOf(value), out, value);
    }
  }

  static void writeNumber(ValueWriter out, Number number) {
    if (number instanceof Integer || number instanceof Short || number instanceof Byte) {
      out.value(number.longValue());
    } else if (number instanceof Long || number instanceof Double) {
      ((AbstractWriter) out).literal(number);
    } else {
      out.value(Numbers.toDecimal(number));
    }
  }

  private static Codec<?> codecOf(Object value) {
    if (value instanceof JsonElement) {
      return Codecs.JSON;
    } else if (value instanceof OptionalInt) {
      return Codecs.optionalInt();
    } else if (value instanceof OptionalLong) {
      return Codecs.optionalLong();
    } else if (value instanceof OptionalDouble) {
      return Codecs.optionalDouble();
    }
    Codec<?> time = TimeCodecs.find(value);
    Codec<?> codec = time != null ? time : JdkValues.find(value);
    if (codec == null) {
      throw new CodecException(
          "no codec knows a "
              + value.getClass().getName()
              + " that is passed as an Object; declare its type, or pass maps, lists and scalars");
    }
    return codec;
  }

  @SuppressWarnings("unchecked") // The codec was chosen by the value's class.
  private static void writeWith(Codec<?> codec, ValueWriter out, Object value) {
    ((Codec<Object>) codec).write(out, value);
  }
}
