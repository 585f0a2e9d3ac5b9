package dev.splatrpc.spi;

import com.google.gson.JsonElement;
import com.google.gson.TypeAdapter;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.codec.AdapterCodec;
import dev.splatrpc.internal.codec.Coerced;
import dev.splatrpc.internal.codec.Converted;
import dev.splatrpc.internal.codec.DynamicCodec;
import dev.splatrpc.internal.codec.Hollow;
import dev.splatrpc.internal.codec.JacksonTimes;
import dev.splatrpc.internal.codec.JdkValues;
import dev.splatrpc.internal.codec.JsonElementCodec;
import dev.splatrpc.internal.codec.LazyCodec;
import dev.splatrpc.internal.codec.MapCodec;
import dev.splatrpc.internal.codec.Rewritten;
import dev.splatrpc.internal.codec.TextCodec;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Tree;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Year;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.Date;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The codecs in which Jackson's and Gson's forms differ from ours. None needs Jackson. */
@SuppressWarnings("JavaUtilDate")
public final class Mapped {
  private Mapped() {}

  public static final Codec<Boolean> BOOLEAN =
      new Coerced<>(Codecs.BOOLEAN, ValueReader.Kind.BOOLEAN);
  public static final Codec<String> STRING = new Coerced<>(Codecs.STRING, ValueReader.Kind.STRING);
  public static final Codec<Byte> BYTE = number(Codecs.BYTE);
  public static final Codec<Short> SHORT = number(Codecs.SHORT);
  public static final Codec<Integer> INT = number(Codecs.INT);
  public static final Codec<Long> LONG = number(Codecs.LONG);
  public static final Codec<Float> FLOAT = number(Codecs.FLOAT);
  public static final Codec<Double> DOUBLE = number(Codecs.DOUBLE);
  public static final Codec<BigInteger> BIG_INTEGER = number(Codecs.BIG_INTEGER);
  public static final Codec<BigDecimal> BIG_DECIMAL = number(Codecs.BIG_DECIMAL);

  /** As {@code en_GB}. */
  public static final Codec<Locale> LOCALE =
      new TextCodec<>("a locale such as en_GB", JdkValues::locale, Locale::toString);

  /** As one string. */
  public static final Codec<char[]> JACKSON_CHARS =
      Converted.of(Codecs.STRING, String::toCharArray, String::new);

  /** With NaN and the infinities as strings. */
  public static final Codec<Float> JACKSON_FLOAT =
      new Rewritten<>(FLOAT, value -> !Float.isFinite(value));

  /** With NaN and the infinities as strings. */
  public static final Codec<Double> JACKSON_DOUBLE =
      new Rewritten<>(DOUBLE, value -> !Double.isFinite(value));

  /** As 0 or 1. */
  public static final Codec<Boolean> JACKSON_BIT =
      new Converted<>(BOOLEAN, flag -> flag, INT, flag -> flag ? 1 : 0);

  /** As a number. */
  public static final Codec<Year> JACKSON_YEAR = Converted.of(INT, Year::of, Year::getValue);

  /** As milliseconds since 1970. */
  public static final Codec<Date> JACKSON_MILLIS =
      new Converted<>(
          new LazyCodec<>(() -> isoDate("UTC", true)), date -> date, LONG, Date::getTime);

  /** Any value. A whole number is an {@code Integer} where it fits one. */
  public static final Codec<Object> JACKSON_2_OBJECT =
      new DynamicCodec(Mapped::jacksonNumber, value -> jacksonCodec(value, false));

  /** As {@link #JACKSON_2_OBJECT}, with the dates and locales of Jackson 3. */
  public static final Codec<Object> JACKSON_3_OBJECT =
      new DynamicCodec(Mapped::jacksonNumber, value -> jacksonCodec(value, true));

  /** Any number, as {@link #JACKSON_2_OBJECT} reads it. */
  public static final Codec<Number> JACKSON_NUMBER =
      number(new JdkValues.Narrowed<>(JACKSON_2_OBJECT, Number.class, "a number"));

  /** Any value. A number is a {@code Double} where one holds it, and a map's nulls are left out. */
  public static final Codec<Object> GSON_OBJECT =
      new DynamicCodec(Mapped::gsonNumber, Mapped::gsonCodec);

  /** A tree, whose objects' nulls are left out. */
  public static final Codec<JsonElement> GSON_TREE = new JsonElementCodec(false);

  private static final Set<String> PASSED_OVER = ConcurrentHashMap.newKeySet();

  /** Logs, once, that a record's constructor stands in for a creator which is not public. */
  public static void passedOver(String creator) {
    if (PASSED_OVER.add(creator)) {
      Log.warn(
          creator
              + " is not public, and has another class loader than the service. The record's constructor is called in its place",
          null);
    }
  }

  private static <T> Codec<T> number(Codec<T> codec) {
    return new Coerced<>(codec, ValueReader.Kind.NUMBER);
  }

  /** One kind of {@link #GSON_TREE}. */
  public static <T extends JsonElement> Codec<T> gsonTree(Class<T> type) {
    return new Converted<>(Codecs.of(type), tree -> tree, GSON_TREE, tree -> tree);
  }

  /** A Gson adapter, whose objects' nulls are left out. */
  public static <T> Codec<T> adapt(TypeAdapter<T> adapter) {
    return new AdapterCodec<>(adapter, GSON_TREE);
  }

  /** Writes a number or a boolean as a string. */
  public static <T> Codec<T> asText(Codec<T> codec) {
    return new Rewritten<>(codec, value -> true);
  }

  /** A {@code Date} in ISO 8601, as {@code 2026-01-31T09:00:00.000+00:00} or with {@code Z}. */
  public static Codec<Date> isoDate(String zone, boolean zulu) {
    TimeZone timeZone = TimeZone.getTimeZone(zone);
    Codec<Date> iso = JacksonTimes.date("yyyy-MM-dd'T'HH:mm:ss.SSSXXX", timeZone, Locale.US, true);
    return zulu
        ? iso
        : new Converted<>(
            iso,
            date -> date,
            Codecs.STRING,
            date ->
                isSqlDay(date)
                    ? date.toString()
                    : MapCodec.print(iso, date).replace("Z", "+00:00"));
  }

  /**
   * Jackson 2 writes a {@code java.sql} day or time as itself, even where a {@code Date} is
   * declared.
   */
  private static boolean isSqlDay(Date date) {
    return date.getClass().getName().matches("java\\.sql\\.(Date|Time)");
  }

  /** A {@code Date} in a pattern of {@code SimpleDateFormat}. An empty locale is the JVM's. */
  public static Codec<Date> date(String pattern, String zone, String locale) {
    return JacksonTimes.date(pattern, TimeZone.getTimeZone(zone), localeOf(locale), false);
  }

  /** A {@code java.time} value in ISO 8601, or as a timestamp when it is read. */
  public static <T> Codec<T> time(Class<T> type, boolean toUtc) {
    return JacksonTimes.iso(type, toUtc);
  }

  /** A {@code java.time} value in a pattern of {@code DateTimeFormatter}. The zone may be empty. */
  public static <T> Codec<T> time(
      Class<T> type, boolean toUtc, String pattern, String zone, String locale) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, localeOf(locale));
    return JacksonTimes.formatted(
        type,
        pattern,
        zone.isEmpty() ? format : format.withZone(TimeZone.getTimeZone(zone).toZoneId()),
        toUtc);
  }

  private static Locale localeOf(String text) {
    return text.isEmpty() ? Locale.getDefault() : JdkValues.locale(text);
  }

  /** Reads one value that stands where a list should as a list of that value. */
  public static <T> Codec<T> orSingle(Codec<T> list) {
    return new Hollow<>() {
      @Override
      public T read(ValueReader in) {
        AbstractReader wire = (AbstractReader) in;
        return in.peek() == ValueReader.Kind.LIST
            ? list.read(in)
            : wire.replay(Collections.singletonList(Tree.capture(wire)), list);
      }

      @Override
      public void write(ValueWriter out, T value) {
        list.write(out, value);
      }

      @Override
      public boolean isEmpty(T value) {
        return Hollow.isEmpty(list, value);
      }
    };
  }

  private static Number jacksonNumber(Number number) {
    return number instanceof Long whole && whole == whole.intValue()
        ? (Number) whole.intValue()
        : number;
  }

  private static Number gsonNumber(Number number) {
    return number instanceof Long whole
        ? Numbers.simplest(BigDecimal.valueOf(whole)) instanceof Double exact
            ? (Number) exact
            : number
        : number;
  }

  private static @Nullable Codec<?> jacksonCodec(Object value, boolean three) {
    if (value instanceof Date) {
      return isoDate("UTC", three);
    } else if (value instanceof ZonedDateTime) {
      return time(ZonedDateTime.class, true);
    } else if (value instanceof Double) {
      return JACKSON_DOUBLE;
    }
    return value instanceof Locale && !three
        ? LOCALE
        : value instanceof char[] ? JACKSON_CHARS : null;
  }

  private static @Nullable Codec<?> gsonCodec(Object value) {
    if (value instanceof Map<?, ?>) {
      return Codecs.map(GSON_OBJECT, Containers.omitting(GSON_OBJECT, Omit.NULL));
    } else if (value instanceof byte[]) {
      return Containers.array(BYTE, byte[]::new);
    }
    return value instanceof Locale ? LOCALE : value instanceof JsonElement ? GSON_TREE : null;
  }
}
