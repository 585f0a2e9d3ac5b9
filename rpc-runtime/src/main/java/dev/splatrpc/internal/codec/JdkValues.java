package dev.splatrpc.internal.codec;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Currency;
import java.util.Date;
import java.util.IllformedLocaleException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Codecs for the values of the JDK and of Gson that travel as a simpler one. */
public final class JdkValues {
  private static final Map<Class<?>, Codec<?>> CODECS = new LinkedHashMap<>();

  static {
    add(Date.class, Converted.of(Codecs.time(Instant.class), Date::from, JdkValues::instantOf));
    add(
        Locale.class,
        new TextCodec<>("a language tag such as en-GB", JdkValues::locale, Locale::toLanguageTag));
    add(
        Currency.class,
        new TextCodec<>(
            "a currency code such as EUR", Currency::getInstance, Currency::getCurrencyCode));
    add(URL.class, new TextCodec<>("a URL", JdkValues::url, URL::toExternalForm));
    add(
        TimeZone.class,
        new TextCodec<>("a zone such as Europe/Paris", JdkValues::timeZone, TimeZone::getID));
    add(Charset.class, new TextCodec<>("a charset such as UTF-8", Charset::forName, Charset::name));
    add(ByteBuffer.class, Converted.of(Codecs.BYTES, ByteBuffer::wrap, JdkValues::remaining));
    add(AtomicBoolean.class, Converted.of(Codecs.BOOLEAN, AtomicBoolean::new, AtomicBoolean::get));
    add(AtomicInteger.class, Converted.of(Codecs.INT, AtomicInteger::new, AtomicInteger::get));
    add(AtomicLong.class, Converted.of(Codecs.LONG, AtomicLong::new, AtomicLong::get));
    add(Number.class, new Narrowed<>(Codecs.OBJECT, Number.class, "a number"));
    add(JsonObject.class, new Narrowed<>(Codecs.JSON, JsonObject.class, "an object"));
    add(JsonArray.class, new Narrowed<>(Codecs.JSON, JsonArray.class, "an array"));
    add(
        JsonPrimitive.class,
        new Narrowed<>(Codecs.JSON, JsonPrimitive.class, "a string, number or boolean"));
  }

  private JdkValues() {}

  private static <T> void add(Class<T> type, Codec<T> codec) {
    CODECS.put(type, codec);
  }

  @SuppressWarnings("unchecked") // Each class is mapped to its own codec.
  public static <T> Codec<T> of(Class<T> type) {
    Codec<?> codec = CODECS.get(type);
    if (codec == null) {
      throw new IllegalArgumentException(type.getName() + " has no built-in codec");
    }
    return (Codec<T>) codec;
  }

  /** Returns the codec of a value, if it is one of these. */
  static @Nullable Codec<?> find(Object value) {
    return CODECS.keySet().stream()
        .filter(type -> type.isInstance(value))
        .findFirst()
        .map(CODECS::get)
        .orElse(null);
  }

  /** One kind of the values that a dynamic codec reads. */
  public record Narrowed<W, T extends W>(Codec<W> any, Class<T> type, String expected)
      implements Codec<T> {
    @Override
    public T read(ValueReader in) {
      W value = any.read(in);
      if (!type.isInstance(value)) {
        throw new CodecException("expected " + expected);
      }
      return type.cast(value);
    }

    @Override
    public void write(ValueWriter out, T value) {
      any.write(out, value);
    }
  }

  /**
   * A {@code Timestamp} keeps its nanoseconds, and {@code java.sql}'s other dates refuse to say.
   */
  @SuppressWarnings("JavaUtilDate")
  private static Instant instantOf(Date date) {
    try {
      return date.toInstant();
    } catch (UnsupportedOperationException sql) {
      return Instant.ofEpochMilli(date.getTime());
    }
  }

  /** Parses a language tag, or what {@link Locale#toString} gives, such as {@code zh_TW_#Hant}. */
  public static Locale locale(String text) {
    String[] halves = text.split("_?#", 2);
    try {
      if (text.isEmpty() || halves[0].contains("_")) {
        String[] parts = (halves[0] + "__").split("_", 3);
        Locale base = new Locale(parts[0], parts[1], parts[2].replaceFirst("_{1,2}$", ""));
        return halves.length == 1 || base.hasExtensions() ? base : extended(base, halves[1]);
      }
      return new Locale.Builder().setLanguageTag(text).build();
    } catch (IllformedLocaleException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private static Locale extended(Locale base, String scriptAndExtensions) {
    String[] parts = scriptAndExtensions.split("[_-]", 2);
    boolean scripted = parts[0].length() == 4;
    String tag =
        new Locale.Builder()
            .setLocale(base)
            .setScript(scripted ? parts[0] : "")
            .build()
            .toLanguageTag();
    String extensions =
        !scripted ? "-" + scriptAndExtensions : parts.length > 1 ? "-" + parts[1] : "";
    return new Locale.Builder().setLanguageTag(tag + extensions).build();
  }

  private static URL url(String text) {
    try {
      return new URL(text);
    } catch (MalformedURLException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** {@code TimeZone.getTimeZone} alone would take any unknown name for GMT. */
  private static TimeZone timeZone(String id) {
    TimeZone zone = TimeZone.getTimeZone(id);
    return zone.getID().equals(id) ? zone : TimeZone.getTimeZone(ZoneId.of(id));
  }

  private static byte[] remaining(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }
}
