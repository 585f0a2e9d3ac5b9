package dev.splatrpc.processor.openrpc;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.outline.Declaration.Case;
import dev.splatrpc.processor.outline.Declaration.Tagging;
import dev.splatrpc.processor.outline.Declaration.Union;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Builds the JSON Schemas of the types whose values are of several classes. */
record UnionSchemas(SchemaWriter schemas) {

  /** It has no {@code type}, which its subtypes state, as generators would look no further. */
  Map<String, Object> of(Union union, String title, Direction direction) {
    boolean deduced = union.tagging() == Tagging.DEDUCED;
    List<?> options =
        (direction == Direction.SENT ? readable(union) : union.cases())
            .stream().map(option -> option(union, option, title, direction)).toList();
    Map<String, Object> json = Json.object(deduced ? "anyOf" : "oneOf", options);
    if (union.tagMember().isEmpty()) {
      // For the contract check, which then need not know each of these forms.
      Map<String, Object> subtypes = Json.object();
      union
          .cases()
          .forEach(
              option ->
                  subtypes.put(
                      option.label(), schemas.of(new Shape.Ref(option.composite()), direction)));
      json.put("x-tagging", union.tagging().word());
      json.put("x-subtypes", subtypes);
    }
    union.cases().stream()
        .filter(Case::ifUnknown)
        .forEach(option -> json.put("x-fallback", option.label()));
    return json;
  }

  /** Returns the subtypes that a caller can send, unless there is none. */
  List<Case> readable(Union union) {
    List<Case> cases =
        union.cases().stream().filter(option -> telltales(union, option).isPresent()).toList();
    return cases.isEmpty() ? union.cases() : cases;
  }

  /** Returns the schema of a subtype's tag. */
  Map<String, Object> tag(Case option) {
    return schemas.titles.give(
        Titles.word(option.label()) + "Tag",
        Json.object("type", "string", "const", option.label()));
  }

  private Map<String, Object> option(Union union, Case option, String owner, Direction direction) {
    Map<String, Object> body = schemas.of(new Shape.Ref(option.composite()), direction);

    String title = owner + schemas.components.titleOf(body);
    return switch (union.tagging()) {
      case MEMBER -> {
        boolean open = direction == Direction.RECEIVED && option.keepsTag();
        Map<String, Object> tagged =
            holding(union.tagMember(), open ? unknownTag(union, option) : tag(option));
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
        Map<String, Object> json = holding(option.label(), body);
        json.put("maxProperties", 1);
        yield schemas.titles.give(title, json);
      }
      case ARRAY -> {
        List<?> items = List.of(tag(option), body);
        yield schemas.titles.give(
            title, Json.object("type", "array", "items", items, "minItems", 2, "maxItems", 2));
      }
      case DEDUCED ->
          direction == Direction.SENT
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
        union.cases().stream().filter(option -> !option.equals(fallback)).map(Case::label).toList();
    Map<String, Object> json = Json.object("type", "string", "x-tag", fallback.label());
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
    if (union.tagging() != Tagging.DEDUCED || option.tags().isEmpty()) {
      return Optional.of(chosen);
    }
    List<String> own =
        schemas.outline.composite(option).named().stream()
            .flatMap(member -> Stream.ofNullable(member.sent()))
            .map(Member.Sent::name)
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
