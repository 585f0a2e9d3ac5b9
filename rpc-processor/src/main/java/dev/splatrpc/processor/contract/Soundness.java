package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.write.Outputs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a document has all that we write. The comparison takes what is not there to allow
 * anything, so a piece that was lost in a merge would let a break through.
 */
final class Soundness {
  /** What we write only beside a {@code type}. A schema with none allows any value. */
  private static final List<String> TYPED =
      List.of("format", "enum", "items", "oneOf", "additionalProperties", "properties");

  private static final List<Object> KINDS = List.of("positional", "variadic", "keyword-only");

  private final Map<String, Object> schemas;

  private Soundness(Map<String, Object> schemas) {
    this.schemas = schemas;
  }

  /**
   * Returns if the document is whole.
   *
   * @throws IllegalArgumentException for the first piece that it lacks
   */
  static void check(Map<String, Object> document, Contract essence) {
    member(document.get("components"), "schemas", Map.class, "'components'");
    member(document, "methods", List.class, "it");
    Soundness soundness = new Soundness(essence.schemas());
    soundness.schemas.forEach((name, schema) -> soundness.checkNamed("the schema " + name, schema));
    essence.methods().forEach(soundness::checkMethod);
  }

  private void checkNamed(String where, Object schema) {
    require(schema instanceof Map<?, ?>, where + " is not an object");
    checkSchema(where, schema);
  }

  private void checkMethod(@Nullable Object method) {
    String where = "the method '" + member(method, "name", String.class, "a method") + "'";
    member(method, "x-service", String.class, where);
    List<?> params = Json.asList(member(method, "params", List.class, where));
    boolean reordered = params.stream().anyMatch(param -> Essence.position(param) >= 0);
    for (Object param : params) {
      String place = "a parameter of " + where;
      require(!reordered || Essence.position(param) >= 0, place + " has no proper 'x-position'");
      member(param, "name", String.class, place);
      member(param, "required", Boolean.class, place);
      Object kind = member(param, "x-kind", String.class, place);
      require(KINDS.contains(kind), place + " has the unknown x-kind '" + kind + "'");
      checkSchema(place, member(param, "schema", Map.class, place));
    }
    for (String part : List.of("result", "x-kwargs")) {
      if (Json.asMap(method).containsKey(part)) {
        String place = "the " + part + " of " + where;
        checkSchema(place, member(Json.asMap(method).get(part), "schema", Map.class, place));
      }
    }
    for (Object error : Json.asList(Json.asMap(method).get("errors"))) {
      String place = "an error of " + where;
      member(error, "code", Number.class, place);
      checkSchema(place, member(error, "data", Map.class, place));
    }
  }

  private void checkSchema(String where, @Nullable Object value) {
    Map<String, Object> schema = Json.asMap(value);
    if (schema.get("$ref") instanceof String target) {
      String name = target.replace(Outputs.SCHEMAS, "");
      require(schemas.containsKey(name), where + " refers to " + name + ", which is not there");
    }
    require(
        schema.containsKey("type") || TYPED.stream().noneMatch(schema::containsKey),
        where + " has lost a 'type'");
    List<Object> inner = new ArrayList<>(Json.asMap(schema.get("properties")).values());
    inner.addAll(Json.asMap(schema.get("x-subtypes")).values());
    Stream.of("items", "additionalProperties", "propertyNames")
        .map(schema::get)
        .filter(Objects::nonNull)
        .forEach(inner::add);
    Stream.of("anyOf", "allOf")
        .filter(schema::containsKey)
        .forEach(choices -> inner.add(first(schema, choices, where)));
    if (!schema.containsKey("x-subtypes")) {
      Json.asList(schema.get("oneOf")).forEach(option -> inner.add(first(option, "allOf", where)));
    }
    inner.forEach(each -> checkSchema(where, each));
  }

  private static Object first(@Nullable Object owner, String name, String where) {
    List<?> items = Json.asList(member(owner, name, List.class, where));
    require(!items.isEmpty(), where + " has an empty '" + name + "'");
    return items.get(0);
  }

  private static Object member(@Nullable Object owner, String name, Class<?> type, String where) {
    Object value = Json.asMap(owner).get(name);
    if (value == null || !type.isInstance(value)) {
      throw new IllegalArgumentException(where + " has no proper '" + name + "'");
    }
    return value;
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalArgumentException(fault);
    }
  }
}
