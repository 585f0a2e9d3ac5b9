package dev.splatrpc.processor.openrpc;

import static dev.splatrpc.processor.openrpc.SchemaWriter.described;
import static dev.splatrpc.processor.openrpc.SchemaWriter.putIf;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Builds a service's OpenRPC document. */
public final class OpenRpcWriter {
  /** The version of our additions to OpenRPC, which a contract file carries. */
  public static final int FORMAT = 2;

  public static final String FORMAT_MEMBER = "x-splat-format";
  public static final String SCHEMAS = "#/components/schemas/";

  public static final String ALIASES = "x-aliases";
  static final String BY_NAME = "by-name";
  static final String BY_POSITION = "by-position";
  static final String EITHER = "either";

  private final Outline outline;
  private final SchemaWriter schemas;

  private OpenRpcWriter(Outline outline, Direction outward, Set<String> twoFaced) {
    this.outline = outline;
    schemas = new SchemaWriter(outline, outward, twoFaced);
  }

  public static Map<String, Object> write(Outline outline) {
    // A draft shows which types need a schema for each direction. Most services have none.
    OpenRpcWriter draft = new OpenRpcWriter(outline, Direction.RECEIVED, Set.of());
    Map<String, Object> document = draft.document();
    Set<String> twoFaced = draft.schemas.components.findTwoFaced();
    return twoFaced.isEmpty()
        ? document
        : new OpenRpcWriter(outline, Direction.RECEIVED, twoFaced).document();
  }

  /**
   * Returns a service's document with its results described as they would be sent. Format 1 knew
   * only that form of each type, so a contract in that format is compared with this.
   */
  public static Map<String, Object> writeAsFormat1(Outline outline) {
    return new OpenRpcWriter(outline, Direction.SENT, Set.of()).document();
  }

  public static Map<String, Object> document(
      Map<String, Object> info, List<?> methods, Map<String, Object> schemas) {
    Map<String, Object> json = Json.object("openrpc", "1.3.2", FORMAT_MEMBER, FORMAT, "info", info);
    json.put("methods", methods);
    json.put("components", Json.object("schemas", schemas));
    return json;
  }

  private Map<String, Object> document() {
    return document(
        described(Json.object("title", outline.origin(), "version", "1"), outline.doc()),
        outline.calls().stream().map(this::method).toList(),
        schemas.definitions());
  }

  private Map<String, Object> method(Call call) {
    Call.Texts texts = call.texts();
    Map<String, Object> json =
        described(
            Json.object("name", call.wireName()),
            "".equals(texts.deprecation()) ? texts.description() : texts.withDeprecation());
    json.put("x-service", outline.origin());
    json.put("x-java-name", call.javaName());
    if (call.form().equals("whole")) {
      Call.Parameter whole = call.params().get(0);
      new WholeParams(schemas, Titles.word(call.wireName()), whole.shape())
          .addTo(json, param(call, whole));
    } else {
      addParams(call, json);
    }
    if (call.result() != null) {
      Map<String, Object> result = schemas.of(call.result(), schemas.outward);
      json.put(
          "result",
          descriptor(
              "result", call.returnsStream() ? schemas.streamOf(result) : result, texts.returns()));
    }
    Method.Options options = call.options();
    putIf(
        !call.errors().isEmpty(), json, "errors", call.errors().stream().map(this::error).toList());
    putIf(texts.deprecation() != null, json, "deprecated", true);
    putIf(!options.aliases().isEmpty(), json, ALIASES, options.aliases());
    putIf(options.ignoreUnknown(), json, "x-ignore-unknown", true);
    putIf(options.idempotent(), json, "x-idempotent", true);
    putIf(!options.exactlyOne().isEmpty(), json, "x-exactly-one", options.exactlyOne());
    return json;
  }

  private void addParams(Call call, Map<String, Object> json) {
    List<Call.Parameter> declared = call.listedParams();
    List<Call.Parameter> listed =
        declared.stream().sorted(Comparator.comparing(param -> !param.isRequired())).toList();
    boolean reordered = !listed.equals(declared);
    List<Object> params = new ArrayList<>();
    for (Call.Parameter param : listed) {
      Map<String, Object> descriptor = param(call, param);
      putIf(reordered, descriptor, "x-position", declared.indexOf(param));
      params.add(descriptor);
    }
    // An array cannot leave out one of a group and give a later one.
    boolean positional =
        !reordered
            && call.options().exactlyOne().isEmpty()
            && declared.stream().allMatch(param -> param.kind() == Param.Kind.POSITIONAL);
    json.put("paramStructure", positional ? EITHER : BY_NAME);
    json.put("params", params);
    call.kwargs()
        .ifPresent(
            map ->
                json.put(
                    "x-kwargs",
                    descriptor(map.name(), schemas.of(map.shape(), Direction.SENT), map.doc())));
  }

  private static Map<String, Object> descriptor(String name, Object schema, String doc) {
    return described(Json.object("name", name, "schema", schema), doc);
  }

  private Map<String, Object> param(Call call, Call.Parameter param) {
    Map<String, Object> json = described(Json.object("name", param.name()), param.doc());
    call.options().exactlyOne().stream()
        .filter(group -> group.contains(param.name()))
        .forEach(group -> described(json, Call.exactlyOneOf(group)));
    Map<String, Object> schema =
        schemas.of(
            param.kind() == Param.Kind.VARIADIC ? new Shape.ListOf(param.shape()) : param.shape(),
            Direction.SENT);
    json.put("required", param.isRequired());
    json.put(
        "schema",
        schemas.noted(
            param.isStream() ? schemas.streamOf(schema) : schema,
            schemas.defaulting(param.shape(), param.defaultJson()),
            Titles.word(call.wireName()) + Titles.word(param.name())));
    json.put("x-kind", wordFor(param.kind()));
    putIf(param.deprecated(), json, "deprecated", true);
    putIf(!param.aliases().isEmpty(), json, ALIASES, param.aliases());
    if (param.defaultFrom() != null) {
      json.put("x-default-from", param.defaultFrom());
    }
    return json;
  }

  /** Returns a parameter's {@code x-kind}. */
  public static String wordFor(Param.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private Map<String, Object> error(Call.Failure error) {
    return Json.object(
        "code",
        error.code(),
        "message",
        error.composite(),
        "data",
        schemas.of(error.data(), schemas.outward));
  }
}
