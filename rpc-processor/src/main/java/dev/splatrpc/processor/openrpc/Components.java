package dev.splatrpc.processor.openrpc;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Outline;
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
  /** A declaration, in one direction. */
  record Use(String name, Direction direction) {}

  private final Titles titles;
  private final Set<String> twoFaced;
  private final Map<String, String> titlesByReference = new HashMap<>();
  private final Map<Use, List<Use>> users = new HashMap<>();
  private final Map<Use, Map<String, Object>> schemas = new LinkedHashMap<>();
  private final Deque<Use> unwritten = new ArrayDeque<>();
  private @Nullable Use current;

  /** Takes the names of the declarations whose received form needs a schema of its own. */
  Components(Outline outline, Titles titles, Set<String> twoFaced) {
    this.titles = titles;
    this.twoFaced = twoFaced;
    // The user's types choose their titles first.
    outline.declarations().keySet().forEach(name -> titleOf(new Use(name, Direction.SENT)));
  }

  Map<String, Object> reference(Use use) {
    if (!users.containsKey(use)) {
      users.put(use, new ArrayList<>());
      unwritten.add(use);
    }
    if (current != null) {
      requireNonNull(users.get(use)).add(current);
    }
    String target = OpenRpcWriter.SCHEMAS + nameOf(use);
    titlesByReference.put(target, titleOf(use));
    return Json.object("$ref", target);
  }

  /** Returns the title of a schema, or of the one that it refers to. */
  String titleOf(Map<String, Object> schema) {
    return String.valueOf(schema.getOrDefault("title", titlesByReference.get(schema.get("$ref"))));
  }

  String titleOf(Use use) {
    // Generators would drop the underscore that tells the second type of a name from the first.
    String name = use.name.replaceFirst("_$", "2");
    return titles.of(name + (isSecond(use) ? "Result" : ""), nameOf(use));
  }

  private boolean isSecond(Use use) {
    return use.direction == Direction.RECEIVED && twoFaced.contains(use.name);
  }

  /** OpenRPC allows fewer characters in a component's name than Java does in a type's. */
  private String nameOf(Use use) {
    return use.name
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
      SchemaWriter.putIf(!use.name.equals(titleOf(use)), schema, "x-type-name", use.name);
      schemas.put(use, schema);
      named.put(nameOf(use), schema);
    }
    return named;
  }

  /** Returns the names of what was written in both directions, and differs at some depth. */
  Set<String> findTwoFaced() {
    Deque<Use> differing = new ArrayDeque<>();
    schemas.forEach(
        (use, schema) -> {
          if (!schema.equals(schemas.getOrDefault(new Use(use.name, Direction.SENT), schema))) {
            differing.add(use);
          }
        });
    Set<String> found = new HashSet<>();
    while (!differing.isEmpty()) {
      Use use = differing.remove();
      if (use.direction == Direction.RECEIVED
          && schemas.containsKey(new Use(use.name, Direction.SENT))
          && found.add(use.name)) {
        differing.addAll(requireNonNull(users.get(use)));
      }
    }
    return found;
  }
}
