package dev.splatrpc.processor.write;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.json.Json;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The named schemas that a document refers to. */
final class Components {
  /** A definition, in one direction. */
  record Use(String key, Direction direction) {}

  private final Layout layout;
  private final Titles titles;
  private final Set<String> twoFaced;
  private final Map<String, String> titlesByReference = new HashMap<>();
  private final Map<Use, List<Use>> users = new HashMap<>();
  private final Map<Use, Map<String, Object>> schemas = new LinkedHashMap<>();
  private final Deque<Use> unwritten = new ArrayDeque<>();
  private @Nullable Use current;

  /** Takes the keys of the definitions whose written form needs a schema of its own. */
  Components(Layout layout, Titles titles, Set<String> twoFaced) {
    this.layout = layout;
    this.titles = titles;
    this.twoFaced = twoFaced;
    // The user's types choose their titles first.
    layout.service.definitions().keySet().forEach(key -> titleOf(new Use(key, Direction.READ)));
  }

  Map<String, Object> reference(Use use) {
    if (!users.containsKey(use)) {
      users.put(use, new ArrayList<>());
      unwritten.add(use);
    }
    if (current != null) {
      requireNonNull(users.get(use)).add(current);
    }
    String target = Outputs.SCHEMAS + nameOf(use);
    titlesByReference.put(target, titleOf(use));
    return Json.object("$ref", target);
  }

  /** Returns the title of a schema, or of the one that it refers to. */
  String titleOf(Map<String, Object> schema) {
    return String.valueOf(schema.getOrDefault("title", titlesByReference.get(schema.get("$ref"))));
  }

  String titleOf(Use use) {
    // Generators would drop the underscore that tells the second type of a name from the first.
    String name = layout.nameOf(use.key).replaceFirst("_$", "2");
    return titles.of(name + (isSecond(use) ? "Result" : ""), nameOf(use));
  }

  private boolean isSecond(Use use) {
    return use.direction == Direction.WRITTEN && twoFaced.contains(use.key);
  }

  /** OpenRPC allows fewer characters in a component's name than Java does in a type's. */
  private String nameOf(Use use) {
    return layout
        .nameOf(use.key)
        .chars()
        .mapToObj(c -> c < 0x80 && c != '$' ? Character.toString(c) : "-" + Integer.toHexString(c))
        .collect(joining("", "", isSecond(use) ? "-Result" : ""));
  }

  /** Writes all that has been referred to, and all that this refers to in turn. */
  Map<String, Object> write(Function<Use, Map<String, Object>> writer) {
    Map<String, Object> named = new TreeMap<>();
    while (!unwritten.isEmpty()) {
      Use use = unwritten.remove();
      current = use;
      Map<String, Object> schema = Titles.with(titleOf(use), writer.apply(use));
      String name = layout.nameOf(use.key);
      SchemaWriter.putIf(!name.equals(titleOf(use)), schema, "x-type-name", name);
      schemas.put(use, schema);
      named.put(nameOf(use), schema);
    }
    return named;
  }

  /** Returns the keys of what was written in both directions, and differs at some depth. */
  Set<String> findTwoFaced() {
    Deque<Use> differing = new ArrayDeque<>();
    schemas.forEach(
        (use, schema) -> {
          if (!schema.equals(schemas.getOrDefault(new Use(use.key, Direction.READ), schema))) {
            differing.add(use);
          }
        });
    Set<String> found = new HashSet<>();
    while (!differing.isEmpty()) {
      Use use = differing.remove();
      if (use.direction == Direction.WRITTEN
          && schemas.containsKey(new Use(use.key, Direction.READ))
          && found.add(use.key)) {
        differing.addAll(requireNonNull(users.get(use)));
      }
    }
    return found;
  }
}
