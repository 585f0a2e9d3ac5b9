package dev.splatrpc.internal.msgpack;

import dev.splatrpc.Arg;
import dev.splatrpc.wire.Specimens;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes seeded values of the types in {@link Specimens}. */
final class RandomValues {
  private static final int[] LETTERS =
      "abcdefgh?\u00e9\u0141\u6771\ufffd\ud83d\udce6".codePoints().toArray();

  private final Random random;
  private final boolean faulty;
  private int depth;

  /** A {@code faulty} value may hold what cannot be written, such as a misplaced null. */
  RandomValues(Random random, boolean faulty) {
    this.random = random;
    this.faulty = faulty;
  }

  Object of(Type type) {
    if (type instanceof ParameterizedType generic) {
      return containerOf(generic);
    }
    Class<?> plain = (Class<?>) type;
    if (plain.isEnum()) {
      return oneOf(plain.getEnumConstants());
    } else if (plain.isSealed()) {
      return of(oneOf(plain.getPermittedSubclasses()));
    } else if (plain.isArray()) {
      Object array = Array.newInstance(plain.getComponentType(), size());
      for (int i = 0; i < Array.getLength(array); i++) {
        Array.set(array, i, of(plain.getComponentType()));
      }
      return array;
    }
    long whole = random.nextLong() >> random.nextInt(Long.SIZE);
    return switch (plain.getSimpleName()) {
      case "boolean" -> random.nextBoolean();
      case "byte" -> (byte) whole;
      case "short" -> (short) whole;
      case "int", "Integer" -> (int) whole == 13 ? 0 : (int) whole;
      case "long", "Long" -> whole;
      case "float" -> whole / 8f;
      case "double" -> isFault() ? Double.NaN : whole / 100.0;
      case "String", "Object" -> text();
      case "Instant" -> Instant.ofEpochSecond(random.nextInt());
      case "OptionalInt" ->
          random.nextBoolean() ? OptionalInt.empty() : OptionalInt.of((int) whole);
      case "OptionalLong" -> random.nextBoolean() ? OptionalLong.empty() : OptionalLong.of(whole);
      case "OptionalDouble" ->
          random.nextBoolean() ? OptionalDouble.empty() : OptionalDouble.of(whole / 3.0);
      default -> recordOf(plain);
    };
  }

  private boolean isFault() {
    return faulty && random.nextInt(60) == 0;
  }

  private <T> T oneOf(T[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  private int size() {
    return depth > 5 ? 0 : depth < 3 && random.nextInt(12) == 0 ? 17 : random.nextInt(3);
  }

  private String text() {
    int alphabet = random.nextBoolean() ? 8 : random.nextInt(9, LETTERS.length + 1);
    StringBuilder text = new StringBuilder(isFault() ? "\ud83d" : "");
    random
        .ints(random.nextInt(random.nextBoolean() ? 12 : 40), 0, alphabet)
        .forEach(letter -> text.appendCodePoint(LETTERS[letter]));
    return text.toString();
  }

  private @Nullable Object orNull(Type type, boolean mayBeNull) {
    boolean primitive = type instanceof Class<?> plain && plain.isPrimitive();
    return !primitive && (isFault() || (mayBeNull && random.nextInt(3) == 0)) ? null : of(type);
  }

  private Object containerOf(ParameterizedType type) {
    Type[] arguments = type.getActualTypeArguments();
    Type item = arguments[arguments.length - 1];
    Class<?> kind = (Class<?>) type.getRawType();
    if (kind == Optional.class) {
      return random.nextBoolean() ? Optional.empty() : Optional.of(of(item));

    } else if (kind == Arg.class) {
      return random.nextBoolean() ? Arg.absent() : Arg.of(orNull(item, true));
    }
    List<@Nullable Object> items = new ArrayList<>();
    int size = size();
    depth++;
    while (items.size() < size) {
      items.add(orNull(item, kind == List.class && item == Specimens.Point.class));
    }
    depth--;
    if (kind != Map.class) {
      return kind == Set.class ? new LinkedHashSet<>(items) : items;
    }
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    items.forEach(value -> map.put(orNull(arguments[0], false), value));
    return map;
  }

  private Object recordOf(Class<?> type) {
    depth++;
    Object[] members =
        Stream.of(type.getRecordComponents())
            .map(
                member ->
                    orNull(
                        member.getGenericType(),
                        member.getAnnotatedType().isAnnotationPresent(Nullable.class)))
            .toArray();
    depth--;
    try {
      return type.getDeclaredConstructors()[0].newInstance(members);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
