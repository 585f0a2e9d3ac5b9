package dev.splatrpc.processor.write;

import static dev.splatrpc.processor.write.SchemaWriter.described;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Spells out an argument that is the whole of {@code params}, as OpenRPC can only list parameters.
 * Where a list cannot describe every call, it describes some, and a summary names the rest.
 */
final class WholeParams {
  private final SchemaWriter schemas;
  private final String owner;
  private final List<Map<String, Object>> params = new ArrayList<>();
  private String structure = OpenRpcWriter.BY_NAME;
  private boolean complete;

  /** Takes the start of the titles that it gives. */
  WholeParams(SchemaWriter schemas, String owner, WireType argument) {
    this.schemas = schemas;
    this.owner = owner;
    WireType type = schemas.underlying(argument, Direction.READ);
    Definition definition =
        type instanceof WireType.Named named ? schemas.service.definition(named) : null;
    if (definition instanceof Struct struct) {
      addMembers(struct, List.of());
      complete = struct.inputs().stream().noneMatch(input -> input.role() == Struct.Role.OTHERS);
    } else if (definition instanceof Definition.Union union) {
      addSubtype(union, schemas.unions.readable(union).get(0));
      complete = union.cases().size() == 1;
    } else {
      Object kind = schemas.of(type, Direction.READ).get("type");
      structure =
          "object".equals(kind)
              ? OpenRpcWriter.BY_NAME
              : "array".equals(kind) ? OpenRpcWriter.BY_POSITION : OpenRpcWriter.EITHER;
    }
  }

  /** Adds {@code paramStructure} and {@code params}, given the argument's content descriptor. */
  void addTo(Map<String, Object> method, Map<String, Object> argument) {
    method.put("paramStructure", structure);
    method.put(
        "params",
        params.stream()
            .sorted(
                Comparator.comparing(
                    param -> param.get("required") instanceof Boolean must && !must))
            .toList());
    method.put("x-whole-params", argument);
    if (!complete) {
      // Not in the description, which is also shown where params have another form.
      method.put(
          "summary",
          "The whole of `params` is one `%s`, which may be more than the listed parameters show."
              .formatted(schemas.components.titleOf(Json.asMap(argument.get("schema")))));
    }
  }

  private void addSubtype(Definition.Union union, Definition.Case option) {
    Struct struct = schemas.service.struct(option.type());
    switch (union.tagging()) {
      case MEMBER, OWN_MEMBER -> {
        add(Json.object("name", union.tagMember()), true, schemas.unions.tag(union, option));
        addMembers(struct, List.of());
      }
      case DEDUCED -> addMembers(struct, schemas.unions.telltales(union, option).orElse(List.of()));
      case OBJECT ->
          add(
              Json.object("name", UnionSchemas.tagOf(union, option)),
              true,
              schemas.of(option.type(), Direction.READ));
      case ARRAY -> {
        structure = OpenRpcWriter.BY_POSITION;
        add(Json.object("name", "tag"), true, schemas.unions.tag(union, option));
        add(Json.object("name", "value"), true, schemas.of(option.type(), Direction.READ));
      }
    }
  }

  private void addMembers(Struct struct, List<String> needed) {
    Object tag = params.isEmpty() ? null : params.get(0).get("name");
    for (Struct.Input input : schemas.structs.inputs(struct)) {
      String name = input.names().get(0);
      if (!name.equals(tag)) {
        add(
            described(Json.object("name", name), input.doc()),
            input.missing().required() || needed.contains(name),
            schemas.noted(
                schemas.of(input.type(), Direction.READ),
                schemas.defaulting(input.type(), input.missing().defaultJson()),
                owner + Titles.word(name)));
      }
    }
  }

  private void add(Map<String, Object> param, boolean required, Map<String, Object> schema) {
    param.put("required", required);
    param.put("schema", schema);
    param.put("x-kind", structure.equals(OpenRpcWriter.BY_NAME) ? "keyword-only" : "positional");
    params.add(param);
  }
}
