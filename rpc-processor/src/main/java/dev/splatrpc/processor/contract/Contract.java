package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.openrpc.OpenRpcWriter;
import dev.splatrpc.processor.openrpc.Titles;
import dev.splatrpc.processor.outline.Outline;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An OpenRPC document of one service or more. Each method names its service in {@code x-service}.
 */
public record Contract(List<Map<String, Object>> methods, Map<String, Object> schemas) {
  public static final Contract EMPTY = new Contract(List.of(), Map.of());

  /**
   * Reads a document.
   *
   * @throws IllegalArgumentException if it is not a contract that this version understands
   */
  public static Contract of(@Nullable Object json) {
    Map<String, Object> document = Json.asMap(json);
    if (!(document.get(OpenRpcWriter.FORMAT_MEMBER) instanceof Number format)
        || (format.doubleValue() != 1 && format.doubleValue() != OpenRpcWriter.FORMAT)) {
      throw new IllegalArgumentException(
          "its "
              + OpenRpcWriter.FORMAT_MEMBER
              + " is missing, or is not 1 or "
              + OpenRpcWriter.FORMAT);
    }
    SchemaReader reader = new SchemaReader(Map.of(), "it");
    return new Contract(
        reader.list(document, "methods").stream()
            .map(Json::asMap)
            .map(method -> format.intValue() == 1 ? marked(method) : method)
            .toList(),
        reader.object(reader.object(document, "components"), "schemas"));
  }

  /** A method keeps its format until its service is accepted anew, whatever the file's becomes. */
  private static Map<String, Object> marked(Map<String, Object> method) {
    Map<String, Object> marked = Json.object();
    marked.putAll(method);
    marked.put(OpenRpcWriter.FORMAT_MEMBER, 1);
    return marked;
  }

  /** Returns whether a service is still as format 1 described it. */
  public boolean isFormat1(String service) {
    return methods.stream()
        .anyMatch(
            method ->
                serviceOf(method).equals(service)
                    && method.containsKey(OpenRpcWriter.FORMAT_MEMBER));
  }

  /**
   * Returns the outline of each service, by the name of its interface.
   *
   * @throws IllegalArgumentException for the first piece that the contract lacks
   */
  public Map<String, Outline> outlines() {
    return new ContractReader(schemas).read(methods);
  }

  private static String serviceOf(Map<String, Object> method) {
    return String.valueOf(method.get("x-service"));
  }

  /** Returns the contract without the services that fail a test. */
  public Contract keeping(Predicate<String> service) {
    Map<String, Object> kept = new TreeMap<>(schemas);
    kept.keySet()
        .removeIf(name -> !service.test(name.substring(0, Math.max(0, name.lastIndexOf('.')))));
    return new Contract(
        methods.stream().filter(method -> service.test(serviceOf(method))).toList(), kept);
  }

  /**
   * Returns the contract with a service's own document in place of what it said of that service.
   */
  public Contract with(String service, Map<String, Object> document) {
    // Two services may use one name for different types.
    String reference = "\"$ref\":\"" + OpenRpcWriter.SCHEMAS;
    Contract added =
        of(Json.parse(Json.compact(document).replace(reference, reference + service + ".")));
    Contract others = keeping(name -> !name.equals(service));
    Map<String, Object> merged = new TreeMap<>(others.schemas);
    added.schemas.forEach((name, schema) -> merged.put(service + "." + name, schema));
    return new Contract(
        Stream.concat(others.methods.stream(), added.methods.stream())
            .sorted(Comparator.comparing(Contract::serviceOf))
            .toList(),
        merged);
  }

  public String print() {
    Titles titles = new Titles(methods.stream().map(method -> String.valueOf(method.get("name"))));
    Map<String, Object> named = retitledEach(schemas, titles);
    List<?> described = methods.stream().map(method -> retitled(method, titles)).toList();
    return Json.pretty(
        OpenRpcWriter.document(Json.object("title", "Contract", "version", "1"), described, named));
  }

  /** Two services may use one title for different types, too. */
  private static Object retitled(Object node, Titles titles) {
    if (node instanceof List<?> items) {
      return items.stream().map(item -> retitled(item, titles)).toList();
    } else if (!(node instanceof Map<?, ?>)) {
      return node;
    }
    Map<String, Object> copy = new LinkedHashMap<>(Json.asMap(node));
    copy.replaceAll(
        (key, value) ->
            switch (key) {
              case "title" -> titles.of(String.valueOf(value), node);
              case "default", "examples", "enum", "const" -> value;
              case "properties", "x-subtypes" -> retitledEach(Json.asMap(value), titles);
              default -> retitled(value, titles);
            });
    return copy;
  }

  private static Map<String, Object> retitledEach(Map<String, Object> schemas, Titles titles) {
    Map<String, Object> copy = new LinkedHashMap<>(schemas);
    copy.replaceAll((name, schema) -> retitled(schema, titles));
    return copy;
  }
}
