package dev.splatrpc.processor.contract;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.openrpc.OpenRpcWriter;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the JSON Schemas of a contract, in either format, back into shapes and declarations. It
 * keeps only what the check compares. A piece that was lost in a merge could let a break through,
 * so each method throws {@link IllegalArgumentException} for the first one that it misses.
 *
 * @param named the schemas that others may refer to
 * @param where the place that is being read, for messages
 */
record SchemaReader(Map<String, Object> named, String where) {
  /** What we write only beside a {@code type}. A schema with none allows any value. */
  private static final List<String> TYPED =
      List.of("format", "x-format", "enum", "items", "additionalProperties", "properties");

  Declaration declaration(String name) {
    Map<String, Object> schema = object(named, name);
    if (schema.get("x-codec") instanceof String codec) {
      return new Declaration.Custom(name, codec);
    } else if (schema.containsKey("oneOf") || schema.containsKey("x-tagging")) {
      return union(name, schema);
    }
    Shape shape = shape(schema);
    if (schema.containsKey("enum") || Map.of().equals(schema.get("not"))) {
      return new Declaration.Enumeration(
          name,
          "",
          Json.asList(schema.get("enum")).stream().map(value -> constant(value, schema)).toList());
    }
    return schema.containsKey("properties")
        ? composite(name, schema)
        : new Declaration.Delegate(name, "", shape);
  }

  private static Declaration.Constant constant(Object value, Map<String, Object> schema) {
    return new Declaration.Constant(
        "",
        "",
        value instanceof Number number ? (Object) number.longValue() : value,
        List.of(),
        value.equals(schema.get("x-fallback")));
  }

  private Declaration composite(String name, Map<String, Object> schema) {
    List<Member> members = new ArrayList<>();
    Map<String, Object> properties = object(schema, "properties");
    for (String member : properties.keySet()) {
      Map<String, Object> property = object(properties, member);
      Shape shape = shape(property);
      boolean required = Json.asList(schema.get("required")).contains(member);
      Member.Sent sent = new Member.Sent(member, aliases(property), shape, required, null, false);
      Member.Received received = new Member.Received(shape, required ? null : Member.UNSET);
      boolean readOnly = property.containsKey("readOnly");
      boolean writeOnly = property.containsKey("writeOnly");
      members.add(
          new Member(member, "", readOnly ? null : sent, writeOnly ? null : received, false));
    }
    if (schema.containsKey("additionalProperties")) {
      members.add(new Member("others", "", null, new Member.Received(shape(schema), null), true));
    }
    return new Declaration.Composite(name, "", members, false);
  }

  private Declaration union(String name, Map<String, Object> schema) {
    Map<String, Object> bodies = new LinkedHashMap<>(Json.asMap(schema.get("x-subtypes")));
    String tagMember = "";
    for (Object option : schema.containsKey("x-tagging") ? List.of() : list(schema, "oneOf")) {
      for (Map.Entry<String, Object> member : object(option, "properties").entrySet()) {
        Map<String, Object> tag = Json.asMap(member.getValue());
        tagMember = member.getKey();
        bodies.put(
            get(tag, tag.containsKey("x-tag") ? "x-tag" : "const", String.class),
            first(option, "allOf"));
      }
    }
    List<Declaration.Case> cases = new ArrayList<>();
    for (String tag : bodies.keySet()) {
      boolean fallback = tag.equals(schema.get("x-fallback"));
      cases.add(
          new Declaration.Case(target(bodies.get(tag)), tag, List.of(), fallback, false, false));
    }
    Declaration.Tagging tagging =
        oneOf(
            Declaration.Tagging.values(),
            Declaration.Tagging::word,
            "x-tagging",
            schema.getOrDefault("x-tagging", "member"));
    return new Declaration.Union(name, "", tagging, tagMember, cases, List.of());
  }

  /** For a stream, this is the shape of its items. */
  Shape shape(Map<String, Object> schema) {
    if (schema.containsKey("$ref")) {
      return new Shape.Ref(target(schema));
    } else if (schema.containsKey("allOf")) {
      return shape(first(schema, "allOf"));
    } else if (schema.containsKey("x-stream")) {
      return shape(object(object(object(schema, "properties"), "values"), "items"));
    } else if (schema.containsKey("anyOf")) {
      // The other choice is null, or the words for a number that is not finite.
      Shape first =
          "primitive".equals(schema.get("x-format"))
              ? Shape.Plain.ANY
              : shape(first(schema, "anyOf"));
      return list(schema, "anyOf").stream()
              .anyMatch(choice -> Json.asMap(choice).containsKey("enum"))
          ? first
          : first.orNull();
    } else if (schema.get("type") instanceof List<?> types && !types.isEmpty()) {
      // Format 1 writes a nullable type as [type, "null"].
      return typed(String.valueOf(types.get(0)), schema).orNull();
    } else if (schema.get("type") instanceof String type) {
      return typed(type, schema);
    }
    require(TYPED.stream().noneMatch(schema::containsKey), "has lost a 'type'");
    return Shape.Plain.ANY;
  }

  private Shape typed(String type, Map<String, Object> schema) {
    if (type.equals("array")) {
      return new Shape.ListOf(shape(Json.asMap(schema.get("items"))));
    } else if (type.equals("object")) {
      return new Shape.MapOf(keyOf(schema), shape(Json.asMap(schema.get("additionalProperties"))));
    }
    String format =
        String.valueOf(schema.getOrDefault("x-format", schema.getOrDefault("format", "")));
    return new Shape.Plain(
        oneOf(
            Scalar.values(),
            scalar -> (scalar.jsonType() + " " + scalar.format()).strip(),
            "type",
            (type + " " + format).strip()));
  }

  private Shape keyOf(Map<String, Object> map) {
    Map<String, Object> names = Json.asMap(map.get("propertyNames"));
    if (map.containsKey("x-key")) {
      return shape(object(map, "x-key"));
    }
    // Format 1 gives integer keys a pattern, and does not say how wide they are.
    return names.isEmpty()
        ? Shape.Plain.STRING
        : names.containsKey("pattern") ? new Shape.Plain(Scalar.BIG_INTEGER) : shape(names);
  }

  private String target(@Nullable Object reference) {
    String name = get(reference, "$ref", String.class).replace(OpenRpcWriter.SCHEMAS, "");
    require(named.containsKey(name), "refers to " + name + ", which is not there");
    return name;
  }

  /** Returns the first constant that a word stands for. */
  <T> T oneOf(T[] constants, Function<T, String> wordFor, String member, Object word) {
    return Stream.of(constants)
        .filter(constant -> wordFor.apply(constant).equals(word))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    where + " has the unknown " + member + " '" + word + "'"));
  }

  static List<String> aliases(Object owner) {
    return Json.asList(Json.asMap(owner).get(OpenRpcWriter.ALIASES)).stream()
        .map(String::valueOf)
        .toList();
  }

  private Map<String, Object> first(@Nullable Object owner, String member) {
    require(!list(owner, member).isEmpty(), "has an empty '" + member + "'");
    return Json.asMap(list(owner, member).get(0));
  }

  Map<String, Object> object(@Nullable Object owner, String member) {
    return Json.asMap(get(owner, member, Map.class));
  }

  List<?> list(@Nullable Object owner, String member) {
    return get(owner, member, List.class);
  }

  <T> T get(@Nullable Object owner, String member, Class<T> type) {
    Object value = Json.asMap(owner).get(member);
    require(type.isInstance(value), "has no proper '" + member + "'");
    return type.cast(requireNonNull(value));
  }

  private void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalArgumentException(where + " " + fault);
    }
  }
}
