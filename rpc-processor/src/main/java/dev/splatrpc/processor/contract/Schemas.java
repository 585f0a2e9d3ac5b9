package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.write.Outputs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether all that one JSON Schema allows can be read under another. It knows only the
 * {@link Essence} of the schemas that we write.
 */
final class Schemas {
  /** Marks the keys of a map as integers of a size that is not known. */
  static final String ANY_WIDTH = "x-any-width";

  private static final List<String> INTEGERS = List.of("int8", "int16", "int32", "int64", "");
  private static final List<String> NUMBERS = List.of("float", "double", "");

  private final Map<String, Object> written;
  private final Map<String, Object> read;
  private final String unsent;
  private final boolean mayOmit;
  private final Set<List<Object>> assumed = new HashSet<>();

  /**
   * Takes the named schemas of the side that writes, and of the side that reads.
   *
   * @param unsent the flag of the members that do not travel in this direction
   * @param mayOmit whether the writer leaves out the members that its schemas do not require
   */
  Schemas(Map<String, Object> written, Map<String, Object> read, String unsent, boolean mayOmit) {
    this.unsent = unsent;
    this.mayOmit = mayOmit;
    this.written = written;
    this.read = read;
  }

  /**
   * Returns the first difference that would break the reader, such as {@code order.price changes
   * type}.
   */
  Optional<String> misfit(String path, @Nullable Object writer, @Nullable Object reader) {
    Map<String, Object> from = Json.asMap(writer);
    Map<String, Object> to = Json.asMap(reader);
    if (allowsNull(from) && !allowsNull(to) && !types(resolve(to, read)).isEmpty()) {
      return Optional.of(path + " may be null on only one side");
    }
    from = resolve(from, written);
    to = resolve(to, read);
    // A pair that is met again lies inside itself, so it fits if all else does.
    if (!assumed.add(List.of(from, to))) {
      return Optional.empty();
    }
    return isSameType(from, to)
        ? misfitWithin(path, from, to)
        : Optional.of(path + " changes type");
  }

  private static boolean isSameType(Map<String, Object> from, Map<String, Object> to) {
    if (types(to).isEmpty()) {
      return !to.containsKey("x-codec") || (types(from).isEmpty() && from.containsKey("x-codec"));
    }
    List<String> widths =
        types(to).contains("integer")
            ? INTEGERS
            : types(to).contains("number") ? NUMBERS : List.of();
    Object fromFormat = from.getOrDefault("format", "");
    Object toFormat = to.getOrDefault("format", "");
    return types(from).equals(types(to))
        && (fromFormat.equals(toFormat) || widths.indexOf(fromFormat) < widths.indexOf(toFormat))
        && Objects.equals(from.get("x-tagging"), to.get("x-tagging"))
        && Stream.of("x-stream", "oneOf", "properties")
            .allMatch(key -> from.containsKey(key) == to.containsKey(key))
        && (from.containsKey("enum") || !to.containsKey("enum"));
  }

  private Optional<String> misfitWithin(
      String path, Map<String, Object> from, Map<String, Object> to) {
    List<Optional<String>> found = new ArrayList<>();
    if (to.containsKey("enum") && !to.containsKey("x-fallback")) {
      Json.asList(from.get("enum")).stream()
          .filter(name -> !Json.asList(to.get("enum")).contains(name))
          .forEach(
              name ->
                  found.add(
                      Optional.of(path + " has the constant '" + name + "' on only one side")));
    }
    for (String key : List.of("items", "additionalProperties")) {
      // The unknown members of an object are skipped, unless both sides collect them.
      if (to.containsKey(key) && (from.containsKey(key) || !to.containsKey("properties"))) {
        found.add(misfit(path + "[]", from.get(key), to.get(key)));
      }
    }
    if (to.containsKey("propertyNames")) {
      found.add(
          keysMisfit(
              path, Json.asMap(from.get("propertyNames")), Json.asMap(to.get("propertyNames"))));
    }
    Map<String, Object> members = membersOf(from);
    Map<String, Object> wanted = membersOf(to);
    wanted.forEach(
        (name, schema) -> {
          boolean renamed =
              !members.containsKey(name) && !wanted.keySet().containsAll(members.keySet());
          if (members.containsKey(name)) {
            found.add(misfit(path + "." + name, members.get(name), schema));
            if (mayOmit && isRequired(name, to) && !isRequired(name, from)) {
              found.add(Optional.of(path + "." + name + " is now required"));
            }
          } else if (renamed || isRequired(name, to)) {
            String how = renamed ? " seems to be renamed" : " is required, and on only one side";
            found.add(Optional.of(path + "." + name + how));
          }
        });
    Map<String, Object> known = subtypes(to);
    subtypes(from)
        .forEach(
            (tag, body) ->
                found.add(
                    known.containsKey(tag)
                        ? misfit(path, body, known.get(tag))
                        : Optional.of(path + " has the subtype " + tag + " on only one side")
                            .filter(missing -> !known.isEmpty() && !to.containsKey("x-fallback"))));
    return found.stream().flatMap(Optional::stream).findFirst();
  }

  private Optional<String> keysMisfit(
      String path, Map<String, Object> from, Map<String, Object> to) {
    if (isInteger(from, written) != isInteger(to, read)) {
      return Optional.of(path + " changes its keys");
    }
    return from.containsKey(ANY_WIDTH) || to.containsKey(ANY_WIDTH)
        ? Optional.empty()
        : misfit(path + "[]", from, to);
  }

  private static boolean isInteger(Map<String, Object> schema, Map<String, Object> named) {
    return types(resolve(schema, named)).contains("integer");
  }

  private static boolean isRequired(String member, Map<String, Object> schema) {
    return Json.asList(schema.get("required")).contains(member);
  }

  /** Returns the members of an object that travel in this direction. */
  private Map<String, Object> membersOf(Map<String, Object> schema) {
    Map<String, Object> members = new LinkedHashMap<>(Json.asMap(schema.get("properties")));
    members.values().removeIf(member -> Json.asMap(member).containsKey(unsent));
    return members;
  }

  /** Returns the schema of each subtype, by its tag. */
  private static Map<String, Object> subtypes(Map<String, Object> schema) {
    Map<String, Object> subtypes = new LinkedHashMap<>(Json.asMap(schema.get("x-subtypes")));
    for (Object option : Json.asList(subtypes.isEmpty() ? schema.get("oneOf") : null)) {
      subtypes.put(
          Json.compact(Json.asMap(option).get("properties")),
          Json.asList(Json.asMap(option).get("allOf")).get(0));
    }
    return subtypes;
  }

  /** A type that travels as another refers to that in turn. */
  private static Map<String, Object> resolve(
      Map<String, Object> schema, Map<String, Object> named) {
    Map<String, Object> plain =
        schema.containsKey("anyOf") ? Json.asMap(Json.asList(schema.get("anyOf")).get(0)) : schema;
    for (int hops = 0; hops <= named.size() && plain.get("$ref") instanceof String target; hops++) {
      plain = Json.asMap(named.get(target.replace(Outputs.SCHEMAS, "")));
    }
    return plain;
  }

  private static boolean allowsNull(Map<String, Object> schema) {
    return schema.containsKey("anyOf") || Json.asList(schema.get("type")).contains("null");
  }

  private static List<?> types(Map<String, Object> schema) {
    return schema.get("type") instanceof String one
        ? List.of(one)
        : Json.asList(schema.get("type")).stream().filter(type -> !"null".equals(type)).toList();
  }
}
