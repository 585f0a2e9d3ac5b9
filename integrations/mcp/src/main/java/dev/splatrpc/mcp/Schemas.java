package dev.splatrpc.mcp;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes one self-contained schema of JSON Schema 2020-12 out of a document's, which are draft 7 and
 * describe both what is read and what is written.
 */
final class Schemas {
  /** Which way the values go. */
  enum Side {
    INPUT("readOnly"),
    /** A client that finds fault with a result throws it away, though the call has run. */
    OUTPUT("writeOnly");

    private final String markOfAbsent;

    Side(String markOfAbsent) {
      this.markOfAbsent = markOfAbsent;
    }
  }

  private static final String COMPONENTS = "#/components/schemas/";
  private static final Set<String> STANDARD_FORMATS =
      Set.of("date", "date-time", "duration", "time", "uri", "uri-reference", "uuid");

  private final JsonObject named;
  private final Side side;
  private final JsonObject definitions = new JsonObject();

  private Schemas(JsonObject named, Side side) {
    this.named = named;
    this.side = side;
  }

  static Map<String, Object> standalone(JsonObject schema, JsonObject named, Side side) {
    Schemas schemas = new Schemas(named, side);
    JsonObject root = schemas.convert(schema);
    if (!schemas.definitions.isEmpty()) {
      root.add("$defs", schemas.definitions);
    }
    return Json.plain(root);
  }

  /** Returns a copy of the schema that this one refers to, or of itself. */
  static JsonObject resolved(JsonObject schema, JsonObject named) {
    JsonObject plain = unwrapped(schema);
    return plain.has("$ref") ? resolved(named.getAsJsonObject(target(plain)), named) : plain;
  }

  /**
   * Returns a copy. Draft 7 needs an {@code allOf} to put notes beside a reference; 2020 does not.
   */
  private static JsonObject unwrapped(JsonObject schema) {
    JsonObject copy = schema.deepCopy();
    List<JsonObject> all = Json.objects(copy, "allOf");
    if (all.size() == 2
        && copy.has("properties")
        && copy.get("properties").equals(all.get(1).get("properties"))) {
      // A subtype's tag is stated twice, for the sake of code generators.
      copy.getAsJsonArray("allOf").remove(1);
      copy.addProperty("type", "object");
    } else if (all.size() == 1 && all.get(0).has("$ref") && !copy.has("properties")) {
      copy.remove("allOf");
      copy.add("$ref", all.get(0).get("$ref"));
    }
    return copy;
  }

  /** Returns the schema of an object with no members yet. */
  static JsonObject object() {
    JsonObject schema = new JsonObject();
    schema.addProperty("type", "object");
    schema.add("properties", new JsonObject());
    schema.add("required", new JsonArray());
    return schema;
  }

  /** Returns the schema of a parameter, keyword map or result, with its Javadoc. */
  static JsonObject of(JsonObject descriptor) {
    JsonObject schema = descriptor.getAsJsonObject("schema").deepCopy();
    describe(schema, Json.text(descriptor, "description"));
    return schema;
  }

  /** Adds a line to a schema's description. */
  static void describe(JsonObject schema, String line) {
    String text = (Json.text(schema, "description") + "\n" + line).strip();
    if (!text.isEmpty()) {
      schema.addProperty("description", text);
    }
  }

  private static String target(JsonObject reference) {
    return Json.text(reference, "$ref").substring(COMPONENTS.length());
  }

  /** Goes by keyword, because a member or a default may be named like one. */
  private JsonObject convert(JsonObject original) {
    JsonObject schema = unwrapped(original);
    JsonObject out = new JsonObject();
    for (Map.Entry<String, JsonElement> entry : schema.entrySet()) {
      String keyword = entry.getKey();
      JsonElement value = entry.getValue();
      switch (keyword) {
        case "$ref" -> out.addProperty(keyword, define(target(schema)));
        case "items" -> out.add(value.isJsonArray() ? "prefixItems" : keyword, convertAll(value));
        case "additionalProperties", "propertyNames", "allOf", "anyOf", "not" ->
            out.add(keyword, convertAll(value));
        case "oneOf" -> out.add(side == Side.OUTPUT ? "anyOf" : keyword, convertAll(value));
        case "properties", "required", "format", "readOnly", "writeOnly", "additionalItems" -> {}
        // Titles are for code generators, and would only cost a model tokens.
        case "title" -> {}
        case "pattern", "examples", "default" -> {
          // An example tells a model more than the long pattern of a date does.
          if (side == Side.INPUT && !(keyword.equals("pattern") && schema.has("examples"))) {
            out.add(keyword, value);
          }
        }
        default -> {
          if (!keyword.startsWith("x-")) {
            out.add(keyword, value);
          }
        }
      }
    }
    addTypeOfChoices(schema, out);
    addMembers(schema, out);
    addFormat(schema, out);
    addNamesOfNumbers(schema, out);

    return out;
  }

  /** Returns the schemas that a schema chooses between, if any. */
  static List<JsonObject> choices(JsonObject schema) {
    return Json.objects(schema, schema.has("anyOf") ? "anyOf" : "oneOf");
  }

  /** Some clients go by the type alone, and without one send an object as a string. */
  private void addTypeOfChoices(JsonObject schema, JsonObject out) {
    if (!schema.has("type") && !choices(schema).isEmpty()) {
      List<JsonElement> types = typesOf(schema).distinct().toList();
      if (!types.contains(JsonNull.INSTANCE)) {
        JsonArray several = new JsonArray();
        types.forEach(several::add);
        out.add("type", types.size() == 1 ? types.get(0) : several);
      }
    }
  }

  /** Returns the names of the types that a schema allows. JSON's null stands for any type. */
  private Stream<JsonElement> typesOf(JsonObject schema) {
    JsonObject own = resolved(schema, named);
    if (own.has("type")) {
      return Stream.of(own.get("type"));
    }
    List<JsonObject> parts =
        own.has("allOf") ? Json.objects(own, "allOf").subList(0, 1) : choices(own);
    return parts.isEmpty() ? Stream.of(JsonNull.INSTANCE) : parts.stream().flatMap(this::typesOf);
  }

  private JsonElement convertAll(JsonElement schemas) {
    if (schemas instanceof JsonArray array) {
      JsonArray out = new JsonArray();
      array.forEach(each -> out.add(convertAll(each)));
      return out;
    }
    return schemas instanceof JsonObject schema ? convert(schema) : schemas;
  }

  private String define(String name) {
    if (!definitions.has(name)) {
      // The name is taken first, for a type that refers to itself.
      definitions.add(name, new JsonObject());
      definitions.add(name, convert(named.getAsJsonObject(name)));
    }
    return "#/$defs/" + name;
  }

  private void addMembers(JsonObject schema, JsonObject out) {
    JsonArray required = new JsonArray();
    Json.items(schema, "required").forEach(required::add);
    if (schema.get("properties") instanceof JsonObject properties) {
      JsonObject members = new JsonObject();
      for (String name : properties.keySet()) {
        JsonObject member = properties.getAsJsonObject(name);
        if (Json.isTrue(member, side.markOfAbsent)) {
          required.remove(new JsonPrimitive(name));
        } else {
          members.add(name, convert(member));
        }
      }
      out.add("properties", members);
    }
    if (!required.isEmpty()) {
      out.add("required", required);
    }
  }

  /** Java writes what validators' formats lack, such as a year past 9999; so results claim none. */
  private void addFormat(JsonObject schema, JsonObject out) {
    String format = Json.text(schema, schema.has("x-format") ? "x-format" : "format");

    if (side == Side.INPUT && STANDARD_FORMATS.contains(Json.text(schema, "format"))) {
      out.add("format", schema.get("format"));
    } else if (!format.isEmpty() && new JsonPrimitive("string").equals(schema.get("type"))) {
      describe(out, "Format: " + (schema.has("contentEncoding") ? "base64" : format) + ".");
    }
  }

  private static void addNamesOfNumbers(JsonObject schema, JsonObject out) {
    List<JsonElement> names = Json.items(schema, "x-enum-varnames");
    List<JsonElement> numbers = Json.items(schema, "enum");
    if (!names.isEmpty()) {
      describe(
          out,
          IntStream.range(0, names.size())
              .mapToObj(i -> numbers.get(i) + " is " + names.get(i).getAsString())
              .collect(joining(", ", "", ".")));
    }
  }
}
