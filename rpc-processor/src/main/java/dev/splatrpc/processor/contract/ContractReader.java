package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.openrpc.OpenRpcWriter;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
    Map<String, Object> result =
        method.containsKey("result") ? reader.object(method.get("result"), "schema") : null;
    List<Call.Failure> errors = new ArrayList<>();
    for (Object error : Json.asList(method.get("errors"))) {
      int code = reader.get(error, "code", Number.class).intValue();
      errors.add(new Call.Failure(code, "", reader.shape(reader.object(error, "data")), ""));
    }
    List<List<String>> groups =
        Json.asList(method.get("x-exactly-one")).stream()
            .map(group -> Json.asList(group).stream().map(String::valueOf).toList())
            .toList();
    String form = method.containsKey(WHOLE) ? "WHOLE" : "MAP";
    boolean lenient = method.containsKey("x-ignore-unknown");
    Method.Options options =
        new Method.Options(
            false, lenient, form, false, 0, "", groups, SchemaReader.aliases(method));
    Shape shape = result == null ? null : reader.shape(result);
    boolean stream = result != null && result.containsKey("x-stream");
    return new Call(
        name, name, name, NO_TEXTS, params(reader, method), shape, stream, errors, options);
  }

  /** Returns a method's parameters as they were declared. */
  private static List<Call.Parameter> params(SchemaReader reader, Map<String, Object> method) {
    List<?> found =
        method.get(WHOLE) instanceof Map<?, ?> whole
            ? List.of(whole)
            : reader.list(method, "params");
    List<Object> listed = new ArrayList<>(found);
    if (listed.stream().anyMatch(param -> Json.asMap(param).containsKey("x-position"))) {
      listed.sort(
          Comparator.comparing(param -> reader.get(param, "x-position", Number.class).intValue()));
    }
    List<Call.Parameter> params = new ArrayList<>();
    for (Object param : listed) {
      String kind = reader.get(param, "x-kind", String.class);
      params.add(
          parameter(
              reader,
              param,
              reader.oneOf(Param.Kind.values(), OpenRpcWriter::wordFor, "x-kind", kind)));
    }
    if (method.get("x-kwargs") != null) {
      params.add(parameter(reader, method.get("x-kwargs"), Param.Kind.KWARGS));
    }
    return params;
  }

  private static Call.Parameter parameter(SchemaReader reader, Object param, Param.Kind kind) {
    Map<String, Object> schema = reader.object(param, "schema");
    boolean required = kind != Param.Kind.KWARGS && reader.get(param, "required", Boolean.class);
    Call.Presence presence = required ? Call.Presence.REQUIRED : Call.Presence.DEFAULTED;
    Shape shape =
        reader.shape(kind == Param.Kind.VARIADIC ? Json.asMap(schema.get("items")) : schema);
    String name = reader.get(param, "name", String.class);
    return new Call.Parameter(
        name,
        SchemaReader.aliases(param),
        "",
        kind,
        shape,
        presence,
        schema.containsKey("x-stream"),
        null,
        null,
        false);
  }
}
