package dev.splatrpc.cli;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;

/**
 * A JSON Schema, which tells how to read a word and what to call a type.
 *
 * @param named the schemas that it may refer to, by name
 */
record Schema(JsonObject json, JsonObject named) {
  /** Bounds the references that are followed, since a schema may refer to itself. */
  private static final int MAX_STEPS = 8;

  private Schema of(JsonObject other) {
    return new Schema(other, named);
  }

  /** Returns the name of the schema that this one refers to, or "". */
  private String target() {
    return Json.text(json, "$ref").replaceFirst("(?s).*/", "");
  }

  private List<Schema> choices() {
    return Stream.of("allOf", "anyOf", "oneOf")
        .flatMap(key -> Json.objects(json, key).stream())
        .map(this::of)
        .toList();
  }

  /** Looks through references, and takes the first of several choices that is not null. */
  private Schema resolved() {
    Schema at = this;
    for (int step = 0; step < MAX_STEPS && at.type().isEmpty(); step++) {
      at =
          at.choices().stream()
              .filter(choice -> !choice.type().equals("null"))
              .findFirst()
              .orElse(of(Json.object(named, at.target())));
    }
    return at;
  }

  private String type() {
    if (json.get("type") instanceof JsonArray types) {
      return types.asList().stream()
          .filter(JsonElement::isJsonPrimitive)
          .map(JsonElement::getAsString)
          .filter(type -> !type.equals("null"))
          .findFirst()
          .orElse("null");
    }
    boolean hasTexts =
        json.get("enum") instanceof JsonArray constants
            && constants.asList().stream()
                .anyMatch(each -> each instanceof JsonPrimitive one && one.isString());
    return hasTexts ? "string" : Json.text(json, "type");
  }

  boolean isBytes() {
    return resolved().json.has("contentEncoding");
  }

  boolean isStream() {
    return resolved().json.has("x-stream");
  }

  /** Returns the type of the items of a list or a stream. */
  Schema item() {
    JsonObject list =
        isStream()
            ? Json.object(Json.object(resolved().json, "properties"), "values")
            : resolved().json;
    return of(Json.object(list, "items"));
  }

  /**
   * Reads a word of the command line. One that does not fit stays text, so that the server names
   * the fault.
   */
  JsonElement read(String word) {
    String type = resolved().type();
    if (type.equals("string")) {
      return new JsonPrimitive(word);
    }
    boolean numeric = (type.equals("integer") || type.equals("number")) && !word.equals("null");
    try {
      return numeric ? new JsonPrimitive(new BigDecimal(word)) : Json.parse(word);
    } catch (JsonParseException | NumberFormatException unfit) {
      return new JsonPrimitive(word);
    }
  }

  String name() {
    if (!target().isEmpty()) {
      return target();
    } else if (!choices().isEmpty()) {
      return choices().stream().map(Schema::name).collect(joining(" | "));
    } else if (json.has("x-stream") || type().equals("array")) {
      return (isStream() ? "stream[" : "list[") + item().name() + "]";
    } else if (json.get("enum") instanceof JsonArray constants) {
      return constants.asList().stream().map(Json::print).collect(joining(" | "));
    } else if (json.get("additionalProperties") instanceof JsonObject values) {
      return "map[" + of(values).name() + "]";
    }
    String format = Json.text(json, "format") + Json.text(json, "x-format");
    return type().equals("string") && !format.isEmpty()
        ? format
        : type().isEmpty() ? "any" : type();
  }

  /** Returns a parameter or a member of this type, such as {@code limit: integer = 20}. */
  String declare(String name, boolean required) {
    String fallback = json.has("default") ? Json.print(json.get("default")) : "...";
    return name + ": " + name() + (required ? "" : " = " + fallback);
  }

  /** Returns what a named schema stands for: its members, its constants or its subtypes. */
  String definition() {
    List<JsonObject> subtypes = Json.objects(json, "oneOf");
    if (!subtypes.isEmpty()) {
      return subtypes.stream().map(subtype -> of(subtype).definition()).collect(joining(" | "));
    } else if (!json.has("properties")) {
      return name();
    }
    JsonObject members = Json.object(json, "properties");
    Stream<String> own =
        members.keySet().stream()
            .map(
                name -> {
                  JsonObject member = Json.object(members, name);
                  boolean required =
                      json.get("required") instanceof JsonArray names
                          && names.contains(new JsonPrimitive(name));
                  return member.has("const")
                      ? name + ": " + Json.print(member.get("const"))
                      : of(member).declare(name, required);
                });
    return Stream.concat(own, choices().stream().map(parent -> "**" + parent.name()))
        .collect(joining(", ", "{", "}"));
  }
}
