package dev.splatrpc.internal.codec;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.math.BigDecimal;
import java.text.DateFormat;
import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQuery;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Dates and times as Jackson writes them when it writes ISO 8601, and in the forms that it reads.
 */
@SuppressWarnings("JavaUtilDate")
public final class JacksonTimes {
  private static final Pattern BARE_OFFSET =
      Pattern.compile("(T[\\d:.]+[+-]\\d\\d)(?::?(\\d\\d))?$");

  private static final Map<Class<?>, TemporalQuery<?>> QUERIES =
      Map.of(
          Instant.class, (TemporalQuery<?>) Instant::from,
          OffsetDateTime.class, (TemporalQuery<?>) OffsetDateTime::from,
          ZonedDateTime.class, (TemporalQuery<?>) ZonedDateTime::from,
          LocalDateTime.class, (TemporalQuery<?>) LocalDateTime::from,
          LocalDate.class, (TemporalQuery<?>) LocalDate::from,
          LocalTime.class, (TemporalQuery<?>) LocalTime::from,
          OffsetTime.class, (TemporalQuery<?>) OffsetTime::from,
          Year.class, (TemporalQuery<?>) Year::from,
          YearMonth.class, (TemporalQuery<?>) YearMonth::from,
          MonthDay.class, (TemporalQuery<?>) MonthDay::from);

  private JacksonTimes() {}

  /** A value that is written as text, and read from that, from a number or from its fields. */
  private record Forms<T>(Class<T> type, TextCodec<T> text) implements Codec<T> {
    @Override
    public T read(ValueReader in) {
      try {
        return switch (in.peek()) {
          case NUMBER -> type.cast(ofNumber(type, in));
          case LIST -> type.cast(ofFields(type, in.next(Codecs.list(Codecs.INT))));
          default -> text.read(in);
        };
      } catch (DateTimeException | ArithmeticException e) {
        throw new CodecException("expected " + text.expected(), e);
      }
    }

    @Override
    public void write(ValueWriter out, T value) {
      text.write(out, value);
    }
  }

  /** A {@code Date} in a pattern. It is read from ISO 8601 too if {@code iso} is set. */
  public static Codec<Date> date(String pattern, TimeZone zone, Locale locale, boolean iso) {
    SimpleDateFormat model = new SimpleDateFormat(pattern, locale);
    model.setTimeZone(zone);
    Function<String, Date> parse =
        text -> {
          Date date =
              iso
                  ? Date.from(dateTime(text, zone.toZoneId()).toInstant())
                  : ((DateFormat) model.clone()).parse(text, new ParsePosition(0));
          if (date == null) {
            throw new DateTimeException(text);
          }
          return date;
        };
    return new Forms<>(
        Date.class,
        new TextCodec<>(
            iso ? "a date and time in ISO 8601" : "a date as " + pattern,
            parse,
            date -> ((DateFormat) model.clone()).format(date)));
  }

  /** A {@code java.time} value in ISO 8601. One with an offset is moved to UTC if {@code toUtc}. */
  public static <T> Codec<T> iso(Class<T> type, boolean toUtc) {
    TextCodec<T> plain = TimeCodecs.textOf(type);
    Function<String, T> parse =
        text -> adjust(type, plain.parse().apply(normalize(type, text)), toUtc);
    Function<T, String> print =
        type == ZonedDateTime.class
            ? value -> DateTimeFormatter.ISO_OFFSET_DATE_TIME.format((ZonedDateTime) value)
            : plain.print();
    return new Forms<>(type, new TextCodec<>(plain.expected(), parse, print));
  }

  /** A {@code java.time} value in a pattern. */
  public static <T> Codec<T> formatted(
      Class<T> type, String pattern, DateTimeFormatter format, boolean toUtc) {
    TemporalQuery<?> query = requireNonNull(QUERIES.get(type));
    return new Forms<>(
        type,
        new TextCodec<>(
            "a date or time as " + pattern,
            text -> adjust(type, format.parse(text.strip(), query), toUtc),
            value -> format.format((TemporalAccessor) value)));
  }

  private static <T> T adjust(Class<T> type, Object value, boolean toUtc) {
    if (toUtc && value instanceof OffsetDateTime time) {
      return type.cast(time.withOffsetSameInstant(ZoneOffset.UTC));
    }
    return type.cast(
        toUtc && value instanceof ZonedDateTime time
            ? time.withZoneSameInstant(ZoneOffset.UTC)
            : value);
  }

  /** Rewrites the spellings that Jackson takes and {@code java.time} does not. */
  private static String normalize(Class<?> type, String given) {
    String text = given.strip();
    if (type == LocalDate.class && text.contains("T")) {
      return LocalDateTime.parse(normalize(LocalDateTime.class, text)).toLocalDate().toString();
    } else if (type == LocalDateTime.class) {
      return text.endsWith("Z") ? text.substring(0, text.length() - 1) : text;
    }
    return BARE_OFFSET
        .matcher(text)
        .replaceFirst(match -> match.group(1) + ":" + requireNonNullElse(match.group(2), "00"));
  }

  private static ZonedDateTime dateTime(String given, ZoneId otherwise) {
    String text = normalize(Date.class, given);
    if (text.matches("-?\\d+")) {
      return Instant.ofEpochMilli(Long.parseLong(text)).atZone(otherwise);
    } else if (!text.contains("T")) {
      return LocalDate.parse(text).atStartOfDay(otherwise);
    }
    TemporalAccessor parsed = DateTimeFormatter.ISO_DATE_TIME.parse(text);
    return parsed.isSupported(ChronoField.OFFSET_SECONDS)
        ? ZonedDateTime.from(parsed)
        : LocalDateTime.from(parsed).atZone(otherwise);
  }

  private static Object ofNumber(Class<?> type, ValueReader in) {
    if (type == Date.class) {
      return new Date(in.nextLong());
    } else if (type == Year.class) {
      return Year.of(in.nextInt());
    } else if (type == LocalDate.class) {
      return LocalDate.ofEpochDay(in.nextLong());
    }
    BigDecimal[] seconds = in.nextDecimal().divideAndRemainder(BigDecimal.ONE);
    Duration length =
        Duration.ofSeconds(
            seconds[0].longValueExact(), seconds[1].movePointRight(9).longValueExact());
    if (type == Duration.class) {
      return length;
    } else if (type != Instant.class
        && type != OffsetDateTime.class
        && type != ZonedDateTime.class) {
      throw new DateTimeException("not a number");
    }
    return Instant.EPOCH
        .plus(length)
        .atZone(ZoneOffset.UTC)
        .query(requireNonNull(QUERIES.get(type)));
  }

  private static Object ofFields(Class<?> type, List<Integer> fields) {
    int count = fields.size();
    int[] f = Arrays.copyOf(fields.stream().mapToInt(Integer::intValue).toArray(), 7);
    if (type == LocalDate.class && count == 3) {
      return LocalDate.of(f[0], f[1], f[2]);
    } else if (type == LocalDateTime.class && count >= 5 && count <= 7) {
      return LocalDateTime.of(f[0], f[1], f[2], f[3], f[4], f[5], f[6]);
    } else if (type == LocalTime.class && count >= 2 && count <= 4) {
      return LocalTime.of(f[0], f[1], f[2], f[3]);
    } else if (type == YearMonth.class && count == 2) {
      return YearMonth.of(f[0], f[1]);
    }
    throw new DateTimeException("not an array");
  }
}
