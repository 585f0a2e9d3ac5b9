package dev.splatrpc.processor.write;

import static dev.splatrpc.processor.write.SchemaWriter.described;
import static dev.splatrpc.processor.write.SchemaWriter.putIf;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Builds a service's OpenRPC document. */
final class OpenRpcWriter {
  static final String BY_NAME = "by-name";
  static final String BY_POSITION = "by-position";
  static final String EITHER = "either";

  private final Layout layout;
  private final Service service;
  private final SchemaWriter schemas;

  private OpenRpcWriter(Layout layout, Direction outward, Set<String> twoFaced) {
    this.layout = layout;
    service = layout.service;
    schemas = new SchemaWriter(layout, outward, twoFaced);
  }

  /** Takes the direction whose forms are to describe results and errors. */
  static Map<String, Object> write(Layout layout, Direction outward) {
    // A draft shows which types need a schema for each direction. Most services have none.
    OpenRpcWriter draft = new OpenRpcWriter(layout, outward, Set.of());
    Map<String, Object> document = draft.document();
    Set<String> twoFaced = draft.schemas.components.findTwoFaced();
    return twoFaced.isEmpty() ? document : new OpenRpcWriter(layout, outward, twoFaced).document();
  }

  private Map<String, Object> document() {
    return Outputs.openRpc(
        described(
            Json.object("title", service.type().canonicalName(), "version", "1"), service.doc()),
        service.methods().stream().map(this::method).toList(),
        schemas.definitions());
  }

  private Map<String, Object> method(Method method) {
    Map<String, Object> json = described(Json.object("name", method.wireName()), method.doc());
    json.put("x-service", service.type().canonicalName());
    json.put("x-java-name", method.javaName());
    Method.Options options = method.options();
    if (options.form().equals("WHOLE")) {
      Param whole = method.params().get(0);
      new WholeParams(schemas, Titles.word(method.wireName()), whole.type())
          .addTo(json, param(method, whole));
    } else {
      addParams(method, json);
    }
    if (!options.notification()) {
      json.put(
          "result",
          described(
              Json.object("name", "result", "schema", schemas.of(method.result(), schemas.outward)),
              method.doc().returns()));
    }
    List<?> errors = method.errors().stream().map(this::error).toList();
    putIf(!errors.isEmpty(), json, "errors", errors);
    putIf(method.doc().deprecated(), json, "deprecated", true);
    putIf(options.ignoreUnknown(), json, "x-ignore-unknown", true);
    putIf(options.idempotent(), json, "x-idempotent", true);
    putIf(!options.exactlyOne().isEmpty(), json, "x-exactly-one", options.exactlyOne());
    return json;
  }

  private void addParams(Method method, Map<String, Object> json) {
    List<Param> declared =
        method.params().stream()
            .filter(param -> param.kind() != Param.Kind.KWARGS)
            .sorted(Comparator.comparing(Param::kind))
            .toList();
    List<Param> listed =
        declared.stream().sorted(Comparator.comparing(param -> !param.isRequired())).toList();
    boolean reordered = !listed.equals(declared);
    List<Object> params = new ArrayList<>();
    for (Param param : listed) {
      Map<String, Object> descriptor = param(method, param);
      putIf(reordered, descriptor, "x-position", declared.indexOf(param));
      params.add(descriptor);
    }
    // An array cannot leave out one of a group and give a later one.
    boolean positional =
        !reordered
            && method.options().exactlyOne().isEmpty()
            && declared.stream().allMatch(param -> param.kind() == Param.Kind.POSITIONAL);
    json.put("paramStructure", positional ? EITHER : BY_NAME);
    json.put("params", params);
    for (Param param : method.params()) {
      if (param.kind() == Param.Kind.KWARGS) {
        Map<String, Object> schema = schemas.of(param.kwargsValue(), Direction.READ);
        json.put(
            "x-kwargs",
            described(
                Json.object("name", param.wireName(), "schema", schema),
                method.doc().param(param.javaName())));
      }
    }
  }

  private Map<String, Object> param(Method method, Param param) {
    Map<String, Object> json =
        described(Json.object("name", param.wireName()), method.doc().param(param.javaName()));
    for (List<String> group : method.options().exactlyOne()) {
      if (group.contains(param.wireName())) {
        SchemaWriter.remarking(
            json, group.stream().collect(joining("`, `", "Give exactly one of `", "`.")));
      }
    }
    WireType type = param.kind() == Param.Kind.VARIADIC ? param.type().nonNull() : param.type();
    json.put("required", param.isRequired());
    json.put(
        "schema",
        schemas.noted(
            schemas.of(type, Direction.READ),
            schemas.defaulting(type, param.defaultJson()),
            Titles.word(method.wireName()) + Titles.word(param.wireName())));
    json.put("x-kind", param.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'));
    if (param.defaultFrom() >= 0) {
      json.put("x-default-from", method.params().get(param.defaultFrom()).wireName());
    }
    return json;
  }

  private Map<String, Object> error(Method.DeclaredError error) {
    WireType data =
        error.wholeData() ? service.struct(error.type()).inputs().get(0).type() : error.type();
    return Json.object(
        "code",
        error.code(),
        "message",
        layout.nameOf(error.type().key()),
        "data",
        schemas.of(data, schemas.outward));
  }
}
