package dev.splatrpc.processor.openrpc;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the JSON Schemas of a service's types. The server reads all that a {@link Direction#SENT}
 * schema allows, and a {@link Direction#RECEIVED} one allows all that it writes.
 */
final class SchemaWriter {
  final Outline outline;
  final Titles titles;
  final Components components;
  final UnionSchemas unions = new UnionSchemas(this);

  /** The direction whose forms describe what the server writes. */
  final Direction outward;

  private final ScalarSchemas scalars;

  SchemaWriter(Outline outline, Direction outward, Set<String> twoFaced) {
    this.outline = outline;
    this.outward = outward;
    titles =
        new Titles(
            Stream.concat(
                Stream.of(outline.origin()), outline.calls().stream().map(Call::wireName)));
    components = new Components(outline, titles, twoFaced);
    scalars = new ScalarSchemas(titles);
  }

  /** Returns the named schemas that those made so far refer to. */
  Map<String, Object> definitions() {
    return components.write(this::define);
  }

  /** Returns whether the schemas are only to be compared with those of a format 1 contract. */
  boolean isFormat1() {
    return outward == Direction.SENT;
  }

  Map<String, Object> of(Shape shape, Direction direction) {
    if (shape instanceof Shape.OrNull nullable) {
      Map<String, Object> inner = of(nullable.shape(), direction);
      return titles.give(
          "Nullable" + components.titleOf(inner),
          Json.object("anyOf", List.of(inner, scalars.plain(Scalar.VOID))));
    } else if (shape instanceof Shape.Plain plain) {
      return scalars.of(plain, direction);
    } else if (shape instanceof Shape.ListOf list) {
      // Format 1 did not say that a sorted set refuses null.
      return listOf(
          of(list.sorted() && !isFormat1() ? list.item().nonNull() : list.item(), direction));
    } else if (shape instanceof Shape.MapOf map) {
      return mapOf(map, direction);
    } else if (shape instanceof Shape.Ref ref) {
      return components.reference(new Components.Use(ref.name(), direction));
    }
    return of(shape.going(direction), direction);
  }

  private Map<String, Object> listOf(Map<String, Object> item) {
    return titles.give(
        "ListOf" + components.titleOf(item), Json.object("type", "array", "items", item));
  }

  Map<String, Object> streamOf(Map<String, Object> item) {
    Map<String, Object> token =
        Json.object(
            "description",
            "Names the stream in `$/enumerator/next`. Without it, `values` are all there is.");
    Object members =
        Json.object("token", titles.give("StreamToken", token), "values", listOf(item));
    return titles.give(
        "StreamOf" + components.titleOf(item),
        Json.object("type", "object", "x-stream", true, "properties", members));
  }

  private Map<String, Object> mapOf(Shape.MapOf map, Direction direction) {
    Map<String, Object> value = of(map.value(), direction);
    Map<String, Object> json = Json.object("type", "object", "additionalProperties", value);
    String title = "MapOf" + components.titleOf(value);
    if (!map.key().equals(Shape.Plain.STRING)) {
      Map<String, Object> key = of(map.key(), Direction.SENT);
      json.put(
          "propertyNames",
          titles.give(components.titleOf(key) + "Key", names(map.key(), direction)));
      json.put("x-key", key);
      title += "By" + components.titleOf(key);
    }
    return titles.give(title, json);
  }

  /** A key is a string whatever its type. Tools do not follow a reference from here. */
  private Map<String, Object> names(Shape key, Direction direction) {
    Shape shape = outline.underlying(key, direction);
    Declaration declaration = outline.declarationOf(shape);
    Map<String, Object> json = Json.object("type", "string");
    if (shape instanceof Shape.Plain plain) {
      json.putAll(scalars.asText(plain));
    } else if (declaration instanceof Declaration.Computed computed) {
      putIf(
          !computed.shape().equals(Shape.Plain.STRING),
          json,
          "pattern",
          Patterns.whole(Patterns.INTEGER));
    } else if (declaration instanceof Declaration.Enumeration enumeration) {
      putIf(
          !enumeration.constants().isEmpty(),
          json,
          "enum",
          enumeration.values().stream().map(String::valueOf).toList());
    }
    return json;
  }

  private Map<String, Object> define(Components.Use use) {
    Declaration declaration = outline.declaration(use.name());
    String title = components.titleOf(use);
    Map<String, Object> json;
    if (declaration instanceof Declaration.Custom custom) {
      return Json.object("x-codec", custom.codec(), "not", Json.object("type", "null"));
    } else if (declaration instanceof Declaration.Enumeration enumeration) {
      json = enumeration(enumeration);
    } else if (declaration instanceof Declaration.Computed computed) {
      json = Json.object("type", computed.shape().scalar().jsonType());
    } else if (declaration instanceof Declaration.Union union) {
      json = unions.of(union, title, use.direction());
    } else if (declaration instanceof Declaration.Composite composite) {
      json = new ObjectSchema(this, composite, title, use.direction()).write();
    } else {
      json = extensible(of(((Declaration.Delegate) declaration).shape(), use.direction()));
    }
    return described(json, declaration.doc());
  }

  private static Map<String, Object> enumeration(Declaration.Enumeration enumeration) {
    Map<String, Object> json = Json.object("type", enumeration.isNumeric() ? "integer" : "string");
    // An empty list of values is not allowed.
    putIf(enumeration.constants().isEmpty(), json, "not", Json.object());
    putIf(!enumeration.constants().isEmpty(), json, "enum", enumeration.values());
    enumeration.fallback().ifPresent(constant -> json.put("x-fallback", constant.value()));
    putIf(
        enumeration.isNumeric(),
        json,
        "x-enum-varnames",
        enumeration.constants().stream().map(Declaration.Constant::name).toList());
    return json;
  }

  /** Returns what a parameter or a member says beside its type, to which more may be added. */
  Map<String, Object> defaulting(Shape shape, @Nullable String defaultJson) {
    Map<String, Object> notes = Json.object();
    if (defaultJson != null) {
      Object literal = Json.parse(defaultJson);
      notes.put("default", literal);
      // A constant is read under names that the schema does not list.
      if (literal instanceof String name
          && outline.declarationOf(outline.underlying(shape, Direction.SENT))
              instanceof Declaration.Enumeration enumeration) {
        enumeration
            .constants()
            .forEach(
                constant ->
                    putIf(constant.names().contains(name), notes, "default", constant.value()));
      }
    }
    return notes;
  }

  /** Returns a schema with some notes. These hold for one place, so it takes that place's title. */
  Map<String, Object> noted(Map<String, Object> schema, Map<String, Object> notes, String title) {
    if (notes.isEmpty()) {
      return schema;
    }
    Map<String, Object> json = extensible(schema);
    json.putAll(notes);
    return titles.give(title, json);
  }

  /** Returns a copy that can take more members. Draft 7 ignores all that stands beside a $ref. */
  private static Map<String, Object> extensible(Map<String, Object> schema) {
    return new LinkedHashMap<>(
        schema.containsKey("$ref") ? Map.of("allOf", List.of(schema)) : schema);
  }

  /** Adds a paragraph to a description, unless it is empty. */
  static Map<String, Object> described(Map<String, Object> json, String markdown) {
    if (!markdown.isEmpty()) {
      json.merge("description", markdown, (before, added) -> before + "\n\n" + added);
    }
    return json;
  }

  static void putIf(boolean wanted, Map<String, Object> json, String name, Object value) {
    if (wanted) {
      json.put(name, value);
    }
  }
}
