package dev.splatrpc.benchmarks;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toMap;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;

/** Fills a {@link Shop} with random values, the same each time. */
final class Mixed {
  private final Random random = new Random(1);

  private Mixed() {}

  static Shop shop() {
    return (Shop) new Mixed().valueOf(Shop.class);
  }

  private Object valueOf(Type type) {
    if (type instanceof ParameterizedType generic) {
      return containerOf(generic);
    }
    Class<?> plain = (Class<?>) type;
    if (plain.isEnum()) {
      return plain.getEnumConstants()[random.nextInt(plain.getEnumConstants().length)];
    }
    return switch (plain.getSimpleName()) {
      case "boolean" -> random.nextBoolean();
      case "int" -> random.nextInt(1_000);
      case "long" -> random.nextLong(1L << random.nextInt(8, 44));
      case "double" -> random.nextInt(100_000) / 100.0;
      case "String" -> word();
      case "UUID" -> new UUID(random.nextLong(), random.nextLong());
      case "Instant" -> Instant.ofEpochMilli(random.nextLong(1L << 41));
      case "LocalDate" -> LocalDate.ofEpochDay(random.nextInt(20_000));
      case "BigDecimal" -> BigDecimal.valueOf(random.nextInt(100_000), 2);
      default -> recordOf(plain);
    };
  }

  private Object containerOf(ParameterizedType type) {
    Type[] arguments = type.getActualTypeArguments();
    Stream<Object> items =
        Stream.generate(() -> valueOf(arguments[arguments.length - 1])).limit(random.nextInt(1, 4));
    return switch (((Class<?>) type.getRawType()).getSimpleName()) {
      case "Optional" -> items.findFirst();
      case "Set" -> items.collect(toCollection(LinkedHashSet::new));
      case "Map" ->
          items.collect(
              toMap(item -> word(), item -> item, (first, second) -> first, LinkedHashMap::new));
      default -> items.collect(toCollection(ArrayList::new));
    };
  }

  private Object recordOf(Class<?> type) {
    Object[] members =
        Stream.of(type.getRecordComponents())
            .map(member -> valueOf(member.getGenericType()))
            .toArray();
    try {
      return type.getConstructors()[0].newInstance(members);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private String word() {
    return random
        .ints(random.nextInt(3, 25), 'a', 'z' + 1)
        .mapToObj(Character::toString)
        .collect(joining());
  }
}
