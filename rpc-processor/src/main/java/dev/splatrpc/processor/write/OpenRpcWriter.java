package dev.splatrpc.processor.write;

import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.WireType;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Builds a service's OpenRPC document. */
final class OpenRpcWriter {
  private final Layout layout;
  private final Service service;

  OpenRpcWriter(Layout layout) {
    this.layout = layout;
    service = layout.service;
  }

  Map<String, Object> write() {
    Map<String, Object> schemas = new TreeMap<>();
    service
        .definitions()
        .forEach((key, definition) -> schemas.put(schemaName(key), schema(definition)));
    return Outputs.openRpc(
        described(
            Json.object("title", service.type().canonicalName(), "version", "1"),
            service.doc().description()),
        service.methods().stream().map(this::method).toList(),
        schemas);
  }

  private Map<String, Object> method(Method method) {
    Map<String, Object> json =
        described(Json.object("name", method.wireName()), method.doc().description());
    json.put("x-service", service.type().canonicalName());
    json.put(
        "params",
        method.params().stream()
            .filter(param -> param.kind() != Param.Kind.KWARGS)
            .sorted(Comparator.comparing(Param::kind))
            .map(param -> param(method, param))
            .toList());
    method.params().stream()
        .filter(param -> param.kind() == Param.Kind.KWARGS)
        .forEach(
            param ->
                json.put(
                    "x-kwargs",
                    described(
                        Json.object(
                            "name", param.wireName(), "schema", schema(param.kwargsValue())),
                        method.doc().param(param.javaName()))));
    Method.Options options = method.options();
    if (!options.notification()) {
      json.put(
          "result",
          described(
              Json.object("name", "result", "schema", schema(method.result())),
              method.doc().returns()));
    }
    List<?> errors =
        method.errors().stream()
            .map(
                error ->
                    Json.object(
                        "code",
                        error.code(),
                        "message",
                        layout.nameOf(error.type().key()),
                        "data",
                        schema(error.type())))
            .toList();
    putIf(!errors.isEmpty(), json, "errors", errors);
    putIf(method.doc().deprecated(), json, "deprecated", true);
    putIf(options.form().equals("WHOLE"), json, "x-whole-params", true);
    putIf(options.ignoreUnknown(), json, "x-ignore-unknown", true);
    putIf(options.idempotent(), json, "x-idempotent", true);
    putIf(!options.exactlyOne().isEmpty(), json, "x-exactly-one", options.exactlyOne());
    return json;
  }

  private Map<String, Object> param(Method method, Param param) {
    Map<String, Object> json =
        described(Json.object("name", param.wireName()), method.doc().param(param.javaName()));
    json.put("required", param.isRequired());
    json.put(
        "schema",
        withDefault(
            schema(param.kind() == Param.Kind.VARIADIC ? param.type().nonNull() : param.type()),
            param.defaultJson()));
    json.put("x-kind", param.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'));
    if (param.defaultFrom() >= 0) {
      json.put("x-default-from", method.params().get(param.defaultFrom()).wireName());
    }
    return json;
  }

  private Map<String, Object> schema(WireType type) {
    if (type instanceof WireType.OrNull nullable) {
      return orNull(schema(nullable.type()));
    } else if (type instanceof WireType.Simple simple) {
      Scalar scalar = simple.scalar();
      Map<String, Object> json = Json.object();
      putIf(!scalar.jsonType().isEmpty(), json, "type", scalar.jsonType());
      putIf(!scalar.format().isEmpty(), json, "format", scalar.format());
      putIf(scalar == Scalar.BYTES, json, "contentEncoding", "base64");
      return json;
    } else if (type instanceof WireType.Sequence sequence) {
      return Json.object("type", "array", "items", schema(sequence.item()));
    } else if (type instanceof WireType.Dictionary map) {
      Map<String, Object> json =
          Json.object("type", "object", "additionalProperties", schema(map.value()));
      Map<String, Object> key = schema(map.key());
      putIf(
          !key.equals(Map.of("type", "string")),
          json,
          "propertyNames",
          "integer".equals(key.get("type")) ? Json.object("pattern", "^-?[0-9]+$") : key);
      return json;
    } else if (type instanceof WireType.Wrapped wrapped) {
      Map<String, Object> inner = schema(wrapped.inner());
      return wrapped.kind() != WireType.Wrapped.Kind.STREAM
          ? orNull(inner)
          : Json.object(
              "type",
              "object",
              "x-stream",
              true,
              "properties",
              Json.object(
                  "token", Json.object(), "values", Json.object("type", "array", "items", inner)));
    }
    return Json.object("$ref", Outputs.SCHEMAS + schemaName(((WireType.Named) type).key()));
  }

  private Map<String, Object> schema(Definition definition) {
    if (definition instanceof Definition.Enumeration enumeration) {
      Map<String, Object> json =
          Json.object(
              "type",
              "string",
              "enum",
              enumeration.constants().stream().map(constant -> constant.names().get(0)).toList());
      enumeration.constants().stream()
          .filter(Definition.Constant::fallback)
          .forEach(constant -> json.put("x-fallback", constant.names().get(0)));
      return described(json, enumeration.doc().description());
    } else if (definition instanceof Definition.Union union) {
      String tag = union.tagMember();
      List<?> cases =
          union.cases().stream()
              .map(
                  option ->
                      Json.object(
                          "properties",
                          Json.object(tag, Json.object("const", option.tag())),
                          "required",
                          List.of(tag),
                          "allOf",
                          List.of(schema(option.type()))))
              .toList();
      return described(Json.object("type", "object", "oneOf", cases), union.doc().description());
    } else if (definition instanceof Definition.Struct struct) {
      Map<String, Object> properties = Json.object();
      struct
          .members()
          .forEach(
              member ->
                  properties.put(
                      member.names().get(0),
                      described(
                          withDefault(schema(member.type()), member.defaultJson()), member.doc())));
      List<String> required =
          struct.members().stream()
              .filter(Definition.Member::isRequired)
              .map(member -> member.names().get(0))
              .toList();
      return described(
          Json.object("type", "object", "properties", properties, "required", required),
          struct.doc().description());
    }
    return Json.object("x-codec", ((Definition.Handwritten) definition).codec().simpleName());
  }

  /** OpenRPC allows fewer characters in a component's name than Java does in a type's. */
  private String schemaName(String key) {
    return layout
        .nameOf(key)
        .chars()
        .mapToObj(c -> c < 0x80 && c != '$' ? Character.toString(c) : "-" + Integer.toHexString(c))
        .collect(joining());
  }

  private static Map<String, Object> orNull(Map<String, Object> schema) {
    if (schema.get("type") instanceof String type) {
      schema.put("type", List.of(type, "null"));
    }
    return schema.containsKey("$ref")
        ? Json.object("anyOf", List.of(schema, Json.object("type", "null")))
        : schema;
  }

  private static Map<String, Object> withDefault(
      Map<String, Object> schema, @Nullable String json) {
    if (json != null) {
      schema.put("default", Json.parse(json));
    }
    return schema;
  }

  /** Adds Javadoc as plain text, with code in backticks. */
  private static Map<String, Object> described(Map<String, Object> json, String javadoc) {
    String text =
        javadoc
            .replaceAll("\\{@(?:code|link|linkplain|literal)\\s+#?([^}]*)}", "`$1`")
            .replaceAll("\\s*<p>\\s*", "\n\n");
    putIf(!text.isEmpty(), json, "description", text);
    return json;
  }

  private static void putIf(boolean wanted, Map<String, Object> json, String name, Object value) {
    if (wanted) {
      json.put(name, value);
    }
  }
}
