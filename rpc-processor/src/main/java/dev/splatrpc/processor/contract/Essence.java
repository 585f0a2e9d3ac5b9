package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.json.Json;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reduces a method or a schema of either format to what the check compares, which is close to
 * format 1. All that format 2 adds for other tools is left out. What is damaged stays damaged, for
 * {@link Soundness} to find.
 */
final class Essence {
  private static final String WHOLE = "x-whole-params";
  private static final List<String> PLAIN =
      List.of(
          "$ref",
          "type",
          "format",
          "enum",
          "required",
          "readOnly",
          "writeOnly",
          "x-codec",
          "x-fallback",
          "x-stream",
          "x-tagging");

  private Essence() {}

  /** Returns a method with its parameters as they were declared. */
  static Map<String, Object> ofMethod(Map<String, Object> method) {
    Map<String, Object> plain = copy(method);
    if (method.get(WHOLE) instanceof Map<?, ?> argument) {
      plain.put("params", List.of(argument));
    }
    if (plain.get("params") instanceof List<?> params) {
      plain.put(
          "params",
          params.stream()
              .sorted(Comparator.comparing(Essence::position))
              .map(param -> within(param, "schema"))
              .toList());
    }
    plain.computeIfPresent("result", (name, result) -> within(result, "schema"));
    plain.computeIfPresent("x-kwargs", (name, kwargs) -> within(kwargs, "schema"));
    plain.computeIfPresent("errors", (name, all) -> eachItem(all, error -> within(error, "data")));
    return plain;
  }

  /** Returns -1 for a parameter of a method whose list is in the declared order. */
  static int position(@Nullable Object param) {
    return Json.asMap(param).get("x-position") instanceof Number index ? index.intValue() : -1;
  }

  private static Object within(@Nullable Object owner, String member) {
    Map<String, Object> plain = copy(owner);
    plain.computeIfPresent(member, (name, schema) -> ofSchema(schema));
    return plain;
  }

  static Object ofSchema(Object value) {
    if (!(value instanceof Map<?, ?>)) {
      return value;
    }
    Map<String, Object> schema = Json.asMap(value);
    Map<String, Object> plain = core(schema);
    PLAIN.stream().filter(schema::containsKey).forEach(key -> plain.put(key, schema.get(key)));
    if (schema.get("x-format") instanceof String format && !format.equals("primitive")) {
      plain.put("format", format);
    }
    if (schema.get("not") instanceof Map<?, ?> excluded && excluded.isEmpty()) {
      plain.put("enum", List.of());
    }
    for (String key : List.of("items", "additionalProperties", "propertyNames", "x-key")) {
      if (schema.get(key) instanceof Map<?, ?> inner) {
        plain.put(key, ofSchema(inner));
      }
    }
    if (plain.containsKey("x-key")) {
      plain.put("propertyNames", plain.remove("x-key"));
    } else if (Json.asMap(schema.get("propertyNames")).containsKey("pattern")) {
      // Format 1 does not say which integers these are.
      plain.put("propertyNames", Json.object("type", "integer", Schemas.ANY_WIDTH, true));
    }
    for (String key : List.of("properties", "x-subtypes")) {
      if (schema.get(key) instanceof Map<?, ?> members) {
        Map<String, Object> reduced = copy(members);
        reduced.replaceAll((name, member) -> ofSchema(member));
        plain.put(key, reduced);
      }
    }
    return plain;
  }

  /** Returns what a schema's {@code allOf}, {@code anyOf} or {@code oneOf} comes down to. */
  private static Map<String, Object> core(Map<String, Object> schema) {
    List<?> choices = Json.asList(schema.get("anyOf"));
    Object tagging = schema.get("x-tagging");
    if (schema.containsKey("oneOf") || tagging != null) {
      Map<String, Object> union = Json.object("type", "array".equals(tagging) ? "array" : "object");
      if (schema.get("oneOf") instanceof List<?> options) {
        union.put("oneOf", tagging == null ? eachItem(options, Essence::ofOption) : List.of());
      }
      return union;
    } else if (schema.get("allOf") instanceof List<?> all) {
      return all.isEmpty() ? Json.object("allOf", all) : copy(ofSchema(all.get(0)));
    } else if (!schema.containsKey("anyOf") || "primitive".equals(schema.get("x-format"))) {
      return Json.object();
    } else if (choices.isEmpty()) {
      return Json.object("anyOf", choices);
    }
    Map<String, Object> first = copy(ofSchema(choices.get(0)));
    if (choices.stream().anyMatch(choice -> Json.asMap(choice).containsKey("enum"))
        && choices.stream().noneMatch(choice -> "null".equals(Json.asMap(choice).get("type")))) {
      // A number, or one of the words for what is not finite.
      return first;
    } else if (first.get("type") instanceof String type) {
      first.put("type", List.of(type, "null"));
    }
    return first.containsKey("$ref") ? Json.object("anyOf", List.of(first)) : first;
  }

  private static Object ofOption(Object value) {
    Map<String, Object> option = Json.asMap(value);
    Map<String, Object> tags = copy(option.get("properties"));
    tags.replaceAll(
        (member, tag) ->
            Json.object(
                "const",
                Json.asMap(tag).getOrDefault("const", Json.asMap(tag).getOrDefault("x-tag", ""))));
    Map<String, Object> plain = Json.object("properties", tags);
    if (option.get("allOf") instanceof List<?> all) {
      plain.put("allOf", all.stream().limit(1).map(Essence::ofSchema).toList());
    }
    return plain;
  }

  private static Object eachItem(Object list, UnaryOperator<Object> change) {
    return list instanceof List<?> items ? items.stream().map(change).toList() : list;
  }

  private static Map<String, Object> copy(@Nullable Object map) {
    Map<String, Object> copy = Json.object();
    copy.putAll(Json.asMap(map));
    return copy;
  }
}
