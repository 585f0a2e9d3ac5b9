package dev.splatrpc.processor.clients.typescript;

import static dev.splatrpc.processor.clients.typescript.TsNames.STEP;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.clients.Scope;
import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Writes the client. Each method takes its required arguments, and then an object of the rest. */
final class TsClient {
  private static final List<String> CALL_OPTIONS = List.of("signal", "timeoutMs", "headers");
  private static final String OWN_MEMBERS =
      """
      /** Carries the calls. It is not for users. */
      declare readonly _channel: RpcCaller;

      /**
       * Makes a client, which connects at its first call.
       *
       * @param url With `http:` or `https:`, calls go by `fetch`, unless they send a stream. With `ws:` or `wss:`, all go by WebSocket.
       */
      constructor(url: string | URL, options: RpcOptions = {}) {
        connect(this, url, options);
      }

      /** Closes any WebSocket, and fails the calls that are still waiting. */
      %s(): void {
        this._channel.close();
      }""";

  private final Outline outline;
  private final TsNames names;
  private final TsTypes arguments;
  private final TsTypes results;

  TsClient(Outline outline, TsNames names) {
    this.outline = outline;
    this.names = names;
    arguments = new TsTypes(outline, names, true);
    results = new TsTypes(outline, names, false);
  }

  String write() {
    // With a method named "then", a client could not be returned from an async function, and with
    // one named "toJSON", logging it would make a call.
    Scope scope =
        TsNames.properties(Set.of("constructor", "then", "toJSON", "__proto__", "_channel"));
    Iterator<String> methods =
        scope.addAll(outline.calls().stream().map(Call::name).toList()).iterator();
    Stream<String> members =
        Stream.concat(
            Stream.of(OWN_MEMBERS.formatted(scope.add("close"))),
            outline.calls().stream().map(call -> method(methods.next(), call)));
    return new TsDoc(outline.doc())
        .above(
            "export class "
                + names.client
                + " {\n"
                + Text.indent(STEP, Text.join("\n\n", members))
                + "\n}");
  }

  private String method(String name, Call call) {
    List<Call.Parameter> required =
        call.params().stream().filter(Call.Parameter::isRequired).toList();
    Scope scope = TsNames.scope(Set.of(names.method(call)));
    List<String> variables = scope.addAll(required.stream().map(Call.Parameter::name).toList());
    String options = scope.add("options");
    TsDoc doc = new TsDoc(call.summary());
    List<String> params = new ArrayList<>();
    for (int i = 0; i < required.size(); i++) {
      params.add(variables.get(i) + ": " + typeOf(required.get(i)));
      doc.tagUnlessEmpty("param " + variables.get(i), required.get(i).doc());
    }
    params.add(options + ": " + optionsOf(call) + " = {}");
    doc.tagUnlessEmpty("returns", call.texts().returns());
    call.errors()
        .forEach(
            error -> doc.tag("throws {@link " + names.type(error.composite()) + "}", error.doc()));
    doc.tag("deprecated", call.texts().deprecation());
    String result = call.result() == null ? "void" : results.of(call.result());
    String returned =
        call.returnsStream()
            ? "AsyncGenerator<" + result + ", void, undefined>"
            : "Promise<" + result + ">";
    String body =
        "return this._channel.%s(%s, [%s], %s);"
            .formatted(
                call.returnsStream() ? "stream" : "call",
                names.method(call),
                String.join(", ", variables),
                options);
    return doc.above(
        Text.list(2, STEP, TsNames.key(name) + "(", params, "): " + returned + " {")
            + "\n"
            + STEP
            + body
            + "\n}");
  }

  private String typeOf(Call.Parameter param) {
    if (param.isStream()) {
      return "Iterable<%s> | AsyncIterable<%1$s>".formatted(arguments.of(param.shape()));
    }
    return arguments.of(
        switch (param.kind()) {
          case VARIADIC -> new Shape.ListOf(param.shape());
          case KWARGS -> new Shape.MapOf(Shape.Plain.STRING, param.shape());
          default -> param.shape();
        });
  }

  /** A parameter keeps its name, so an option of the call that has the same gets an underscore. */
  private String optionsOf(Call call) {
    List<Call.Parameter> optional =
        call.params().stream().filter(param -> !param.isRequired()).toList();
    Scope scope = TsNames.properties(Set.of());
    List<String> lines = new ArrayList<>();
    for (Call.Parameter param : optional) {
      lines.add(
          new TsDoc(param.doc())
              .defaultValue(param.defaultFrom() != null ? param.defaultFrom() : param.defaultJson())
              .tag("deprecated", param.deprecated() ? "" : null)
              .above(TsTypes.optional(scope.add(param.name()), typeOf(param) + " | undefined")));
    }
    List<String> moved = CALL_OPTIONS.stream().filter(scope::has).toList();
    moved.forEach(
        option -> lines.add(scope.add(option) + "?: RpcCallOptions[" + Text.quote(option) + "];"));
    String own =
        moved.isEmpty()
            ? "RpcCallOptions"
            : moved.stream().map(Text::quote).collect(joining(" | ", "Omit<RpcCallOptions, ", ">"));
    return lines.isEmpty()
        ? own
        : "{\n" + Text.indent(STEP, String.join("\n", lines)) + "\n} & " + own;
  }
}
