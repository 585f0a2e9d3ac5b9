package dev.splatrpc.processor.read.jackson;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.read.classes.JavaType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.lang.model.element.Element;

/** The accessors of one property. Those that Jackson passes over are taken out as it decides. */
final class Group {
  /** The name that the accessors share in Java. */
  final String implicit;

  /** Every accessor that ever belonged here, because each may bear our own annotations. */
  final List<Accessor> all = new ArrayList<>();

  final List<Accessor> live = new ArrayList<>();
  String name;

  /** Where each accessor came from that only a naming strategy put here. */
  private final Map<Accessor, Group> latecomers = new HashMap<>();

  Group(String implicit) {
    this.implicit = implicit;
    name = implicit;
  }

  /** Returns the group of an accessor that stands alone. */
  static Group of(String name, Accessor accessor) {
    Group group = new Group(name);
    group.add(accessor);
    return group;
  }

  /** Returns its field, even if Jackson passes over that. */
  Optional<Accessor> field() {
    return all.stream().filter(accessor -> accessor.kind() == Accessor.Kind.FIELD).findFirst();
  }

  void add(Accessor accessor) {
    all.add(accessor);
    live.add(accessor);
  }

  void remove(Accessor.Kind... kinds) {
    live.removeIf(accessor -> List.of(kinds).contains(accessor.kind()));
  }

  List<Accessor> of(Accessor.Kind kind) {
    return live.stream().filter(accessor -> accessor.kind() == kind).toList();
  }

  boolean has(Accessor.Kind kind) {
    return !of(kind).isEmpty();
  }

  boolean any(Predicate<Accessor> test) {
    return live.stream().anyMatch(test);
  }

  /** Returns whether something could set it: a parameter, a setter or a visible field. */
  static boolean isMutator(Accessor accessor) {
    return accessor.kind() != Accessor.Kind.GETTER
        && (accessor.kind() != Accessor.Kind.FIELD || accessor.visible());
  }

  List<String> explicitNames() {
    return live.stream()
        .filter(Accessor::isNamed)
        .map(accessor -> requireNonNull(accessor.name()))
        .distinct()
        .toList();
  }

  /** Returns the accessors in the order in which their annotations count. */
  private Stream<Accessor> ordered(List<Accessor> accessors, boolean writing) {
    Comparator<Accessor> reading = Comparator.comparing(Accessor::kind);
    Comparator<Accessor> shown =
        Comparator.comparingInt(
            each ->
                each.kind() == Accessor.Kind.GETTER
                    ? 0
                    : each.kind() == Accessor.Kind.FIELD ? 1 : 2);
    return accessors.stream().sorted(writing ? shown.thenComparing(reading) : reading);
  }

  /** Jackson pools annotations before it applies a naming strategy, so latecomers share none. */
  void keepMarksApart(Group joining) {
    joining.all.forEach(accessor -> latecomers.put(accessor, joining));
  }

  Marks marks(boolean writing) {
    List<Accessor> bearers = ordered(live, writing).toList();
    return new Marks(
        bearers.stream()
            .filter(
                accessor ->
                    Objects.equals(latecomers.get(accessor), latecomers.get(bearers.get(0))))
            .flatMap(accessor -> accessor.marks().all().stream())
            .toList());
  }

  /** Returns the declarations whose annotations count, and then those of the other accessors. */
  List<Element> declarations(boolean writing) {
    return Stream.concat(ordered(live, writing), all.stream())
        .flatMap(accessor -> accessor.declarations().stream())
        .distinct()
        .toList();
  }

  /** Returns the first {@code access} that is stated. */
  String access(boolean writing) {
    return ordered(live, writing)
        .map(accessor -> accessor.marks().string("JsonProperty", "access", "AUTO"))
        .filter(access -> !access.equals("AUTO"))
        .findFirst()
        .orElse("AUTO");
  }

  /**
   * Returns the accessors of a kind that have the best claim. Jackson gives up on more than one.
   */
  List<Accessor> best(Accessor.Kind kind, List<JavaType> hierarchy) {
    boolean setter = kind == Accessor.Kind.SETTER;
    Comparator<Accessor> claim =
        Comparator.comparing((Accessor accessor) -> accessor.name() == null)
            .thenComparing(accessor -> !accessor.visible())
            .thenComparing(accessor -> hierarchy.indexOf(accessor.member().owner()))
            .thenComparing(accessor -> !accessor.member().name().matches("[gs]et.+"))
            .thenComparing(accessor -> !accessor.member().name().matches("is.+"))
            .thenComparing(each -> !(setter && each.declaredType().getKind().isPrimitive()))
            .thenComparing(
                each -> !(setter && each.declaredType().toString().endsWith("java.lang.String")));
    List<Accessor> rivals = of(kind);
    return rivals.stream()
        .filter(accessor -> rivals.stream().allMatch(other -> claim.compare(accessor, other) <= 0))
        .toList();
  }
}
