package dev.splatrpc.processor.write;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Doc;
import dev.splatrpc.processor.model.Markdown;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the JSON Schemas of a service's types. The server reads all that a {@link Direction#READ}
 * schema allows, and a {@link Direction#WRITTEN} one allows all that it writes.
 */
final class SchemaWriter {
  final Service service;
  final Titles titles;
  final Components components;
  final StructSchemas structs = new StructSchemas(this);
  final UnionSchemas unions = new UnionSchemas(this);

  /** The direction whose forms describe what the server writes. */
  final Direction outward;

  private final ScalarSchemas scalars;

  SchemaWriter(Layout layout, Direction outward, Set<String> twoFaced) {
    this.outward = outward;
    service = layout.service;
    titles =
        new Titles(
            Stream.concat(
                Stream.of(service.type().canonicalName()),
                service.methods().stream().map(method -> method.wireName())));
    components = new Components(layout, titles, twoFaced);
    scalars = new ScalarSchemas(titles);
  }

  /** Returns the named schemas that those made so far refer to. */
  Map<String, Object> definitions() {
    return components.write(this::define);
  }

  Map<String, Object> of(WireType type, Direction direction) {
    if (type instanceof WireType.OrNull nullable) {
      return orNull(of(nullable.type(), direction));
    } else if (type instanceof WireType.Converted converted) {
      return of(converted.wire(), direction);
    } else if (type instanceof WireType.Simple simple) {
      return scalars.of(simple, direction);
    } else if (type instanceof WireType.Sequence sequence) {
      return listOf(of(itemOf(sequence), direction));
    } else if (type instanceof WireType.Dictionary map) {
      return dictionary(map, direction);
    } else if (type instanceof WireType.Wrapped wrapped) {
      Map<String, Object> inner = of(wrapped.inner(), direction);
      return wrapped.kind() == WireType.Wrapped.Kind.STREAM ? streamOf(inner) : orNull(inner);
    }
    return components.reference(new Components.Use(((WireType.Named) type).key(), direction));
  }

  private Map<String, Object> orNull(Map<String, Object> schema) {
    if (schema.equals(scalars.plain(Scalar.OBJECT)) || schema.equals(scalars.plain(Scalar.JSON))) {
      return scalars.plain(Scalar.JSON);
    }
    Map<String, Object> nothing = scalars.plain(Scalar.VOID);
    return schema.equals(nothing) || Json.asList(schema.get("anyOf")).contains(nothing)
        ? schema
        : titles.give(
            "Nullable" + components.titleOf(schema),
            Json.object("anyOf", List.of(schema, nothing)));
  }

  /** A sorted set refuses null whatever its items are marked as, which format 1 did not say. */
  private WireType itemOf(WireType.Sequence sequence) {
    return !isFormat1() && String.valueOf(sequence.copy()).startsWith("java.util.TreeSet:")
        ? sequence.item().nonNull()
        : sequence.item();
  }

  /** Returns whether the schemas are only to be compared with those of a format 1 contract. */
  boolean isFormat1() {
    return outward == Direction.READ;
  }

  private Map<String, Object> listOf(Map<String, Object> item) {
    return titles.give(
        "ListOf" + components.titleOf(item), Json.object("type", "array", "items", item));
  }

  private Map<String, Object> streamOf(Map<String, Object> item) {
    Map<String, Object> token =
        Json.object(
            "description",
            "Names the stream in `$/enumerator/next`. Without it, `values` are all there is.");
    return titles.give(
        "StreamOf" + components.titleOf(item),
        Json.object(
            "type",
            "object",
            "x-stream",
            true,
            "properties",
            Json.object("token", titles.give("StreamToken", token), "values", listOf(item))));
  }

  private Map<String, Object> dictionary(WireType.Dictionary map, Direction direction) {
    Map<String, Object> value = of(map.value(), direction);
    Map<String, Object> json = Json.object("type", "object", "additionalProperties", value);
    String title = "MapOf" + components.titleOf(value);
    Map<String, Object> key = of(map.key(), Direction.READ);
    if (!key.equals(scalars.plain(Scalar.STRING))) {
      json.put(
          "propertyNames",
          titles.give(components.titleOf(key) + "Key", names(map.key(), direction)));
      json.put("x-key", key);
      title += "By" + components.titleOf(key);
    }
    return titles.give(title, json);
  }

  /** A key is a string whatever its type. Tools do not follow a reference from here. */
  private Map<String, Object> names(WireType key, Direction direction) {
    WireType plain = underlying(key, direction);
    Map<String, Object> json = Json.object("type", "string");
    if (plain instanceof WireType.Simple simple) {
      json.putAll(scalars.asText(simple));
    } else if (plain instanceof WireType.Named named
        && service.definition(named) instanceof Definition.Enumeration enumeration) {
      List<Object> values = valuesOf(enumeration);
      putIf(!values.isEmpty(), json, "enum", values.stream().map(String::valueOf).toList());
      putIf(
          values.isEmpty() && enumeration.isNumeric(),
          json,
          "pattern",
          Patterns.whole(Patterns.INTEGER));
    }
    return json;
  }

  /** Returns what a type travels as when it is there: no null, wrapper or stand-in. */
  WireType underlying(WireType type, Direction direction) {
    Set<WireType> seen = new HashSet<>();
    WireType at = type;
    while (seen.add(at)) {
      if (at instanceof WireType.OrNull || at instanceof WireType.Converted || at.isOmittable()) {
        at = at.parts().get(0);
      } else if (at instanceof WireType.Named named
          && service.definition(named) instanceof Definition.Delegate delegate) {
        at = formOf(delegate, direction);
      }
    }
    return at;
  }

  /** An enum's creator takes more than its constants are written as, but nobody can tell what. */
  private WireType formOf(Definition.Delegate delegate, Direction direction) {
    boolean isEnum =
        delegate.written().type() instanceof WireType.Named named
            && service.definition(named) instanceof Definition.Enumeration;
    return (isEnum || direction == Direction.WRITTEN ? delegate.written() : delegate.read())
        .type()
        .nonNull();
  }

  private Map<String, Object> define(Components.Use use) {
    Definition definition = service.definitions().get(use.key());
    String title = components.titleOf(use);
    if (definition instanceof Definition.Enumeration enumeration) {
      return described(enumeration(enumeration), enumeration.doc());
    } else if (definition instanceof Definition.Union union) {
      return described(unions.of(union, title, use.direction()), union.doc());
    } else if (definition instanceof Struct struct) {
      return described(structs.of(struct, title, use.direction()), struct.doc());
    } else if (definition instanceof Definition.Delegate delegate) {
      return described(
          extensible(of(formOf(delegate, use.direction()), use.direction())), delegate.doc());
    }
    return definition instanceof Definition.Handwritten own
        ? Json.object(
            "x-codec", Layout.raw(own.codec()).simpleName(), "not", Json.object("type", "null"))
        : Json.object();
  }

  private static Map<String, Object> enumeration(Definition.Enumeration enumeration) {
    Map<String, Object> json = Json.object("type", enumeration.isNumeric() ? "integer" : "string");
    if (enumeration.constants().isEmpty()) {
      // An empty list of values is not allowed.
      json.put("not", Json.object());
    } else if (enumeration.form() == null) {
      json.put("enum", valuesOf(enumeration));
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

  /** Returns none for an enum that computes its values, as they are not known until it runs. */
  private static List<Object> valuesOf(Definition.Enumeration enumeration) {
    return enumeration.form() != null
        ? List.of()
        : enumeration.constants().stream().map(SchemaWriter::valueOf).distinct().toList();
  }

  private static Object valueOf(Definition.Constant constant) {
    Long number = constant.number();
    return number == null ? constant.names().get(0) : BigDecimal.valueOf(number);
  }

  /** Returns what a parameter or a member says beside its type, to which more may be added. */
  Map<String, Object> defaulting(WireType type, @Nullable String defaultJson) {
    Map<String, Object> notes = Json.object();
    if (defaultJson != null) {
      Object literal = Json.parse(defaultJson);
      notes.put("default", literal);
      // A constant is read under names that the schema does not list.
      if (underlying(type, Direction.READ) instanceof WireType.Named named
          && service.definition(named) instanceof Definition.Enumeration enumeration
          && enumeration.form() == null) {
        enumeration.constants().stream()
            .filter(constant -> literal instanceof String name && constant.names().contains(name))
            .findFirst()
            .ifPresent(constant -> notes.put("default", valueOf(constant)));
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
    Map<String, Object> json = Json.object();
    json.putAll(schema.containsKey("$ref") ? Map.of("allOf", List.of(schema)) : schema);
    return json;
  }

  static Map<String, Object> described(Map<String, Object> json, Doc doc) {
    described(json, doc.description());
    String why = Markdown.of(doc.deprecation());
    return why.isEmpty() ? json : remarking(json, "Deprecated: " + why);
  }

  static Map<String, Object> described(Map<String, Object> json, String javadoc) {
    String text = Markdown.of(javadoc);
    return text.isEmpty() ? json : remarking(json, text);
  }

  /** Adds a paragraph to a description. */
  static Map<String, Object> remarking(Map<String, Object> json, String markdown) {
    json.merge("description", markdown, (before, added) -> before + "\n\n" + added);
    return json;
  }

  static void putIf(boolean wanted, Map<String, Object> json, String name, Object value) {
    if (wanted) {
      json.put(name, value);
    }
  }
}
