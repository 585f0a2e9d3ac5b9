package dev.splatrpc.mcp;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a member of a tool's arguments that its type does not have. A server skips such a member,
 * so that types can grow. From a model it is a misspelling, and the call would run with a default.
 *
 * @param named the document's named schemas
 */
record UnknownMembers(JsonObject named) {
  /** Returns the path of the first such member, with the names that it could have had. */
  Optional<String> firstIn(@Nullable Object value, List<JsonObject> schemas, String path) {
    List<JsonObject> parts = schemas.stream().flatMap(schema -> partsOf(schema, value)).toList();
    if (value instanceof Map<?, ?> members) {
      return firstOf(
          members.entrySet().stream()
              .map(
                  member ->
                      inMember(String.valueOf(member.getKey()), member.getValue(), parts, path)));
    } else if (value instanceof List<?> items) {
      return firstOf(
          IntStream.range(0, items.size())
              .mapToObj(i -> firstIn(items.get(i), itemSchemas(parts, i), path + "[" + i + "]")));
    }
    return Optional.empty();
  }

  private static Optional<String> firstOf(Stream<Optional<String>> findings) {
    return findings.flatMap(Optional::stream).findFirst();
  }

  private Optional<String> inMember(
      String name, @Nullable Object value, List<JsonObject> parts, String parent) {
    String path = parent.isEmpty() ? name : parent + "." + name;
    List<JsonObject> properties = objectsAt(parts, "properties");
    List<JsonObject> declared = objectsAt(properties, name);
    if (!declared.isEmpty()) {
      return firstIn(value, declared, path);
    } else if (properties.isEmpty()
        || parts.stream().anyMatch(part -> part.has("additionalProperties"))) {
      return firstIn(value, objectsAt(parts, "additionalProperties"), path);
    }
    List<String> names =
        properties.stream().flatMap(each -> each.keySet().stream()).distinct().toList();
    return Optional.of("'%.200s'; the members are %s".formatted(path, names));
  }

  /** Returns the schemas that together describe a value, with references and choices followed. */
  private Stream<JsonObject> partsOf(JsonObject schema, @Nullable Object value) {
    if (!(value instanceof Map || value instanceof List)) {
      return Stream.empty();
    }
    JsonObject own = Schemas.resolved(schema, named);
    List<List<JsonObject>> choices =
        Schemas.choices(own).stream().map(choice -> partsOf(choice, value).toList()).toList();
    List<List<JsonObject>> fitting =
        choices.stream().filter(choice -> !hasOtherTag(choice, value)).toList();
    // With no known tag, the server refuses the value or gives it to a fallback.
    if (fitting.size() < choices.size()) {
      fitting = fitting.stream().filter(choice -> tagsOf(choice).findAny().isPresent()).toList();
      if (fitting.isEmpty()) {
        return Stream.empty();
      }
    }
    return Stream.of(
            Stream.of(own),
            Json.objects(own, "allOf").stream().flatMap(part -> partsOf(part, value)),
            fitting.stream().flatMap(List::stream))
        .flatMap(parts -> parts);
  }

  private static boolean hasOtherTag(List<JsonObject> parts, Object value) {
    return value instanceof Map<?, ?> members
        && tagsOf(parts)
            .anyMatch(tag -> !tag.getValue().equals(String.valueOf(members.get(tag.getKey()))));
  }

  /** Returns the members that have one possible value. */
  private static Stream<Map.Entry<String, String>> tagsOf(List<JsonObject> parts) {
    return objectsAt(parts, "properties").stream()
        .flatMap(properties -> properties.entrySet().stream())
        .filter(member -> member.getValue().getAsJsonObject().get("const") instanceof JsonPrimitive)
        .map(
            member ->
                Map.entry(
                    member.getKey(),
                    member.getValue().getAsJsonObject().get("const").getAsString()));
  }

  private static List<JsonObject> itemSchemas(List<JsonObject> parts, int index) {
    Stream<JsonObject> ofTuples =
        parts.stream().flatMap(part -> Json.objects(part, "items").stream().skip(index).limit(1));
    return Stream.concat(objectsAt(parts, "items").stream(), ofTuples).toList();
  }

  private static List<JsonObject> objectsAt(List<JsonObject> objects, String name) {
    return objects.stream()
        .map(object -> object.get(name))
        .filter(JsonObject.class::isInstance)
        .map(JsonObject.class::cast)
        .toList();
  }
}
