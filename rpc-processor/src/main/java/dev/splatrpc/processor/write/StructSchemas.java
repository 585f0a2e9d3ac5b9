package dev.splatrpc.processor.write;

import static dev.splatrpc.processor.write.SchemaWriter.described;
import static dev.splatrpc.processor.write.SchemaWriter.putIf;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Builds the JSON Schemas of records, classes and exceptions. */
final class StructSchemas {
  /** A member that is written, perhaps by a value that is unwrapped. */
  private record Written(Struct.Output output, boolean always) {}

  private final SchemaWriter schemas;

  StructSchemas(SchemaWriter schemas) {
    this.schemas = schemas;
  }

  /** Both directions list every member, so that most types need only one schema. */
  Map<String, Object> of(Struct struct, String title, Direction direction) {
    Map<String, Object> properties = Json.object();
    List<String> required = new ArrayList<>();
    Map<String, Written> outputs = outputs(struct, true);
    List<Struct.Input> inputs = inputs(struct);
    for (Struct.Input input : inputs) {
      String name = input.names().get(0);
      Written written = outputs.remove(name);
      Map<String, Object> notes =
          described(schemas.defaulting(input.type(), input.missing().defaultJson()), input.doc());
      putIf(written == null, notes, "writeOnly", true);
      Map<String, Object> schema =
          direction == Direction.READ || written == null
              ? schemas.of(input.type(), Direction.READ)
              : schemas.of(wider(input.type(), written.output.type()), direction);
      properties.put(name, schemas.noted(schema, notes, title + Titles.word(name)));
      if (input.missing().required()
          && (direction == Direction.READ || (written != null && written.always))) {
        required.add(name);
      }
    }
    outputs.forEach(
        (name, written) -> {
          Map<String, Object> notes = described(Json.object(), written.output.doc());
          putIf(
              inputs.stream().noneMatch(input -> input.names().contains(name)),
              notes,
              "readOnly",
              true);
          Map<String, Object> schema = schemas.of(written.output.type(), schemas.outward);
          properties.put(name, schemas.noted(schema, notes, title + Titles.word(name)));
        });
    Map<String, Object> json =
        Json.object("type", "object", "properties", properties, "required", required);
    others(struct, direction)
        .ifPresent(
            value -> {
              json.put("additionalProperties", schemas.of(value, direction));
              spareTags(struct, json);
            });
    return json;
  }

  private static WireType wider(WireType read, WireType written) {
    return read.nonNull().equals(written) ? read : written;
  }

  /** Returns the members that are read, with those of any value that is unwrapped. */
  List<Struct.Input> inputs(Struct struct) {
    return Stream.concat(
            struct.namedInputs().stream(),
            struct.inputs().stream()
                .filter(input -> input.role() == Struct.Role.UNWRAPPED)
                .flatMap(input -> inputs(schemas.service.struct(input.type())).stream()))
        .toList();
  }

  private Map<String, Written> outputs(Struct struct, boolean present) {
    Map<String, Written> outputs = new LinkedHashMap<>();
    for (Struct.Output output : struct.outputs()) {
      boolean hasValue = !(output.type() instanceof WireType.OrNull || output.type().isOmittable());
      if (output.role() == Struct.Role.UNWRAPPED) {
        outputs.putAll(outputs(schemas.service.struct(output.type()), present && hasValue));
      } else if (output.role() == Struct.Role.NAMED) {
        boolean always =
            switch (output.omission()) {
              case NEVER -> true;
              case UNSET -> !output.type().isOmittable();
              case NULL, ABSENT -> hasValue;
              case EMPTY, ZERO, DEFAULT -> false;
            };
        outputs.put(output.name(), new Written(output, present && always));
      }
    }
    return outputs;
  }

  /** Returns the type of the members that have no name of their own, if any travel. */
  private Optional<WireType> others(Struct struct, Direction direction) {
    Stream<WireType> read =
        struct.inputs().stream()
            .filter(input -> input.role() == Struct.Role.OTHERS)
            .map(Struct.Input::type);
    Stream<WireType> written =
        struct.outputs().stream()
            .filter(output -> output.role() == Struct.Role.OTHERS)
            .map(Struct.Output::type);
    return (direction == Direction.READ && !schemas.isFormat1()
            ? Stream.concat(read, written)
            : Stream.concat(written, read))
        .map(WireType::nonNull)
        .filter(WireType.Dictionary.class::isInstance)
        .findFirst()
        .map(map -> ((WireType.Dictionary) map).value());
  }

  /** A union puts its tag among a subtype's members, where it is not one of the others. */
  private void spareTags(Struct struct, Map<String, Object> json) {
    Map<String, Object> tags = Json.object();
    for (Definition definition : schemas.service.definitions().values()) {
      if (definition instanceof Definition.Union union
          && !union.tagMember().isEmpty()
          && union.cases().stream()
              .anyMatch(option -> schemas.service.struct(option.type()).equals(struct))) {
        tags.put(
            Patterns.whole(Patterns.literal(union.tagMember())),
            schemas.titles.give("String", Json.object("type", "string")));
      }
    }
    putIf(!tags.isEmpty(), json, "patternProperties", tags);
  }
}
