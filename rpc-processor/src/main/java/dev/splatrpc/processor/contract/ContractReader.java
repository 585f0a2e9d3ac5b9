package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.openrpc.OpenRpcWriter;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Outline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the methods of a contract back into the outlines of their services. */
record ContractReader(Map<String, Object> schemas) {
  private static final String WHOLE = "x-whole-params";
  private static final Call.Texts NO_TEXTS = new Call.Texts("", "", null);

  /**
   * Returns each service's outline, by the name of its interface.
   *
   * @throws IllegalArgumentException for the first piece that the contract lacks
   */
  Map<String, Outline> read(List<Map<String, Object>> methods) {
    Map<String, Declaration> declarations = new HashMap<>();
    schemas
        .keySet()
        .forEach(name -> declarations.put(name, at("the schema " + name).declaration(name)));
    Map<String, Outline> outlines = new TreeMap<>();
    for (Map<String, Object> method : methods) {
      String name = at("a method").get(method, "name", String.class);
      String service = at("the method '" + name + "'").get(method, "x-service", String.class);
      outlines
          .computeIfAbsent(
              service, origin -> new Outline(origin, "", "", new ArrayList<>(), declarations))
          .calls()
          .add(call(name, method));
    }
    return outlines;
  }

  private SchemaReader at(String where) {
    return new SchemaReader(schemas, where);
  }

  private Call call(String name, Map<String, Object> method) {
    SchemaReader reader = at("the method '" + name + "'");
    List<?> listed =
        method.get(WHOLE) instanceof Map<?, ?> whole
            ? List.of(whole)
            : reader.list(method, "params");
    boolean reordered =
        listed.stream().anyMatch(param -> Json.asMap(param).containsKey("x-position"));
    SchemaReader params = at("a parameter of " + reader.where());
    Stream<Call.Parameter> declared =
        listed.stream()
            .sorted(
                Comparator.comparing(
                    param ->
                        reordered ? params.get(param, "x-position", Number.class).intValue() : 0))
            .map(
                param ->
                    parameter(
                        params,
                        param,
                        params.oneOf(
                            Param.Kind.values(),
                            OpenRpcWriter::wordFor,
                            "x-kind",
                            params.get(param, "x-kind", String.class))));
    Stream<Call.Parameter> kwargs =
        Stream.ofNullable(method.get("x-kwargs"))
            .map(map -> parameter(params, map, Param.Kind.KWARGS));
    Map<String, Object> result =
        method.containsKey("result")
            ? at("the result of " + reader.where()).object(method.get("result"), "schema")
            : null;
    SchemaReader errors = at("an error of " + reader.where());
    List<List<String>> groups =
        Json.asList(method.get("x-exactly-one")).stream()
            .map(group -> Json.asList(group).stream().map(String::valueOf).toList())
            .toList();
    return new Call(
        name,
        name,
        name,
        NO_TEXTS,
        Stream.concat(declared, kwargs).toList(),
        result == null ? null : reader.shape(result),
        result != null && result.containsKey("x-stream"),
        Json.asList(method.get("errors")).stream()
            .map(
                error ->
                    new Call.Failure(
                        errors.get(error, "code", Number.class).intValue(),
                        "",
                        errors.shape(errors.object(error, "data")),
                        ""))
            .toList(),
        new Method.Options(
            result == null,
            method.containsKey("x-ignore-unknown"),
            method.containsKey(WHOLE) ? "WHOLE" : "MAP",
            false,
            0,
            "",
            groups));
  }

  private static Call.Parameter parameter(SchemaReader reader, Object param, Param.Kind kind) {
    Map<String, Object> schema = reader.object(param, "schema");
    boolean required = kind != Param.Kind.KWARGS && reader.get(param, "required", Boolean.class);
    return new Call.Parameter(
        reader.get(param, "name", String.class),
        "",
        kind,
        reader.shape(kind == Param.Kind.VARIADIC ? Json.asMap(schema.get("items")) : schema),
        required ? Call.Presence.REQUIRED : Call.Presence.DEFAULTED,
        schema.containsKey("x-stream"),
        null,
        null);
  }
}
