package dev.splatrpc.benchmarks;

import dev.splatrpc.benchmarks.Consignment.Box;
import dev.splatrpc.benchmarks.Consignment.Care;
import dev.splatrpc.benchmarks.Consignment.Person;
import dev.splatrpc.benchmarks.Consignment.Place;
import dev.splatrpc.benchmarks.Consignment.Position;
import dev.splatrpc.benchmarks.Consignment.Stage;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;

/** Makes the varied data, the same each time. No string comes twice, not even as a map's key. */
final class Varied {
  private static final long SEED = 1;
  private static final int CONSIGNMENTS = 25;
  private static final String ASCII = "abcdefghijklmnopqrstuvwxyz";

  /** Letters of two, three and four bytes in UTF-8. Java keeps only the first set compactly. */
  private static final List<String> OTHER_ALPHABETS =
      List.of("aeinrstläéöüñç", "абвгдеиклмнопрст", "東京都大阪市港区山田中川", "aeinrstl📦🚚");

  private final Random random = new Random(SEED);
  private final Set<String> used = new HashSet<>();

  private Varied() {}

  static List<Consignment> consignments() {
    Varied varied = new Varied();
    return list(CONSIGNMENTS, varied::consignment);
  }

  private Consignment consignment() {
    return new Consignment(
        word(ASCII, 12, 12),
        oneOf(List.of(Stage.values())),
        random.nextLong(1_700_000_000_000L, 1_800_000_000_000L),
        person(),
        person(),
        list(random.nextInt(1, 5), this::box),
        map(() -> text(4, 16)),
        map(() -> random.nextInt(-500, 20_000)),
        maybe(() -> text(20, 120)));
  }

  private Person person() {
    return new Person(
        text(6, 20),
        maybe(() -> word(ASCII, 5, 12) + "@example.org"),
        new Place(text(8, 28), text(4, 14), maybe(this::position)));
  }

  private Position position() {
    return new Position(random.nextDouble(-90, 90), random.nextDouble(-180, 180));
  }

  private Box box() {
    return new Box(
        text(6, 30),
        random.nextInt(20, 30_000),
        oneOf(List.of(Care.values())),
        random.nextBoolean() ? OptionalLong.of(random.nextLong(5_000_000)) : OptionalLong.empty());
  }

  private <V> Map<String, V> map(Supplier<V> value) {
    Map<String, V> map = new LinkedHashMap<>();
    for (int left = random.nextInt(5); left > 0; left--) {
      map.put(word(ASCII, 4, 12), value.get());
    }
    return map;
  }

  /** Returns what a person might have typed: one time in three, not in ASCII. */
  private String text(int shortest, int longest) {
    return word(random.nextInt(3) == 0 ? oneOf(OTHER_ALPHABETS) : ASCII, shortest, longest);
  }

  private String word(String alphabet, int shortest, int longest) {
    List<String> letters = alphabet.codePoints().mapToObj(Character::toString).toList();
    String word;
    do {
      word = String.join("", list(random.nextInt(shortest, longest + 1), () -> oneOf(letters)));
    } while (!used.add(word));
    return word;
  }

  private <T> Optional<T> maybe(Supplier<T> value) {
    return random.nextBoolean() ? Optional.of(value.get()) : Optional.empty();
  }

  private <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static <T> List<T> list(int size, Supplier<T> item) {
    List<T> list = new ArrayList<>();
    while (list.size() < size) {
      list.add(item.get());
    }
    return list;
  }
}
