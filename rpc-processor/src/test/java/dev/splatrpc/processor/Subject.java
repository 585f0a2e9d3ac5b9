package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One type, compiled into a service and called over a socket. JSON is written with single quotes.
 */
final class Subject {
  private static final String IMPORTS =
      "import com.fasterxml.jackson.annotation.*; import com.fasterxml.jackson.databind.annotation.*; import com.google.gson.annotations.*; ";

  final Project project;
  private final String mapping;
  private final String source;
  private String type = "T";
  private String sample = "null";
  private String[] options = {};
  private boolean compiled;

  /** Takes declarations, among which is the type {@code T}; and the mapping, or nothing. */
  Subject(Path folder, String mapping, String declarations) throws IOException {
    this.mapping = mapping;
    project = new Project(folder);
    source = declarations;
  }

  /** Compiles declarations on their own, as the members of {@code q.Jar}. */
  static Subject inJar(Path folder, String mapping, String declarations) throws IOException {
    Subject subject = new Subject(folder, mapping, "").named("q.Jar.T");
    subject.project.using(
        new Project(folder)
            .add("q.Jar", IMPORTS + "public interface Jar { " + declarations + " }")
            .compile("-proc:none", "-Xlint:none"));
    return subject;
  }

  Subject named(String name) {
    type = name;
    return this;
  }

  /** Sets the expression that {@link #written} gives. */
  Subject giving(String expression) {
    sample = expression;
    return this;
  }

  Subject after(String processor) {
    options = new String[] {"-processor", processor + "," + RpcProcessor.class.getName()};
    return this;
  }

  List<String> diagnostics() throws IOException {
    compiled = true;
    return project
        .add(
            "p.Api",
            IMPORTS
                + """
            %s public interface Api {
              %s
              @RpcMethod default %s give() throws Exception { return %s; }
              @RpcMethod default %3$s echo(%3$s value) { return value; }
              @RpcMethod default String show(%3$s value) { return new com.google.gson.GsonBuilder().serializeNulls().create().toJson(value); }
              class Impl implements Api { public Impl() {} }
            }"""
                    .formatted(
                        mapping.isEmpty() ? "" : "@RpcService(mapping = Mapping." + mapping + ")",
                        source,
                        type,
                        sample))
        .diagnostics(
            Stream.concat(
                    Stream.of(options), Stream.of("-Xlint:-missing-explicit-ctor,-exports,-serial"))
                .toArray(String[]::new));
  }

  /** Returns the sample as it is written. */
  String written() throws Exception {
    return call("give", Map.of());
  }

  /** Returns the fields of what some JSON is read as. */
  String read(String json) throws Exception {
    compile();
    return project
        .call("p.Api", "p.Api$Impl", "show", Map.of("value", JsonParser.parseString(json)))
        .toString()
        .replace('"', '\'');
  }

  String echo(String json) throws Exception {
    return call("echo", Map.of("value", JsonParser.parseString(json)));
  }

  /** Returns the schema of {@code T} in the OpenRPC document. */
  JsonObject schema() throws IOException {
    return JsonParser.parseString(openRpc())
        .getAsJsonObject()
        .getAsJsonObject("components")
        .getAsJsonObject("schemas")
        .getAsJsonObject("T");
  }

  String openRpc() throws IOException {
    compile();
    return project.generated("p/Api.openrpc.json");
  }

  private void compile() throws IOException {
    if (!compiled) {
      assertThat(diagnostics()).isEmpty();
    }
  }

  private String call(String method, Map<String, ?> arguments) throws Exception {
    compile();
    return new GsonBuilder()
        .serializeNulls()
        .disableHtmlEscaping()
        .create()
        .toJson(project.call("p.Api", "p.Api$Impl", method, arguments))
        .replace('"', '\'');
  }
}
