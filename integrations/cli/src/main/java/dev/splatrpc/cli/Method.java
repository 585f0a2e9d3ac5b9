package dev.splatrpc.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * One method of an OpenRPC document.
 *
 * @param schemas those that it may refer to, by name
 */
record Method(JsonObject json, JsonObject schemas) {
  /** Stands for a method of a server that does not describe itself. */
  static final Method UNKNOWN = new Method(new JsonObject(), new JsonObject());

  /** Returns the parameters in the order of their declaration, without the keyword map. */
  List<JsonObject> params() {
    return Json.objects(json, "params").stream()
        .sorted(
            Comparator.comparing(
                param ->
                    param.get("x-position") instanceof JsonPrimitive at && at.isNumber()
                        ? at.getAsInt()
                        : 0))
        .toList();
  }

  private List<JsonObject> params(String... kinds) {
    return params().stream()
        .filter(param -> List.of(kinds).contains(Json.text(param, "x-kind")))
        .toList();
  }

  List<JsonObject> positional() {
    return params("positional", "");
  }

  /**
   * Returns whether this is another library's method, which may not take positions and names
   * together.
   */
  boolean isForeign() {
    return !params("").isEmpty();
  }

  boolean isNotification() {
    return json.has("x-service") && !json.has("result");
  }

  Schema schemaOf(JsonObject described) {
    return new Schema(Json.object(described, "schema"), schemas);
  }

  Schema result() {
    return schemaOf(Json.object(json, "result"));
  }

  /** Returns the type of the positional argument at an index. */
  Schema typeAt(int index) {
    return index < positional().size()
        ? schemaOf(positional().get(index))
        : schemaOf(params("variadic").stream().findFirst().orElseGet(JsonObject::new)).item();
  }

  boolean hasParam(String name) {
    return params().stream().anyMatch(param -> Api.isNamed(param, name));
  }

  /** Returns the one argument that is the whole of {@code params}, if the method has that form. */
  Optional<JsonObject> whole() {
    return Optional.of(Json.object(json, "x-whole-params")).filter(whole -> !whole.isEmpty());
  }

  /** Returns the type of a named argument. */
  Schema typeOf(String name) {
    return schemaOf(
        params().stream()
            .filter(param -> Api.isNamed(param, name))
            .findFirst()
            .orElse(Json.object(json, "x-kwargs")));
  }

  /** Returns the signature as Python would write it. */
  String signature() {
    List<String> parts = new ArrayList<>();
    positional().forEach(param -> parts.add(declare(param)));
    params("variadic")
        .forEach(
            param ->
                parts.add("*" + Json.text(param, "name") + ": " + schemaOf(param).item().name()));
    if (params("variadic").isEmpty() && !params("keyword-only").isEmpty()) {
      parts.add("*");
    }
    params("keyword-only").forEach(param -> parts.add(declare(param)));
    whole()
        .filter(whole -> parts.isEmpty())
        .ifPresent(whole -> parts.add("**" + schemaOf(whole).name()));
    if (json.get("x-kwargs") instanceof JsonObject rest) {
      parts.add("**" + Json.text(rest, "name") + ": " + schemaOf(rest).name());
    }
    return Json.text(json, "name")
        + "("
        + String.join(", ", parts)
        + ")"
        + (json.has("result") ? " -> " + result().name() : "");
  }

  private String declare(JsonObject param) {
    return schemaOf(param)
        .declare(Json.text(param, "name"), Json.text(param, "required").equals("true"));
  }
}
