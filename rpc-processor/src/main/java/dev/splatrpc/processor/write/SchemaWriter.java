package dev.splatrpc.processor.write;

import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Markdown;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the JSON Schemas of a service's types. */
final class SchemaWriter {
  private final Layout layout;
  private final Service service;

  SchemaWriter(Layout layout) {
    this.layout = layout;
    service = layout.service;
  }

  Map<String, Object> definitions() {
    Map<String, Object> schemas = new TreeMap<>();
    service
        .definitions()
        .forEach((key, definition) -> schemas.put(schemaName(key), of(definition)));
    return schemas;
  }

  Map<String, Object> of(WireType type) {
    if (type instanceof WireType.OrNull nullable) {
      return orNull(of(nullable.type()));
    } else if (type instanceof WireType.Converted converted) {
      return of(converted.wire());
    } else if (type instanceof WireType.Simple simple) {
      Scalar scalar = simple.scalar();
      Map<String, Object> json = Json.object();
      putIf(!scalar.jsonType().isEmpty(), json, "type", scalar.jsonType());
      putIf(!scalar.format().isEmpty(), json, "format", scalar.format());
      putIf(scalar.isBinary(), json, "contentEncoding", "base64");
      return json;
    } else if (type instanceof WireType.Sequence sequence) {
      return Json.object("type", "array", "items", of(sequence.item()));
    } else if (type instanceof WireType.Dictionary map) {
      Map<String, Object> json =
          Json.object("type", "object", "additionalProperties", of(map.value()));
      Map<String, Object> key = of(map.key());
      boolean numbered =
          map.key() instanceof WireType.Named named
              && service.definition(named) instanceof Definition.Enumeration enumeration
              && enumeration.isNumeric();
      putIf(
          !key.equals(Map.of("type", "string")),
          json,
          "propertyNames",
          numbered || "integer".equals(key.get("type"))
              ? Json.object("pattern", "^-?[0-9]+$")
              : key);
      return json;
    } else if (type instanceof WireType.Wrapped wrapped) {
      Map<String, Object> inner = of(wrapped.inner());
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

  private Map<String, Object> of(Definition definition) {
    if (definition instanceof Definition.Enumeration enumeration) {
      return described(enumeration(enumeration), enumeration.doc().description());
    } else if (definition instanceof Definition.Union union) {
      return described(union(union), union.doc().description());
    } else if (definition instanceof Struct struct) {
      return described(struct(struct), struct.doc().description());
    } else if (definition instanceof Definition.Delegate delegate) {
      // An enum's creator takes more than its constants are written as.
      boolean isEnum =
          delegate.written().type() instanceof WireType.Named named
              && service.definition(named) instanceof Definition.Enumeration;
      return of((isEnum ? delegate.written() : delegate.read()).type().nonNull());
    }
    return Json.object(
        "x-codec", Layout.raw(((Definition.Handwritten) definition).codec()).simpleName());
  }

  /** Values that the enum computes are not known until it runs. */
  private static Map<String, Object> enumeration(Definition.Enumeration enumeration) {
    Map<String, Object> json = Json.object("type", enumeration.isNumeric() ? "integer" : "string");
    if (enumeration.form() == null) {
      json.put("enum", enumeration.constants().stream().map(SchemaWriter::valueOf).toList());
      enumeration.constants().stream()
          .filter(Definition.Constant::fallback)
          .forEach(constant -> json.put("x-fallback", valueOf(constant)));
      putIf(
          enumeration.isNumeric(),
          json,
          "x-enum-varnames",
          enumeration.constants().stream().map(Definition.Constant::javaName).toList());
    }
    return json;
  }

  private static Object valueOf(Definition.Constant constant) {
    Long number = constant.number();
    return number == null ? constant.names().get(0) : BigDecimal.valueOf(number);
  }

  private Map<String, Object> union(Definition.Union union) {
    List<?> cases = union.cases().stream().map(option -> option(union, option)).toList();
    Map<String, Object> json =
        Json.object(
            "type",
            union.tagging() == Definition.Union.Tagging.ARRAY ? "array" : "object",
            union.tagging() == Definition.Union.Tagging.DEDUCED ? "anyOf" : "oneOf",
            cases);
    if (union.tagMember().isEmpty()) {
      // For the contract check, which then need not know each of these forms.
      Map<String, Object> subtypes = Json.object();
      union.cases().forEach(option -> subtypes.put(tagOf(union, option), of(option.type())));
      json.put("x-tagging", union.tagging().name().toLowerCase(Locale.ROOT));
      json.put("x-subtypes", subtypes);
    }
    union.cases().stream()
        .filter(Definition.Case::ifUnknown)
        .forEach(option -> json.put("x-fallback", tagOf(union, option)));
    return json;
  }

  private static String tagOf(Definition.Union union, Definition.Case option) {
    return union.tagging() == Definition.Union.Tagging.DEDUCED || option.tags().isEmpty()
        ? Layout.raw(option.type().java()).simpleName()
        : option.tags().get(0);
  }

  private Map<String, Object> option(Definition.Union union, Definition.Case option) {
    String tag = tagOf(union, option);
    Map<String, Object> body = of(option.type());
    return switch (union.tagging()) {
      case MEMBER, OWN_MEMBER ->
          Json.object(
              "properties",
              Json.object(union.tagMember(), Json.object("const", tag)),
              "required",
              List.of(union.tagMember()),
              "allOf",
              List.of(body));
      case OBJECT -> Json.object("properties", Json.object(tag, body), "required", List.of(tag));
      case ARRAY -> Json.object("items", List.of(Json.object("const", tag), body), "minItems", 2);
      case DEDUCED -> body;
    };
  }

  private Map<String, Object> struct(Struct struct) {
    Map<String, Object> properties = Json.object();
    List<String> required = new ArrayList<>();
    Map<String, Object> json =
        Json.object("type", "object", "properties", properties, "required", required);
    for (Struct.Input input : struct.namedInputs()) {
      String name = input.names().get(0);
      Map<String, Object> schema =
          described(withDefault(of(input.type()), input.missing().defaultJson()), input.doc());
      putIf(!struct.writtenNames().contains(name), schema, "writeOnly", true);
      properties.put(name, schema);
      if (input.missing().required()) {
        required.add(name);
      }
    }
    for (Struct.Output output : struct.outputs()) {
      if (output.role() == Struct.Role.NAMED && !properties.containsKey(output.name())) {
        Map<String, Object> schema = described(of(output.type()), output.doc());
        putIf(!struct.reads(output.name()), schema, "readOnly", true);
        properties.put(output.name(), schema);
      }
    }
    Stream.concat(
            struct.inputs().stream()
                .filter(input -> input.role() != Struct.Role.NAMED)
                .map(Struct.Input::type),
            struct.outputs().stream()
                .filter(output -> output.role() != Struct.Role.NAMED)
                .map(Struct.Output::type))
        .map(WireType::nonNull)
        .forEach(
            spread -> {
              if (spread instanceof WireType.Dictionary others) {
                json.put("additionalProperties", of(others.value()));
              } else if (spread instanceof WireType.Named named
                  && service.definition(named) instanceof Struct unwrapped) {
                properties.putAll(Json.asMap(struct(unwrapped).get("properties")));
              }
            });
    return json;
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

  static Map<String, Object> withDefault(Map<String, Object> schema, @Nullable String json) {
    if (json != null) {
      schema.put("default", Json.parse(json));
    }
    return schema;
  }

  /** Adds Javadoc as plain text, with code in backticks. */
  static Map<String, Object> described(Map<String, Object> json, String javadoc) {
    String text = Markdown.of(javadoc);
    putIf(!text.isEmpty(), json, "description", text);
    return json;
  }

  static void putIf(boolean wanted, Map<String, Object> json, String name, Object value) {
    if (wanted) {
      json.put(name, value);
    }
  }
}
