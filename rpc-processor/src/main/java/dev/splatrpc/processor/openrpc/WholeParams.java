package dev.splatrpc.processor.openrpc;

import static dev.splatrpc.processor.openrpc.SchemaWriter.described;
import static dev.splatrpc.processor.openrpc.SchemaWriter.putIf;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Shape;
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
  WholeParams(SchemaWriter schemas, String owner, Shape argument) {
    this.schemas = schemas;
    this.owner = owner;
    Shape type = schemas.outline.underlying(argument, Direction.SENT);
    Declaration declaration = schemas.outline.declarationOf(type);
    if (declaration instanceof Declaration.Composite composite) {
      addMembers(composite, List.of());
      complete = composite.others().filter(others -> others.sent() != null).isEmpty();
    } else if (declaration instanceof Declaration.Union union) {
      addSubtype(union, schemas.unions.readable(union).get(0));
      complete = union.cases().size() == 1;
    } else {
      Object kind = schemas.of(type, Direction.SENT).get("type");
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

  private void addSubtype(Declaration.Union union, Declaration.Case option) {
    Declaration.Composite composite = schemas.outline.composite(option);
    switch (union.tagging()) {
      case MEMBER -> {
        add(Json.object("name", union.tagMember()), true, schemas.unions.tag(option));
        addMembers(composite, List.of());
      }
      case DEDUCED ->
          addMembers(composite, schemas.unions.telltales(union, option).orElse(List.of()));
      case OBJECT ->
          add(
              Json.object("name", option.label()),
              true,
              schemas.of(new Shape.Ref(option.composite()), Direction.SENT));
      case ARRAY -> {
        structure = OpenRpcWriter.BY_POSITION;
        add(Json.object("name", "tag"), true, schemas.unions.tag(option));
        add(
            Json.object("name", "value"),
            true,
            schemas.of(new Shape.Ref(option.composite()), Direction.SENT));
      }
    }
  }

  private void addMembers(Declaration.Composite composite, List<String> needed) {
    Object tag = params.isEmpty() ? null : params.get(0).get("name");
    for (Member member : composite.named()) {
      Member.Sent sent = member.sent();
      if (sent != null && !sent.name().equals(tag)) {
        Map<String, Object> param = described(Json.object("name", sent.name()), member.doc());
        putIf(!sent.aliases().isEmpty(), param, OpenRpcWriter.ALIASES, sent.aliases());
        add(
            param,
            sent.required() || needed.contains(sent.name()),
            schemas.noted(
                schemas.of(sent.shape(), Direction.SENT),
                schemas.defaulting(sent.shape(), sent.defaultJson()),
                owner + Titles.word(sent.name())));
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
