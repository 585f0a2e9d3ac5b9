package dev.splatrpc.processor.differential;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Currency;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes random instances by reflection, so that no accessor or annotation has a say in them. */
final class Instances {
  private static final int DEEPEST = 4;

  private final Random random;

  /** How often a reference is null or a container empty, in tenths. */
  private int sparseness;

  Instances(Random random) {
    this.random = random;
  }

  /** Returns an instance, or empty if the class's constructors refuse every try. */
  Optional<Object> of(Type type, int sparse) {
    sparseness = sparse;
    return Optional.ofNullable(make(type, 0));
  }

  static List<Field> fieldsOf(Class<?> type) {
    return Stream.<Class<?>>iterate(
            type,
            owner -> owner != null && !owner.getName().startsWith("java."),
            Class::getSuperclass)
        .flatMap(owner -> Stream.of(owner.getDeclaredFields()))
        .filter(field -> !Modifier.isStatic(field.getModifiers()))
        .toList();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Object member(Type type, int depth) {
    boolean primitive = type instanceof Class<?> raw && raw.isPrimitive();
    return !primitive && random.nextInt(10) < sparseness ? null : make(type, depth);
  }

  private Object make(Type type, int depth) {
    if (type instanceof WildcardType wildcard) {
      return make(wildcard.getUpperBounds()[0], depth);
    } else if (type instanceof TypeVariable<?>) {
      return null;
    } else if (type instanceof ParameterizedType generic) {
      return generic((Class<?>) generic.getRawType(), generic.getActualTypeArguments(), depth);
    } else if (!(type instanceof Class<?> raw)) {
      return null;
    } else if (raw.isEnum()) {
      return raw.getEnumConstants().length == 0 ? null : pick(List.of(raw.getEnumConstants()));
    } else if (raw.isArray()) {
      Object array = Array.newInstance(raw.getComponentType(), size(depth));
      IntStream.range(0, Array.getLength(array))
          .forEach(i -> Array.set(array, i, make(raw.getComponentType(), depth + 1)));
      return array;
    } else {
      return raw.isPrimitive() || raw.getName().startsWith("java.")
          ? scalar(raw)
          : depth > DEEPEST ? null : object(raw, depth);
    }
  }

  private int size(int depth) {
    return depth > DEEPEST - 1 || random.nextInt(10) < sparseness ? 0 : 1 + random.nextInt(2);
  }

  private Object generic(Class<?> raw, Type[] arguments, int depth) {
    if (raw == Optional.class) {
      return Optional.ofNullable(member(arguments[0], depth));
    } else if (raw.isAssignableFrom(LinkedHashMap.class)) {
      Map<Object, Object> map = new LinkedHashMap<>();
      IntStream.range(0, size(depth))
          .forEach(i -> map.put(make(arguments[0], depth + 1), member(arguments[1], depth + 1)));
      return map;
    } else if (raw.isAssignableFrom(ArrayList.class) || raw.isAssignableFrom(LinkedHashSet.class)) {
      Collection<Object> items =
          raw.isAssignableFrom(ArrayList.class) ? new ArrayList<>() : new LinkedHashSet<>();
      IntStream.range(0, size(depth))
          .mapToObj(i -> make(arguments[0], depth + 1))
          .filter(Objects::nonNull)
          .forEach(items::add);
      return items;
    }
    return make(raw, depth);
  }

  private Object scalar(Class<?> type) {
    boolean zero = random.nextInt(10) < sparseness;
    int number = zero ? 0 : 1 + random.nextInt(99);
    ZonedDateTime time =
        Instant.ofEpochSecond(number * 31_000_000L, pick(List.of(0, 120_000_000, 123_456_789)))
            .atZone(ZoneId.of(pick(List.of("UTC", "Asia/Kolkata"))));
    return switch (type.getSimpleName().toLowerCase(Locale.ROOT)) {
      case "boolean" -> !zero && random.nextBoolean();
      case "byte" -> (byte) -number;
      case "short" -> (short) number;
      case "int", "integer" -> number;
      case "long" -> number * pick(List.of(1L, 10_000_000_000L));
      case "float" -> number / 4f;
      case "double" -> number / 100.0;
      case "char", "character" -> (char) ('a' + number % 26);
      case "string" -> zero ? "" : pick(List.of("~", "~\u00e9\"")) + number;
      case "bigdecimal" -> BigDecimal.valueOf(number, 2);
      case "biginteger" -> BigInteger.valueOf(number).pow(20);
      case "number" -> pick(List.<Number>of(number, 0.5));
      case "object" ->
          pick(
              List.of(
                  "~" + number, number, 0.5, true, List.of(1, "~"), Map.of("~", 10_000_000_000L)));
      case "uuid" -> new UUID(number, number);
      case "uri" -> URI.create("urn:x:" + number);
      case "locale" -> pick(List.of(Locale.UK, Locale.GERMAN, Locale.forLanguageTag("zh-Hant-TW")));
      case "currency" -> Currency.getInstance("EUR");
      case "date" -> type == Date.class ? Date.from(zero ? Instant.EPOCH : time.toInstant()) : null;
      case "instant" -> time.toInstant();
      case "zoneddatetime" -> time;
      case "offsetdatetime" -> time.toOffsetDateTime();
      case "localdatetime" -> time.toLocalDateTime();
      case "localdate" -> time.toLocalDate();
      case "localtime" -> time.toLocalTime();
      case "year" -> Year.from(time);
      case "yearmonth" -> YearMonth.from(time);
      case "duration" -> Duration.ofMillis(number * 1_500L);
      default -> null;
    };
  }

  private Object object(Class<?> type, int depth) {
    if (Modifier.isAbstract(type.getModifiers())) {
      List<Class<?>> subtypes = subtypesOf(type, type).toList();
      return subtypes.isEmpty() ? null : object(pick(subtypes), depth);
    }
    List<Constructor<?>> constructors =
        Stream.of(type.getDeclaredConstructors())
            .sorted(Comparator.comparing(Constructor::toString))
            .toList();
    for (int tries = 0; tries < (depth < 2 ? 12 : 2); tries++) {
      try {
        Constructor<?> constructor = pick(constructors);
        constructor.setAccessible(true);
        Object value =
            constructor.newInstance(
                Stream.of(constructor.getGenericParameterTypes())
                    .map(parameter -> member(parameter, depth + 1))
                    .toArray());
        for (Field field : type.isRecord() ? List.<Field>of() : fieldsOf(type)) {
          if (!Modifier.isFinal(field.getModifiers()) && random.nextInt(8) > 0) {
            field.setAccessible(true);
            field.set(value, member(field.getGenericType(), depth + 1));
          }
        }
        return value;
      } catch (ReflectiveOperationException | IllegalArgumentException refused) {
        // Its constructor checks its arguments, and may take the next ones.
      }
    }
    return null;
  }

  private static Stream<Class<?>> subtypesOf(Class<?> type, Class<?> listing) {
    JsonSubTypes listed = listing.getAnnotation(JsonSubTypes.class);
    return listed == null
        ? Stream.of(listing.getInterfaces()).flatMap(parent -> subtypesOf(type, parent))
        : Stream.of(listed.value())
            .<Class<?>>map(JsonSubTypes.Type::value)
            .filter(subtype -> subtype != type && type.isAssignableFrom(subtype));
  }
}
