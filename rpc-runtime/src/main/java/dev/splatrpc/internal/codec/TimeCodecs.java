package dev.splatrpc.internal.codec;

import static java.time.format.DateTimeFormatter.ISO_LOCAL_DATE_TIME;
import static java.time.format.DateTimeFormatter.ISO_LOCAL_TIME;
import static java.time.format.DateTimeFormatter.ISO_OFFSET_DATE_TIME;
import static java.time.format.DateTimeFormatter.ISO_OFFSET_TIME;
import static java.time.format.DateTimeFormatter.ISO_ZONED_DATE_TIME;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Codecs for {@code java.time}, in ISO 8601. */
public final class TimeCodecs {
  private static final Map<Class<?>, Codec<?>> CODECS =
      Map.ofEntries(
          Map.entry(
              Instant.class,
              new Dated<>(
                  text("an instant such as 2026-01-31T09:00:00Z", Instant::parse),
                  OffsetDateTime::toInstant)),
          Map.entry(
              LocalDateTime.class,
              new Dated<>(
                  text(
                      "a date and time such as 2026-01-31T09:00:00",
                      LocalDateTime::parse,
                      ISO_LOCAL_DATE_TIME),
                  OffsetDateTime::toLocalDateTime)),
          Map.entry(
              OffsetDateTime.class,
              text(
                  "a date and time such as 2026-01-31T09:00:00+01:00",
                  OffsetDateTime::parse,
                  ISO_OFFSET_DATE_TIME)),
          Map.entry(
              ZonedDateTime.class,
              text("a date and time with an offset", ZonedDateTime::parse, ISO_ZONED_DATE_TIME)),
          Map.entry(LocalDate.class, text("a date such as 2026-01-31", LocalDate::parse)),
          Map.entry(
              LocalTime.class, text("a time such as 09:00:00", LocalTime::parse, ISO_LOCAL_TIME)),
          Map.entry(
              OffsetTime.class,
              text("a time such as 09:00:00+01:00", OffsetTime::parse, ISO_OFFSET_TIME)),
          Map.entry(Duration.class, text("a duration such as PT1M30S", Duration::parse)),
          Map.entry(Period.class, text("a period such as P1Y2M", Period::parse)),
          Map.entry(
              Year.class,
              text("a year such as 2026", Year::parse, DateTimeFormatter.ofPattern("uuuu"))),
          Map.entry(
              YearMonth.class,
              text(
                  "a month such as 2026-01",
                  YearMonth::parse,
                  DateTimeFormatter.ofPattern("uuuu-MM"))),
          Map.entry(MonthDay.class, text("a day such as --01-31", MonthDay::parse)),
          Map.entry(ZoneId.class, text("a zone such as Europe/Paris", ZoneId::of)),
          Map.entry(ZoneOffset.class, text("an offset such as +01:00", ZoneOffset::of)));

  private TimeCodecs() {}

  @SuppressWarnings("unchecked") // Each class is mapped to its own codec.
  public static <T> Codec<T> of(Class<T> type) {
    Codec<?> codec = CODECS.get(type);
    if (codec == null) {
      throw new IllegalArgumentException(type.getName() + " is not a java.time value");
    }
    return (Codec<T>) codec;
  }

  /** Returns the codec that writes a type as a string in every format. */
  static <T> TextCodec<T> textOf(Class<T> type) {
    Codec<T> codec = of(type);
    return codec instanceof Dated<T> dated ? dated.text : (TextCodec<T>) codec;
  }

  /** Returns the codec of a value, if it is a {@code java.time} one. */
  static @Nullable Codec<?> find(Object value) {
    return CODECS.get(value instanceof ZoneId ? ZoneId.class : value.getClass());
  }

  private static <T> TextCodec<T> text(String expected, Function<String, T> parse) {
    return new TextCodec<>(expected, parse, Object::toString);
  }

  /** For types whose {@code toString} drops zero seconds or a sign, which parsers need. */
  private static <T extends TemporalAccessor> TextCodec<T> text(
      String expected, Function<String, T> parse, DateTimeFormatter format) {
    return new TextCodec<>(expected, parse, format::format);
  }

  /** A type that maps to the format's own dates, where it has them. */
  private record Dated<T>(TextCodec<T> text, Function<OffsetDateTime, T> convert)
      implements Codec<T> {
    @Override
    public T read(ValueReader in) {
      return in.peek() == ValueReader.Kind.DATE_TIME
          ? convert.apply(((AbstractReader) in).nextDateTime())
          : text.read(in);
    }

    @Override
    public void write(ValueWriter out, T value) {
      ((AbstractWriter) out).dateTime((Temporal) value, text.print().apply(value));
    }
  }
}
