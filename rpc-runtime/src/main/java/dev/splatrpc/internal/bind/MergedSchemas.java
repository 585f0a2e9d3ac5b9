package dev.splatrpc.internal.bind;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The schemas of several OpenRPC documents, which may use one name for different types. */
final class MergedSchemas {
  private static final String PATH = "#/components/schemas/";
  private static final Set<String> DATA = Set.of("default", "examples", "enum", "const");

  final JsonObject named = new JsonObject();
  private final Map<String, String> renamed = new HashMap<>();
  private final Map<String, String> retitled = new HashMap<>();
  private final Set<String> titles = new HashSet<>();

  /** Generators make a type of each title and method name, from its letters and digits. */
  boolean claim(String title) {
    return titles.add(title.replaceAll("[^A-Za-z0-9]", "").toLowerCase(Locale.ROOT));
  }

  /** Copies what a node refers to from the schemas of its document, and changes the node to fit. */
  void adopt(JsonElement node, JsonObject origin, int document) {
    if (node instanceof JsonArray array) {
      array.forEach(item -> adopt(item, origin, document));
    } else if (node instanceof JsonObject object) {
      retitle(object, document);

      for (String key : object.keySet()) {
        if (key.matches("properties|x-subtypes") && object.get(key) instanceof JsonObject members) {
          members.keySet().forEach(name -> adopt(members.get(name), origin, document));
        } else if (!DATA.contains(key)) {
          adopt(object.get(key), origin, document);
        }
      }
      String name = referenced(object, origin);
      if (name != null) {
        object.addProperty("$ref", PATH + copy(name, origin, document));
      }
    }
  }

  private String copy(String name, JsonObject origin, int document) {
    String free = renamed.get(document + "/" + name);
    if (free == null) {
      free = name;
      for (int n = 2; named.has(free); n++) {
        free = name + "_" + n;
      }
      renamed.put(document + "/" + name, free);
      JsonObject schema = origin.getAsJsonObject(name).deepCopy();
      if (!schema.has("title")) {
        schema.addProperty("title", name);
      }
      named.add(free, schema);
      adopt(schema, origin, document);
    }
    return free;
  }

  private void retitle(JsonObject schema, int document) {
    if (schema.get("title") instanceof JsonPrimitive wanted) {
      String text = schema.toString();
      String meaning = text.contains(PATH) ? document + text : text;
      String title = retitled.get(meaning);
      if (title == null) {
        title = wanted.getAsString();
        for (int n = 2; !claim(title); n++) {
          title = wanted.getAsString() + n;
        }
        retitled.put(meaning, title);
      }
      if (!title.equals(wanted.getAsString()) && !schema.has("x-type-name")) {
        schema.add("x-type-name", wanted);
      }
      schema.addProperty("title", title);
    }
  }

  private static @Nullable String referenced(JsonObject node, JsonObject schemas) {
    String target = node.get("$ref") instanceof JsonPrimitive text ? text.getAsString() : "";
    return target.startsWith(PATH) && schemas.has(target.substring(PATH.length()))
        ? target.substring(PATH.length())
        : null;
  }

  /** Follows references and first choices to a schema that has a type, or else to an empty one. */
  static JsonObject typed(JsonElement node, JsonObject schemas) {
    JsonObject schema = node.getAsJsonObject();
    // Types that travel as each other may refer in a circle.
    for (int hops = 0; hops < 100 && !schema.has("type"); hops++) {
      String name = referenced(schema, schemas);
      JsonElement next = name == null ? new JsonObject() : schemas.get(name);
      for (String key : List.of("anyOf", "allOf", "oneOf")) {
        if (schema.get(key) instanceof JsonArray choices && !schema.has("x-format")) {
          next = choices.get(0);
        }
      }
      schema = next.getAsJsonObject();
    }
    return schema;
  }

  static String typeOf(JsonObject schema) {
    JsonElement type = schema.get("type");
    return type == null ? "" : type.getAsString();
  }
}
