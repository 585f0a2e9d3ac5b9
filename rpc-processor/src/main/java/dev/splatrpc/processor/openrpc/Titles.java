package dev.splatrpc.processor.openrpc;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Names;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The titles of a document's schemas. OpenRPC's generator makes a type of each title and of each
 * method's name, all in one scope, so no two different things may have the same one.
 */
public final class Titles {
  /** What that generator's TypeScript client declares or needs itself. */
  private static final List<String> GENERATORS =
      Names.words(
          "Client HTTPTransport JSONRPCError MethodCallValidator MethodNotFoundError MethodObject OpenRPC"
              + " Options PostMessageIframeTransport PostMessageWindowTransport Promise RequestManager"
              + " WebSocketTransport");

  private final Set<String> taken = new HashSet<>(Set.of(""));
  private final Map<List<Object>, String> given = new HashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();

  /** Takes the names that no schema may have. */
  public Titles(Stream<String> reserved) {
    Stream.concat(GENERATORS.stream(), reserved).map(Titles::key).forEach(taken::add);
  }

  /** Generators drop all but ASCII letters and digits, and change the case of some. */
  private static String key(String title) {
    return title.replaceAll("[^A-Za-z0-9]", "").toLowerCase(Locale.ROOT);
  }

  /** Returns the title of something: the one wanted, if nothing else has it. */
  public String of(String wanted, Object meaning) {
    return given.computeIfAbsent(List.of(wanted, meaning), unknown -> free(wanted));
  }

  private String free(String wanted) {
    String title = wanted;
    while (!taken.add(key(title))) {
      int count = counts.merge(key(wanted), 1, Integer::sum);
      title = wanted + "Type" + (count == 1 ? "" : count);
    }
    return title;
  }

  /** Returns a schema with a title, in place of any that it had. Equal schemas share one. */
  Map<String, Object> give(String wanted, Map<String, Object> schema) {
    Map<String, Object> content = Json.object();
    content.putAll(schema);
    content.remove("title");
    return with(of(wanted, content), content);
  }

  static Map<String, Object> with(String title, Map<String, Object> schema) {
    Map<String, Object> titled = Json.object("title", title);
    schema.forEach(titled::putIfAbsent);
    return titled;
  }

  /** Returns a name as a part of a title: {@code first_name} gives {@code FirstName}. */
  static String word(String name) {
    StringBuilder word = new StringBuilder();
    Stream.of(name.split("[^\\p{L}\\p{N}]+"))
        .filter(part -> !part.isEmpty())
        .forEach(part -> word.append(Names.capitalize(part)));
    return word.toString();
  }
}
