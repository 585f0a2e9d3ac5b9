package dev.splatrpc.processor.openrpc;

import static dev.splatrpc.processor.openrpc.SchemaWriter.putIf;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Form;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Shape;
import java.math.BigDecimal;
import java.text.SimpleDateFormat;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.Year;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.stream.Stream;

/** Builds the JSON Schemas of the types that have a built-in codec. */
record ScalarSchemas(Titles titles) {
  /**
   * Validators may throw on any other format. {@code duration} is not here, because JSON Schema's
   * has years, and lacks signs and fractions.
   */
  private static final Set<String> KNOWN_FORMATS =
      Set.of("date-time", "date", "time", "uri", "uri-reference", "uuid");

  private static final BigDecimal LARGEST_FLOAT = new BigDecimal("3.4028235E38");
  private static final Instant SAMPLE = Instant.parse("2026-01-31T09:00:00Z");

  /** What a string looks like. The pattern is empty where only the JVM knows the valid ones. */
  private record Text(String pattern, String example) {}

  Map<String, Object> of(Shape.Plain simple, Direction direction) {
    Scalar scalar = simple.scalar();
    Scalar declared = simple.declared();
    if (scalar == Scalar.JSON_PRIMITIVE) {
      List<?> kinds =
          Stream.of(Scalar.STRING, Scalar.NUMBER, Scalar.BOOLEAN).map(this::plain).toList();
      return titles.give("Primitive", Json.object("anyOf", kinds, "x-format", "primitive"));
    } else if (scalar == Scalar.STRING && declared != scalar) {
      return printed(simple);
    } else if (scalar == Scalar.INT && declared == Scalar.BOOLEAN) {
      return titles.give("Bit", between(0, 1, schema(scalar)));
    } else if (scalar == Scalar.INT && declared == Scalar.YEAR) {
      return titles.give("YearNumber", between(Year.MIN_VALUE, Year.MAX_VALUE, schema(scalar)));
    } else if (direction == Direction.RECEIVED && simple.mayBeInfinite()) {
      Map<String, Object> words =
          Json.object("type", "string", "enum", List.of("NaN", "Infinity", "-Infinity"));
      return titles.give(
          titleOf(scalar) + "OrNonFinite",
          Json.object("anyOf", List.of(plain(scalar), titles.give("NonFinite", words))));
    }
    return plain(scalar);
  }

  /** Returns the schema of a value as a string, which is how every key of a map travels. */
  Map<String, Object> asText(Shape.Plain simple) {
    return simple.scalar().jsonType().matches("integer|number|boolean")
        ? printed(simple)
        : of(simple, Direction.SENT);
  }

  Map<String, Object> plain(Scalar scalar) {
    return titles.give(titleOf(scalar), schema(scalar));
  }

  private Map<String, Object> printed(Shape.Plain simple) {
    Scalar scalar = simple.scalar() == Scalar.STRING ? simple.declared() : simple.scalar();
    String pattern =
        switch (scalar.jsonType()) {
          case "boolean" -> "(true|false)";
          case "integer" ->
              largest(scalar) == 0 ? Patterns.INTEGER : Patterns.integersTo(largest(scalar));
          case "number" ->
              scalar == Scalar.BIG_DECIMAL
                  ? Patterns.DECIMAL
                  : "(" + Patterns.DECIMAL + "|NaN|-?Infinity)";
          default -> "";
        };
    Map<String, Object> json = Json.object("type", "string");
    putIf(!pattern.isEmpty(), json, "pattern", Patterns.whole(pattern));
    putIf(scalar.jsonType().equals("number"), json, "examples", List.of("1.5"));
    Optional.ofNullable(simple.pattern())
        .flatMap(date -> example(date, scalar))
        .ifPresent(example -> json.put("examples", List.of(example)));
    return titles.give(titleOf(scalar) + "Text", json);
  }

  /** Shows by an example what a date's pattern means, as no schema can say it. */
  private static Optional<String> example(Form.Patterned date, Scalar scalar) {
    TimeZone zone = TimeZone.getTimeZone(date.zone().isEmpty() ? "UTC" : date.zone());
    Locale locale =
        date.locale().isEmpty()
            ? Locale.US
            : Locale.forLanguageTag(date.locale().replace('_', '-'));
    if (scalar == Scalar.DATE) {
      SimpleDateFormat format = new SimpleDateFormat(date.pattern(), locale);
      format.setTimeZone(zone);
      return Optional.of(format.format(SAMPLE.toEpochMilli()));
    }
    try {
      return Optional.of(
          DateTimeFormatter.ofPattern(date.pattern(), locale)
              .format(SAMPLE.atZone(zone.toZoneId())));
    } catch (DateTimeException tooNarrow) {
      return Optional.empty();
    }
  }

  private static Map<String, Object> schema(Scalar scalar) {
    Map<String, Object> json = Json.object();
    String format = scalar.format();
    putIf(!scalar.jsonType().isEmpty(), json, "type", scalar.jsonType());
    putIf(!format.isEmpty(), json, KNOWN_FORMATS.contains(format) ? "format" : "x-format", format);
    putIf(scalar.name().startsWith("ATOMIC"), json, "x-java-atomic", true);
    putIf(scalar.isBinary(), json, "contentEncoding", "base64");
    if (largest(scalar) > 0) {
      between(-largest(scalar) - 1, largest(scalar), json);
    } else if (scalar == Scalar.FLOAT) {
      json.put("minimum", LARGEST_FLOAT.negate());
      json.put("maximum", LARGEST_FLOAT);
    } else if (scalar == Scalar.CHAR) {
      json.put("minLength", 1);
      json.put("maxLength", 1);

    } else if (scalar == Scalar.OBJECT) {
      json.put("not", Json.object("type", "null"));
    }
    Text text = textOf(format);
    putIf(!text.pattern.isEmpty(), json, "pattern", Patterns.whole(text.pattern));
    putIf(!text.example.isEmpty(), json, "examples", List.of(text.example));
    return json;
  }

  private static Map<String, Object> between(long least, long most, Map<String, Object> json) {
    json.put("minimum", least);
    json.put("maximum", most);
    return json;
  }

  /** Returns zero for anything but a bounded integer. */
  private static long largest(Scalar scalar) {
    return scalar.bits() == 0 ? 0 : Long.MAX_VALUE >> (Long.SIZE - scalar.bits());
  }

  /** A standard format has a pattern too where it allows more than Java, such as a leap second. */
  private static Text textOf(String format) {
    String local = Patterns.DATE + "T" + Patterns.TIME;
    return switch (format) {
      case "char" -> new Text(Patterns.CHAR, "");
      case "byte" -> new Text(Patterns.BASE64, "");
      case "uuid" -> new Text(Patterns.UUID, "0b9f5c1e-7a43-4d28-9e61-3c5d8f2a7b10");
      case "uri-reference" -> new Text("", "https://example.com/a");
      case "uri" -> new Text("(https?|ftp|file|jar|jrt|mailto):.+", "https://example.com/a");
      case "date-time" ->
          new Text(
              Patterns.ANY_DATE + "T" + Patterns.TIME + Patterns.OFFSET, "2026-01-31T09:00:00Z");
      case "date-time-zoned" ->
          new Text(
              local + Patterns.OFFSET + Patterns.ZONE, "2026-01-31T09:00:00+01:00[Europe/Paris]");
      case "date-time-local" -> new Text(local, "2026-01-31T09:00:00");
      case "date" -> new Text("", "2026-01-31");
      case "time-local" -> new Text(Patterns.TIME, "09:00:00");
      case "time" -> new Text(Patterns.TIME + Patterns.OFFSET, "09:00:00+01:00");
      case "duration" -> new Text(Patterns.DURATION, "PT1M30S");
      case "period" -> new Text(Patterns.PERIOD, "P1Y2M");
      case "year" -> new Text(Patterns.YEAR, "2026");
      case "year-month" -> new Text(Patterns.YEAR_MONTH, "2026-01");
      case "month-day" -> new Text(Patterns.MONTH_DAY, "--01-31");
      case "offset" -> new Text(Patterns.OFFSET, "+01:00");
      case "zone" -> new Text("", "Europe/Paris");
      case "locale" -> new Text("", "en-GB");
      case "currency" -> new Text("[A-Z]{3}", "EUR");
      case "charset" -> new Text("", "UTF-8");
      default -> new Text("", "");
    };
  }

  private static String titleOf(Scalar scalar) {
    return switch (scalar) {
      case VOID -> "Null";
      case BYTE, SHORT, INT, LONG -> Names.capitalize(scalar.format());
      case BYTE_BUFFER -> "Bytes";
      case DATE -> "Instant";
      case OBJECT -> "NonNull";
      case JSON -> "Any";
      default ->
          Stream.of(scalar.name().toLowerCase(Locale.ROOT).split("_"))
              .map(Names::capitalize)
              .collect(joining());
    };
  }
}
