package dev.splatrpc.cli;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import dev.splatrpc.RpcChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "describe",
    description = "Prints a method's signature, its documentation and the types that it uses.")
final class DescribeCommand implements Runnable {
  private static final Pattern REFERENCE = Pattern.compile("\"#/components/schemas/([^\"]+)\"");

  @Mixin Server server = new Server();

  @Parameters(index = "1", paramLabel = "METHOD", description = "The method's wire name.")
  String name = "";

  @Override
  public void run() {
    try (RpcChannel channel = server.connect()) {
      Method method =
          Api.discover(channel)
              .find(name)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "The server describes no method '"
                              + name
                              + "'. The command 'list' shows those that it has"));
      JsonObject json = method.json();
      Terminal.print(method.signature());
      section(
          "",
          Stream.of(
              Json.text(json, "deprecated").equals("true") ? "This method is deprecated." : "",
              Json.text(json, "summary"),
              Json.text(json, "description")));
      Stream<JsonObject> params =
          Stream.concat(method.params().stream(), Stream.of(Json.object(json, "x-kwargs")));
      section(
          "Parameters:\n",
          params
              .filter(param -> param.has("description"))
              .map(param -> Json.text(param, "name") + ": " + Json.text(param, "description")));
      section("Returns:\n", Stream.of(Json.text(Json.object(json, "result"), "description")));
      section(
          "Errors:\n",
          Json.objects(json, "errors").stream()
              .map(error -> Json.text(error, "code") + " " + Json.text(error, "message")));
      section(
          "Types:\n",
          types(method).stream()
              .map(
                  type ->
                      type
                          + " = "
                          + new Schema(Json.object(method.schemas(), type), method.schemas())
                              .definition()));
    }
  }

  private static void section(String heading, Stream<String> entries) {
    String text = entries.filter(entry -> !entry.isEmpty()).collect(joining("\n"));
    if (!text.isEmpty()) {
      Terminal.print("\n" + heading + text.indent(heading.isEmpty() ? 0 : 2).stripTrailing());
    }
  }

  /** Returns the names of the schemas that a method reaches. */
  private static Set<String> types(Method method) {
    Set<String> found = new LinkedHashSet<>();
    Deque<JsonObject> unread = new ArrayDeque<>(List.of(method.json()));
    while (!unread.isEmpty()) {
      REFERENCE
          .matcher(unread.remove().toString())
          .results()
          .map(reference -> reference.group(1))
          .filter(found::add)
          .forEach(type -> unread.add(Json.object(method.schemas(), type)));
    }
    return found;
  }
}
