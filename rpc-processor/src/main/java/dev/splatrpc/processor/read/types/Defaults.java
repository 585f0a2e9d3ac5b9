package dev.splatrpc.processor.read.types;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Annotated;
import java.math.BigDecimal;
import java.math.MathContext;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.time.DateTimeException;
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
import java.util.Base64;
import java.util.Currency;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IllformedLocaleException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import org.jspecify.annotations.Nullable;

/** Reads the literal of a {@code @Default}, and checks it against its type. */
public final class Defaults {

  private final TypeReader reader;

  /** The members whose own defaults are being followed, to catch one that leads back to itself. */
  private final Set<Object> following = new HashSet<>();

  public Defaults(TypeReader reader) {
    this.reader = reader;
  }

  /** Returns the default as JSON, or null if there is no annotation. */
  public @Nullable String literal(Annotated annotation, JavaType java, WireType type) {
    if (!annotation.isPresent() || type.equals(TypeReader.REPORTED)) {
      return annotation.isPresent() ? "null" : null;
    }
    String text = numbered(annotation.string("value", ""), java);
    if (type.is(WireType.Wrapped.Kind.ARG) || type.is(WireType.Wrapped.Kind.STREAM)) {
      reader.context.report(
          annotation,
          "An Arg or a stream takes no default",
          "this " + java.display() + " has one",
          "Remove @Default");
      return null;
    }
    Object value;
    try {
      value = isBareText(text, java, type) ? text : Json.parse(text);
    } catch (IllegalArgumentException e) {
      reader.context.report(
          annotation,
          "A default must be a JSON literal",
          Json.compact(text) + " is not: " + e.getMessage(),
          "Correct it");
      return "null";
    }
    reader.checkLater(
        () -> {
          if (!fits(value, type)) {
            reader.context.report(
                annotation,
                "A default must fit its type",
                Json.compact(value) + " does not fit " + java.display(),
                "Write it as a caller would send it");
          }
        });
    // As written, so that -0.0 keeps its sign.
    return value instanceof String ? Json.compact(value) : text.strip();
  }

  /** Returns the number of the enum constant that a text names, or else the text. */
  private static String numbered(String text, JavaType java) {
    JavaType type =
        java.is("java.util.Optional") && !java.arguments().isEmpty() ? java.argument(0) : java;
    return (type.element() == null ? Stream.<Element>empty() : Enums.constantsOf(type).stream())
        .filter(constant -> constant.getSimpleName().contentEquals(text))
        .flatMap(constant -> Stream.ofNullable(Enums.numberOf(constant)))
        .findFirst()
        .map(String::valueOf)
        .orElse(text);
  }

  /** A string or enum is always bare. Another type that travels as a string may be. */
  private boolean isBareText(String text, JavaType java, WireType type) {
    if (type instanceof WireType.Wrapped wrapped) {
      return !java.arguments().isEmpty() && isBareText(text, java.argument(0), wrapped.inner());
    } else if (type.nonNull() instanceof WireType.Converted converted) {
      return isBareText(text, java, converted.wire());
    } else if (type.nonNull() instanceof WireType.Simple simple) {
      return simple.scalar() == Scalar.STRING
          || (simple.scalar().jsonType().equals("string") && !text.matches("(?s)\".*\"|null"));
    }
    boolean handwritten =
        type.nonNull() instanceof WireType.Named named
            && reader.definitions.get(named.key()) instanceof Definition.Handwritten;
    return !handwritten
        && java.element() != null
        && java.element().getKind() == ElementKind.ENUM
        && Enums.constantsOf(java).stream().allMatch(constant -> Enums.numberOf(constant) == null);
  }

  private boolean fits(@Nullable Object value, WireType type) {
    if (type instanceof WireType.OrNull nullable) {
      return value == null || fits(value, nullable.type());
    } else if (type instanceof WireType.Wrapped wrapped) {
      return value == null || fits(value, wrapped.inner());
    } else if (type instanceof WireType.Converted converted) {
      return fits(value, converted.wire());
    } else if (type instanceof WireType.Simple simple) {
      return fits(value, simple.scalar());
    } else if (type instanceof WireType.Sequence sequence) {
      return value instanceof List<?> items
          && items.stream().allMatch(item -> fits(item, sequence.item()));
    } else if (type instanceof WireType.Dictionary map) {
      return value instanceof Map<?, ?>
          && Json.asMap(value).entrySet().stream()
              .allMatch(
                  entry ->
                      fitsKey(entry.getKey(), map.key()) && fits(entry.getValue(), map.value()));
    }
    return value != null && fits(value, reader.definitions.get(((WireType.Named) type).key()));
  }

  private boolean fitsKey(String key, WireType type) {
    return fits(key, type) || (key.matches("-?\\d+") && fits(new BigDecimal(key), type));
  }

  private boolean fits(Object value, @Nullable Definition definition) {
    Map<String, Object> given = Json.asMap(value);
    if (definition instanceof Definition.Enumeration enumeration) {
      return enumeration.form() != null
          || enumeration.constants().stream()
              .anyMatch(
                  constant ->
                      constant.names().contains(value)
                          || String.valueOf(constant.number()).equals(value.toString()));
    } else if (definition instanceof Definition.Union union && !union.tagMember().isEmpty()) {
      Map<String, Object> rest = new HashMap<>(given);
      Object tag = rest.remove(union.tagMember());
      return union.cases().stream()
          .anyMatch(option -> option.tags().contains(tag) && fits(rest, option.type()));
    } else if (definition instanceof Definition.Delegate delegate) {
      return follows(List.of(delegate, value), () -> fits(value, delegate.read().type()));
    } else if (definition instanceof Struct struct) {
      List<Struct.Input> members = struct.namedInputs();

      return value instanceof Map<?, ?>
          && (members.size() < struct.inputs().size()
              || struct.readNames().containsAll(given.keySet()))
          && members.stream().allMatch(member -> fitsIn(given, member));
    }
    return true;
  }

  private boolean fitsIn(Map<String, Object> given, Struct.Input member) {
    if (given.containsKey(member.name())) {
      return fits(given.get(member.name()), member.type());
    }
    String json = member.missing().defaultJson();
    return json == null
        ? !member.missing().required()
        : follows(member, () -> fits(Json.parse(json), member.type()));
  }

  /** Runs a check that fails if it leads back to itself. */
  private boolean follows(Object step, Supplier<Boolean> check) {
    boolean ends = following.add(step) && check.get();
    following.remove(step);
    return ends;
  }

  private static boolean fits(@Nullable Object value, Scalar scalar) {
    return switch (scalar.jsonType()) {
      case "boolean" -> value instanceof Boolean;
      case "integer" ->
          value instanceof BigDecimal number
              && number.stripTrailingZeros().scale() <= 0
              && (scalar.bits() == 0 || number.toBigInteger().bitLength() < scalar.bits());
      case "number" ->
          value instanceof BigDecimal number
              && (scalar == Scalar.BIG_DECIMAL || scalar == Scalar.NUMBER || holds(number, scalar));
      case "string" -> value instanceof String text && parses(text, scalar);
      case "object" -> value instanceof Map<?, ?>;
      case "array" -> value instanceof List<?>;
      default -> value != null || scalar != Scalar.OBJECT;
    };
  }

  /**
   * Follows the runtime's rule: a fraction may be the nearest that the type has, and any other
   * number must be exact.
   */
  private static boolean holds(BigDecimal number, Scalar scalar) {
    double nearest = scalar == Scalar.FLOAT ? number.floatValue() : number.doubleValue();
    if (!Double.isFinite(nearest) || (nearest == 0) != (number.signum() == 0)) {
      return false;
    }
    return (number.scale() != 0 && number.precision() <= (scalar == Scalar.FLOAT ? 9 : 17))
        || new BigDecimal(nearest)
                .round(new MathContext(number.stripTrailingZeros().precision()))
                .compareTo(number)
            == 0;
  }

  private static boolean parses(String text, Scalar scalar) {
    try {
      Object value = parse(text, scalar);
      return value instanceof UUID
          ? value.toString().equalsIgnoreCase(text)
          : scalar != Scalar.CHAR || text.length() == 1;
    } catch (IllegalArgumentException
        | DateTimeException
        | IllformedLocaleException
        | MalformedURLException e) {
      return false;
    }
  }

  private static Object parse(String text, Scalar scalar) throws MalformedURLException {
    return switch (scalar) {
      case BYTES, BYTE_BUFFER -> Base64.getDecoder().decode(text);
      case CURRENCY -> Currency.getInstance(text);
      case URL -> URI.create(text).toURL();
      case URI -> URI.create(text);
      case LOCALE -> new Locale.Builder().setLanguageTag(text.replace('_', '-'));
      case CHARSET -> Charset.forName(text);
      case UUID -> UUID.fromString(text);
      case INSTANT, DATE -> Instant.parse(text);
      case OFFSET_DATE_TIME -> OffsetDateTime.parse(text);
      case ZONED_DATE_TIME -> ZonedDateTime.parse(text);
      case LOCAL_DATE_TIME -> LocalDateTime.parse(text);
      case LOCAL_DATE -> LocalDate.parse(text);
      case LOCAL_TIME -> LocalTime.parse(text);
      case OFFSET_TIME -> OffsetTime.parse(text);
      case DURATION -> Duration.parse(text);
      case PERIOD -> Period.parse(text);
      case YEAR -> Year.parse(text);
      case YEAR_MONTH -> YearMonth.parse(text);
      case MONTH_DAY -> MonthDay.parse(text);
      case TIME_ZONE -> ZoneId.of(text, ZoneId.SHORT_IDS);
      case ZONE_ID -> ZoneId.of(text);
      case ZONE_OFFSET -> ZoneOffset.of(text);
      default -> text;
    };
  }
}
