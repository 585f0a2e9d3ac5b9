package dev.splatrpc.internal.bind;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Meter;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The OpenRPC documents of an endpoint's services, merged. */
public final class OpenRpc {
  /** A method's description, and the schemas of the document that it came from. */
  private record Described(JsonObject method, JsonObject schemas, int document) {}

  private final Map<String, Described> methods = new HashMap<>();

  public OpenRpc(List<Supplier<@Nullable InputStream>> documents) {
    for (int i = 0; i < documents.size(); i++) {
      try (InputStream in = documents.get(i).get()) {
        if (in == null) {
          Log.warn(
              "A service's OpenRPC resource is missing, so it is described without types", null);
          continue;
        }
        JsonObject document =
            JsonParser.parseString(new String(in.readAllBytes(), UTF_8)).getAsJsonObject();
        JsonObject schemas = document.getAsJsonObject("components").getAsJsonObject("schemas");
        for (JsonElement method : document.getAsJsonArray("methods")) {
          methods.put(
              method.getAsJsonObject().get("name").getAsString(),
              new Described(method.getAsJsonObject(), schemas, i));
        }
      } catch (IOException | RuntimeException e) {
        Log.warn("A service's OpenRPC resource is damaged, so it is described without types", e);
      }
    }
  }

  /** Returns a document of these methods, with only the schemas that they reach. */
  public Map<String, Object> describe(List<MethodSignature<?>> visible) {
    MergedSchemas schemas = new MergedSchemas();
    visible.forEach(signature -> schemas.claim(signature.method()));
    List<Object> described = new ArrayList<>();
    for (MethodSignature<?> signature : visible) {
      Described known = methods.get(signature.method());
      known = known != null ? known : new Described(outline(signature), new JsonObject(), -1);
      JsonObject method = known.method.deepCopy();

      schemas.adopt(method, known.schemas, known.document);
      described.add(method);
    }
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("openrpc", "1.3.2");
    document.put("info", new TreeMap<>(Map.of("title", "Splat RPC endpoint", "version", "1")));
    document.put("methods", described);
    document.put("components", Map.of("schemas", schemas.named));
    return document;
  }

  /** Describes a method that was registered in code, whose types are not known. */
  private static JsonObject outline(MethodSignature<?> signature) {
    JsonObject method = new JsonObject();
    method.addProperty("name", signature.method());
    JsonArray params = new JsonArray();
    method.add("params", params);
    for (Parameter parameter : signature.parameters) {
      JsonObject schema = titled("Any");
      if (parameter.literal() != null) {
        schema = titled(signature.method() + " " + parameter.name());
        schema.add("default", parameter.literal().read(Codecs.JSON, Meter.NONE));
      }
      if (parameter.kind() == Parameter.Kind.VARIADIC) {
        schema = titled("ListOfAny");
        schema.addProperty("type", "array");
        schema.add("items", titled("Any"));
      }
      JsonObject param = descriptor(parameter.name(), schema);
      if (parameter.kind() == Parameter.Kind.KWARGS) {
        method.add("x-kwargs", param);
      } else {
        param.addProperty("required", parameter.isRequired());
        param.addProperty(
            "x-kind", parameter.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'));
        params.add(param);
      }
    }
    if (!signature.exactlyOne.isEmpty()) {
      JsonArray groups = new JsonArray();
      for (List<Integer> group : signature.exactlyOne) {
        JsonArray names = new JsonArray();
        group.forEach(index -> names.add(signature.names.text(index)));
        groups.add(names);
      }
      method.add("x-exactly-one", groups);
    }
    if (!signature.isNotification()) {
      method.add("result", descriptor("result", titled("Any")));
    }
    arrange(method, signature);
    return method;
  }

  private static JsonObject titled(String title) {
    JsonObject schema = new JsonObject();
    schema.addProperty("title", title);
    return schema;
  }

  private static JsonObject descriptor(String name, JsonElement schema) {
    JsonObject descriptor = new JsonObject();
    descriptor.addProperty("name", name);
    descriptor.add("schema", schema);
    return descriptor;
  }

  /** Lists required parameters first, as OpenRPC demands, and says whether positions still bind. */
  private static void arrange(JsonObject method, MethodSignature<?> signature) {
    List<JsonObject> params = new ArrayList<>();
    method.getAsJsonArray("params").forEach(param -> params.add(param.getAsJsonObject()));
    boolean whole = signature.form() == ParamsForm.WHOLE && params.size() == 1;
    String structure =
        signature.positional.length == params.size() && signature.exactlyOne.isEmpty()
            ? "either"
            : "by-name";
    if (whole) {
      method.add("x-whole-params", params.remove(0));
      structure = "either";
    }
    List<JsonObject> sorted = new ArrayList<>(params);
    sorted.sort(Comparator.comparing(param -> !param.get("required").getAsBoolean()));
    JsonArray listed = new JsonArray();
    sorted.forEach(listed::add);
    if (!whole && !sorted.equals(params)) {
      structure = "by-name";
      for (int i = 0; i < params.size(); i++) {
        params.get(i).addProperty("x-position", i);
      }
    }
    method.add("params", listed);
    method.addProperty("paramStructure", structure);
  }

  public String help(MethodSignature<?> signature) {
    Described known = methods.get(signature.method());
    return known != null && known.method.get("description") instanceof JsonPrimitive text
        ? text.getAsString()
        : "";
  }

  /** Returns the result and parameter types for each count of arguments, or {@code "undef"}. */
  public Object xmlRpcSignatures(MethodSignature<?> signature) {
    Described known = methods.get(signature.method());
    if (known == null || signature.variadic >= 0) {
      return "undef";
    }
    List<String> types = new ArrayList<>();
    types.add(
        known.method.get("result") instanceof JsonObject result
            ? xmlRpcType(result.get("schema"), known.schemas)
            : "nil");
    List<List<String>> signatures = new ArrayList<>();
    for (int i = 0; i < signature.positional.length; i++) {
      Parameter parameter = signature.parameters.get(signature.positional[i]);
      if (parameter.isRequired()) {
        signatures.clear();
      } else {
        signatures.add(List.copyOf(types));
      }
      types.add(xmlRpcType(schemaOf(parameter.name(), known.method), known.schemas));
    }
    signatures.add(types);
    return types.contains("undef") ? "undef" : signatures;
  }

  /** By name, because a document lists required parameters first. */
  private static JsonElement schemaOf(String parameter, JsonObject method) {
    if (method.get("x-whole-params") instanceof JsonObject whole) {
      return whole.get("schema");
    }
    for (JsonElement param : method.getAsJsonArray("params")) {
      if (param.getAsJsonObject().get("name").getAsString().equals(parameter)) {
        return param.getAsJsonObject().get("schema");
      }
    }
    return new JsonObject();
  }

  private static String xmlRpcType(JsonElement node, JsonObject schemas) {
    JsonObject schema = MergedSchemas.typed(node, schemas);
    if (schema.has("contentEncoding")) {
      return "base64";
    }
    String type = MergedSchemas.typeOf(schema);
    JsonElement stated = schema.has("x-format") ? schema.get("x-format") : schema.get("format");
    String format = stated == null ? "" : stated.getAsString();
    return switch (type) {
      case "integer" -> format.equals("int64") ? "i8" : "int";
      case "number" -> "double";
      case "string" ->
          format.equals("date-time") || format.equals("date-time-local")
              ? "dateTime.iso8601"
              : "string";
      case "object" -> "struct";
      case "null" -> "nil";
      case "boolean", "array" -> type;
      default -> "undef";
    };
  }
}
