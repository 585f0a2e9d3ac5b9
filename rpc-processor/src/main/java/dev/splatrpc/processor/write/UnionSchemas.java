package dev.splatrpc.processor.write;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Definition.Case;
import dev.splatrpc.processor.model.Definition.Union;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Builds the JSON Schemas of the types whose values are of several classes. */
final class UnionSchemas {
  private final SchemaWriter schemas;

  UnionSchemas(SchemaWriter schemas) {
    this.schemas = schemas;
  }

  /** It has no {@code type}, which its subtypes state, as generators would look no further. */
  Map<String, Object> of(Union union, String title, Direction direction) {
    boolean deduced = union.tagging() == Union.Tagging.DEDUCED;
    List<?> options =
        (direction == Direction.READ ? readable(union) : union.cases())
            .stream().map(option -> option(union, option, title, direction)).toList();
    Map<String, Object> json = Json.object(deduced ? "anyOf" : "oneOf", options);
    if (union.tagMember().isEmpty()) {
      // For the contract check, which then need not know each of these forms.
      Map<String, Object> subtypes = Json.object();
      union
          .cases()
          .forEach(
              option -> subtypes.put(tagOf(union, option), schemas.of(option.type(), direction)));
      json.put("x-tagging", union.tagging().name().toLowerCase(Locale.ROOT));
      json.put("x-subtypes", subtypes);
    }
    union.cases().stream()
        .filter(Case::ifUnknown)
        .forEach(option -> json.put("x-fallback", tagOf(union, option)));
    return json;
  }

  /** Returns the subtypes that a caller can send, unless there is none. */
  List<Case> readable(Union union) {
    List<Case> cases =
        union.cases().stream().filter(option -> telltales(union, option).isPresent()).toList();
    return cases.isEmpty() ? union.cases() : cases;
  }

  static String tagOf(Union union, Case option) {
    return union.tagging() == Union.Tagging.DEDUCED || option.tags().isEmpty()
        ? Layout.raw(option.type().java()).simpleName()
        : option.tags().get(0);
  }

  /** Returns the schema of a subtype's tag. */
  Map<String, Object> tag(Union union, Case option) {
    String tag = tagOf(union, option);
    return schemas.titles.give(
        Titles.word(tag) + "Tag", Json.object("type", "string", "const", tag));
  }

  private Map<String, Object> option(Union union, Case option, String owner, Direction direction) {
    Map<String, Object> body = schemas.of(option.type(), direction);
    String name = tagOf(union, option);
    String title = owner + schemas.components.titleOf(body);
    return switch (union.tagging()) {
      case MEMBER, OWN_MEMBER -> {
        boolean open = direction == Direction.WRITTEN && option.ifUnknown() && option.ownsTag();
        Map<String, Object> tagged =
            holding(union.tagMember(), open ? unknownTag(union, option) : tag(union, option));
        // OpenRPC's generator sees only what is in allOf, and cannot write a name such as "@type".
        Map<String, Object> json =
            Json.object(
                "allOf",
                union.tagMember().matches("[A-Za-z_]\\w*")
                    ? List.of(body, schemas.titles.give(title + "Tagged", tagged))
                    : List.of(body));
        json.put("properties", tagged.get("properties"));
        json.put("required", tagged.get("required"));
        yield schemas.titles.give(title, json);
      }
      case OBJECT -> {
        Map<String, Object> json = holding(name, body);
        json.put("maxProperties", 1);
        yield schemas.titles.give(title, json);
      }
      case ARRAY ->
          schemas.titles.give(
              title,
              Json.object(
                  "type",
                  "array",
                  "items",
                  List.of(tag(union, option), body),
                  "minItems",
                  2,
                  "maxItems",
                  2));
      case DEDUCED ->
          direction == Direction.READ
              ? schemas.titles.give(title, deducible(union, option, body))
              : body;
    };
  }

  private static Map<String, Object> holding(String name, Map<String, Object> schema) {
    return Json.object(
        "type", "object", "properties", Json.object(name, schema), "required", List.of(name));
  }

  /** A fallback that keeps the tag it was read under writes that one back. */
  private Map<String, Object> unknownTag(Union union, Case fallback) {
    List<String> known =
        union.cases().stream()
            .filter(option -> !option.equals(fallback))
            .map(option -> tagOf(union, option))
            .toList();
    Map<String, Object> json = Json.object("type", "string", "x-tag", tagOf(union, fallback));
    SchemaWriter.putIf(!known.isEmpty(), json, "not", Json.object("enum", known));
    return schemas.titles.give("UnlistedTag", json);
  }

  private Map<String, Object> deducible(Union union, Case option, Map<String, Object> body) {
    Map<String, Object> json = Json.object("allOf", List.of(body));
    telltales(union, option).ifPresent(names -> json.put("required", names));
    List<String> foreign =
        rivalsOf(union, option).stream()
            .flatMap(List::stream)
            .filter(name -> !option.tags().contains(name))
            .distinct()
            .toList();
    SchemaWriter.putIf(
        !foreign.isEmpty(),
        json,
        "propertyNames",
        schemas.titles.give(
            schemas.components.titleOf(body) + "Key",
            Json.object("not", Json.object("enum", foreign))));
    SchemaWriter.putIf(option.tags().isEmpty(), json, "maxProperties", 0);
    return json;
  }

  /** Returns members that must be there for a subtype to be deduced, unless none would do. */
  Optional<List<String>> telltales(Union union, Case option) {
    List<String> chosen = new ArrayList<>();
    if (union.tagging() != Union.Tagging.DEDUCED || option.tags().isEmpty()) {
      return Optional.of(chosen);
    }
    List<String> own =
        schemas.structs.inputs(schemas.service.struct(option.type())).stream()
            .map(input -> input.names().get(0))
            .filter(option.tags()::contains)
            .toList();
    List<List<String>> left = rivalsOf(union, option);
    while (!left.isEmpty()) {
      Optional<String> rarest =
          own.stream()
              .filter(name -> !chosen.contains(name))
              .min(
                  Comparator.comparing(
                      name -> left.stream().filter(rival -> rival.contains(name)).count()));
      if (rarest.isEmpty()) {
        // What fits several subtypes is read as the default one.
        return Optional.of(chosen).filter(all -> option.ifUnknown() || option.ifUntagged());
      }
      chosen.add(rarest.get());
      left.removeIf(rival -> !rival.contains(rarest.get()));
    }
    return Optional.of(chosen);
  }

  private static List<List<String>> rivalsOf(Union union, Case option) {
    return new ArrayList<>(
        Stream.concat(
                union.cases().stream().filter(other -> !other.equals(option)).map(Case::tags),
                union.rivals().stream())
            .toList());
  }
}
