package dev.splatrpc.cli;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.reflect.TypeToken;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and prints JSON, and looks into a document whose shape a server chose. */
final class Json {
  private static final Gson GSON =
      new GsonBuilder()
          .setStrictness(Strictness.STRICT)
          .serializeNulls()
          .disableHtmlEscaping()
          .create();

  private Json() {}

  /** Parses a text, and throws {@link JsonParseException} unless it is one value. */
  static JsonElement parse(String text) {
    JsonElement value = GSON.fromJson(text, JsonElement.class);
    if (value == null) {
      throw new JsonParseException("it is empty");
    }
    if (value.isJsonObject()) {
      // A tree keeps the last of two members with one name, but a map refuses them.
      GSON.fromJson(text, new TypeToken<Map<String, JsonElement>>() {})
          .forEach(value.getAsJsonObject()::add);
    }
    return value;
  }

  /** Parses a user's text. If it is faulty, the error names its source, such as a file. */
  static JsonElement parse(String text, String source) {
    try {
      return parse(text);
    } catch (JsonParseException e) {
      Matcher place =
          Pattern.compile(" at line \\d+ column \\d+").matcher(String.valueOf(e.getMessage()));
      String fault =
          place.find() ? " is not JSON," + place.group() : " is not usable JSON: " + e.getMessage();
      throw new IllegalArgumentException(source + fault, e);
    }
  }

  static JsonElement of(Object value) {
    return GSON.toJsonTree(value);
  }

  static String print(JsonElement value) {
    return GSON.toJson(value);
  }

  /** Returns a member that is an object, or else an empty one. */
  static JsonObject object(JsonObject owner, String name) {
    return owner.get(name) instanceof JsonObject object ? object : new JsonObject();
  }

  /** Returns the objects in a member that is an array, or else none. */
  static List<JsonObject> objects(JsonObject owner, String name) {
    return owner.get(name) instanceof JsonArray array
        ? array.asList().stream()
            .filter(JsonElement::isJsonObject)
            .map(JsonElement::getAsJsonObject)
            .toList()
        : List.of();
  }

  /** Returns a member that is a string, a number or a boolean as text, or else "". */
  static String text(JsonObject owner, String name) {
    return owner.get(name) instanceof JsonPrimitive value ? value.getAsString() : "";
  }
}
