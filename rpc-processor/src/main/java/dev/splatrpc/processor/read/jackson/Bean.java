package dev.splatrpc.processor.read.jackson;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The properties that Jackson finds in a class or a builder, for writing or for reading. */
final class Bean {
  final Accessors accessors;
  final CreatorResolver making;

  /** By wire name, in the order in which they are written. */
  final Map<String, Group> properties = new LinkedHashMap<>();

  /** The names that are known and not read. */
  final Set<String> unread = new TreeSet<>();

  /** Why Jackson would refuse the class, if it would. */
  @Nullable String conflict;

  private final boolean writing;

  Bean(Accessors accessors) {
    this.accessors = accessors;
    writing = accessors.writing;
    Version version = accessors.version;
    making = new CreatorResolver(accessors.context, accessors, version == Version.THREE);
    List<Group> groups = new ArrayList<>(accessors.groups.values());
    if (version == Version.THREE) {
      joinByCase(groups);
    }
    groups.removeIf(group -> !group.any(Accessor::visible) || dropIgnored(group));
    groups.forEach(this::limitAccess);
    UnaryOperator<String> naming = Naming.ofProperties(accessors.marks).orElse(name -> name);
    Map<String, Group> renamed = rename(groups);
    for (Group group : renamed.values()) {
      String name = group.explicitNames().isEmpty() ? naming.apply(group.name) : group.name;
      if (unread.contains(group.name) && !group.live.isEmpty()) {
        unread.add(name);
      }
      if (properties.containsKey(name)) {
        properties.get(name).keepMarksApart(group);
      }
      put(properties, group, name);
    }
    properties.values().stream()
        .filter(Bean::claimsItsName)
        .forEach(group -> unread.remove(group.name));
    if (accessors.anatomy.isRecord() && !writing) {
      properties.values().forEach(group -> group.remove(Accessor.Kind.FIELD));
    }
    sort(version);
  }

  /**
   * A name that one property gives up may be that of a parameter, or of another property that is
   * renamed.
   */
  private static boolean claimsItsName(Group group) {
    return group.any(
        accessor ->
            accessor.isNamed()
                && (accessor.kind() == Accessor.Kind.PARAMETER
                    || (accessor.kind() != Accessor.Kind.GETTER
                        && !group.name.equals(group.implicit)
                        && group.all.stream().noneMatch(Accessor::isIgnored))));
  }

  /** Joins a field such as {@code iPhone} to accessors whose names lose its case. */
  private static void joinByCase(List<Group> groups) {
    for (Group field : List.copyOf(groups)) {
      boolean alone =
          field.explicitNames().isEmpty()
              && !field.has(Accessor.Kind.GETTER)
              && !field.has(Accessor.Kind.SETTER);
      if (alone && !field.name.matches("\\p{Ll}(\\p{Ll}.*)?")) {
        Optional<Group> accessors =
            groups.stream()
                .filter(other -> !other.equals(field) && !other.has(Accessor.Kind.FIELD))
                .filter(other -> other.name.equalsIgnoreCase(field.name))
                .findFirst();
        accessors.ifPresent(other -> other.live.forEach(field::add));
        accessors.ifPresent(groups::remove);
      }
    }
  }

  /** Takes out the ignored accessors, and returns whether that ends the whole property. */
  private boolean dropIgnored(Group group) {
    boolean ignored = new Hiding(accessors, Marks.NONE).isIgnored(group, writing);
    group.live.removeIf(Accessor::isIgnored);
    if (ignored) {
      unread.add(group.name);
      unread.addAll(accessors.anatomy.isRecord() ? group.explicitNames() : List.of());
    }
    return ignored;
  }

  /**
   * Takes out the accessors that {@code access} rules out, or else those that Jackson cannot see.
   */
  private void limitAccess(Group group) {
    String access = group.access(writing);
    if (Hiding.isOneWay(group, writing)) {
      unread.add(group.name);
      unread.addAll(group.explicitNames());
      group.remove(Accessor.Kind.FIELD);
    }
    switch (access) {
      case "READ_ONLY" -> group.remove(Accessor.Kind.PARAMETER, Accessor.Kind.SETTER);
      case "WRITE_ONLY" -> group.remove(Accessor.Kind.GETTER);
      case "READ_WRITE" -> {}
      default -> {
        group.live.removeIf(
            accessor -> accessor.kind() == Accessor.Kind.GETTER && !accessor.visible());
        // A visible getter lets Jackson use a setter or a field that is not.
        if (!group.has(Accessor.Kind.GETTER)) {
          group.live.removeIf(accessor -> !accessor.visible());
        }
      }
    }
  }

  /** Gives each property its explicit name. One with several becomes several. */
  private Map<String, Group> rename(List<Group> groups) {
    Map<String, Group> byName = new LinkedHashMap<>();
    // Told apart first, because a group gains the names of another that joins it.
    List<Group> named = groups.stream().filter(group -> !group.explicitNames().isEmpty()).toList();
    groups.stream()
        .filter(group -> !named.contains(group))
        .forEach(group -> put(byName, group, group.name));
    for (Group group : named) {
      List<String> names = group.explicitNames();
      if (names.size() == 1) {
        put(byName, group, names.get(0));
      } else if (names.size() > 1
          && group.any(accessor -> !accessor.isNamed() && accessor.visible())) {
        conflict =
            "'%s' has the names %s, and an accessor with neither"
                .formatted(group.name, String.join(" and ", names));
      } else if (names.size() > 1) {
        for (String name : names) {
          Group part = new Group(group.implicit);
          part.all.addAll(group.all);
          group.live.stream()
              .filter(accessor -> name.equals(accessor.name()))
              .forEach(part.live::add);
          put(byName, part, name);
        }
      }
    }
    return byName;
  }

  private static void put(Map<String, Group> byName, Group group, String name) {
    group.name = name;
    Group earlier = byName.putIfAbsent(name, group);
    if (earlier != null) {
      earlier.all.addAll(group.all);
      earlier.live.addAll(group.live);
    }
  }

  private void sort(Version version) {
    Marks marks = accessors.marks;
    List<String> stated = marks.strings("JsonPropertyOrder", "value");
    boolean alphabetic =
        version == Version.THREE
            || marks.get("JsonPropertyOrder").filter(order -> order.flag("alphabetic")).isPresent();
    Comparator<Group> order =
        Comparator.<Group>comparingInt(group -> statedPosition(group, stated))
            .thenComparingInt(this::index)
            .thenComparingInt(group -> creatorPosition(group, alphabetic && version == Version.TWO))
            .thenComparing(group -> alphabetic ? group.name : "");
    List<Group> sorted = properties.values().stream().sorted(order).toList();
    properties.clear();
    sorted.forEach(group -> properties.put(group.name, group));
  }

  private static int statedPosition(Group group, List<String> stated) {
    return last(Math.max(stated.indexOf(group.name), stated.indexOf(group.implicit)));
  }

  private int index(Group group) {
    return last(Integer.parseInt(group.marks(writing).string("JsonProperty", "index", "-1")));
  }

  /** Puts a creator's parameters first: in its order, or all level. */
  private int creatorPosition(Group group, boolean level) {
    return last(
        group.of(Accessor.Kind.PARAMETER).stream()
            .findFirst()
            .map(parameter -> level ? 0 : making.parameters.indexOf(parameter))
            .orElse(-1));
  }

  private static int last(int position) {
    return position < 0 ? Integer.MAX_VALUE : position;
  }
}
