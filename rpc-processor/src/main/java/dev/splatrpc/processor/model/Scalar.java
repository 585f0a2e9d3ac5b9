package dev.splatrpc.processor.model;

import com.palantir.javapoet.TypeName;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A type with a built-in codec and no type arguments, and its JSON Schema type and format. */
public enum Scalar {
  VOID("java.lang.Void", "null", ""),
  BOOLEAN("java.lang.Boolean", "boolean", ""),
  BYTE("java.lang.Byte", "integer", "int8"),
  SHORT("java.lang.Short", "integer", "int16"),
  INT("java.lang.Integer", "integer", "int32"),
  LONG("java.lang.Long", "integer", "int64"),
  FLOAT("java.lang.Float", "number", "float"),
  DOUBLE("java.lang.Double", "number", "double"),
  CHAR("java.lang.Character", "string", "char"),
  STRING("java.lang.String", "string", ""),
  BYTES("byte[]", "string", "byte"),
  BIG_INTEGER("java.math.BigInteger", "integer", ""),
  BIG_DECIMAL("java.math.BigDecimal", "number", ""),
  OBJECT("java.lang.Object", "", ""),
  JSON("com.google.gson.JsonElement", "", ""),
  UUID("java.util.UUID", "string", "uuid"),
  URI("java.net.URI", "string", "uri-reference"),
  INSTANT("java.time.Instant", "string", "date-time"),
  OFFSET_DATE_TIME("java.time.OffsetDateTime", "string", "date-time"),
  ZONED_DATE_TIME("java.time.ZonedDateTime", "string", "date-time-zoned"),
  LOCAL_DATE_TIME("java.time.LocalDateTime", "string", "date-time-local"),
  LOCAL_DATE("java.time.LocalDate", "string", "date"),
  LOCAL_TIME("java.time.LocalTime", "string", "time-local"),
  OFFSET_TIME("java.time.OffsetTime", "string", "time"),
  DURATION("java.time.Duration", "string", "duration"),
  PERIOD("java.time.Period", "string", "period"),
  YEAR("java.time.Year", "string", "year"),
  YEAR_MONTH("java.time.YearMonth", "string", "year-month"),
  MONTH_DAY("java.time.MonthDay", "string", "month-day"),
  ZONE_ID("java.time.ZoneId", "string", "zone"),
  ZONE_OFFSET("java.time.ZoneOffset", "string", "offset"),
  DATE("java.util.Date", "string", "date-time"),
  LOCALE("java.util.Locale", "string", "locale"),
  CURRENCY("java.util.Currency", "string", "currency"),
  URL("java.net.URL", "string", "uri"),
  TIME_ZONE("java.util.TimeZone", "string", "zone"),
  CHARSET("java.nio.charset.Charset", "string", "charset"),
  BYTE_BUFFER("java.nio.ByteBuffer", "string", "byte"),
  NUMBER("java.lang.Number", "number", ""),
  ATOMIC_BOOLEAN("java.util.concurrent.atomic.AtomicBoolean", "boolean", ""),
  ATOMIC_INT("java.util.concurrent.atomic.AtomicInteger", "integer", "int32"),
  ATOMIC_LONG("java.util.concurrent.atomic.AtomicLong", "integer", "int64"),
  JSON_OBJECT("com.google.gson.JsonObject", "object", ""),
  JSON_ARRAY("com.google.gson.JsonArray", "array", ""),
  JSON_PRIMITIVE("com.google.gson.JsonPrimitive", "", "");

  private static final Map<String, Scalar> BY_JAVA_NAME =
      Arrays.stream(values())
          .collect(Collectors.toUnmodifiableMap(scalar -> scalar.javaName, scalar -> scalar));

  private final String javaName;
  private final String jsonType;
  private final String format;

  Scalar(String javaName, String jsonType, String format) {
    this.javaName = javaName;
    this.jsonType = jsonType;
    this.format = format;
  }

  public static @Nullable Scalar of(TypeName type) {
    return BY_JAVA_NAME.get(type.box().toString());
  }

  public boolean isTime() {
    return javaName.startsWith("java.time.");
  }

  /** Returns whether its codec is looked up by its class, in {@code Codecs.of}. */
  public boolean isByClass() {
    return compareTo(DATE) >= 0;
  }

  /** Returns the width of a bounded integer, and zero for anything else. */
  public int bits() {
    return format.startsWith("int") ? Integer.parseInt(format.substring(3)) : 0;
  }

  public boolean isBinary() {
    return format.equals("byte");
  }

  /** Returns the empty string for a dynamic value. */
  public String jsonType() {
    return jsonType;
  }

  public String format() {
    return format;
  }
}
