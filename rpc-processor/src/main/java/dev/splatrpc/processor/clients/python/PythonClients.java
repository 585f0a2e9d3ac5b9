package dev.splatrpc.processor.clients.python;

import static dev.splatrpc.processor.clients.python.PythonNames.STEP;

import dev.splatrpc.processor.clients.Scope;
import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Outline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the blocking client and the one for asyncio, whose methods have the interface's
 * signatures.
 */
final class PythonClients {
  private static final Map<String, String> READ_ONLY =
      Map.of("list", "Sequence", "dict", "Mapping");

  private final Outline outline;
  private final PythonNames names;
  private final PythonTypes types;
  private final List<String> methods;
  private final Set<String> scope;

  PythonClients(Outline outline, PythonNames names, PythonTypes types) {
    this.outline = outline;
    this.names = names;
    this.types = types;
    methods =
        PythonNames.inClass(outline.calls().stream().map(Call::name).toList(), Set.of("_channel"));
    scope = Set.copyOf(methods);
  }

  /** Moves the base classes' own methods out of the way of the service's, as in Java. */
  String freeNames(String baseClasses) {
    String code = baseClasses;
    for (String own : List.of("close", "with_options")) {
      code = code.replace("def " + own + "(", "def " + PythonNames.scope(scope).add(own) + "(");
    }
    return code;
  }

  String write() {
    return client(names.client + "(_Client)", outline.doc(), false)
        + "\n\n\n"
        + client(
            names.asyncClient + "(_AsyncClient)", "As `" + names.client + "`, for asyncio.", true);
  }

  private String client(String head, String doc, boolean async) {
    Stream<String> bodies =
        IntStream.range(0, methods.size())
            .mapToObj(i -> method(methods.get(i), outline.calls().get(i), async));
    String docstring = Docstrings.of(doc.isEmpty() ? "Calls `" + outline.origin() + "`." : doc);
    return "class "
        + head
        + ":\n"
        + Text.indent(STEP, Text.join("\n\n", Stream.concat(Stream.of(docstring), bodies)));
  }

  private String method(String name, Call call, boolean async) {
    String stream = async ? "AsyncStream" : "Stream";
    Scope variables =
        PythonNames.scope(Set.of("self", names.method(call), "Stream", "AsyncStream"));
    List<String> params =
        variables.addAll(call.params().stream().map(Call.Parameter::name).toList());
    String result = call.result() == null ? "None" : types.of(call.result(), scope);
    List<String> arguments = new ArrayList<>(params);
    arguments.add(0, names.method(call));
    String body;
    if (call.returnsStream()) {
      result = names.seenFrom(scope, stream) + "[" + result + "]";
      arguments.add(0, "self._channel");
      body = "return " + stream + "(";
    } else {
      body =
          (result.equals("None") ? "" : "return ")
              + (async ? "await self._channel.call_async(" : "self._channel.call(");
    }
    String def = (async && !call.returnsStream() ? "async def " : "def ") + name + "(";
    return Text.list(
            4, STEP, def, signature(call, params, variables, async), ") -> " + result + ":")
        + "\n"
        + Text.indent(
            STEP,
            Text.join("\n", docstring(call, params), Text.list(8, STEP, body, arguments, ")")));
  }

  private List<String> signature(Call call, List<String> params, Scope variables, boolean async) {
    List<String> signature = new ArrayList<>(List.of("self"));
    Param.Kind last = Param.Kind.POSITIONAL;
    boolean afterDefault = false;
    for (int i = 0; i < params.size(); i++) {
      Call.Parameter param = call.params().get(i);
      if (param.kind() == Param.Kind.KEYWORD_ONLY && last == Param.Kind.POSITIONAL) {
        signature.add("*");
      }
      last = param.kind();
      String declared = params.get(i) + ": " + annotation(param, async);
      if (last == Param.Kind.VARIADIC || last == Param.Kind.KWARGS) {
        signature.add((last == Param.Kind.VARIADIC ? "*" : "**") + declared);
      } else if (param.isRequired()) {
        // Python cannot declare a required one after a default, so the call checks that itself.
        signature.add(
            declared + (afterDefault && last == Param.Kind.POSITIONAL ? " = _OMITTED" : ""));
      } else {
        afterDefault = true;
        signature.add(declared + " = " + defaultOf(param));
      }
    }
    if (call.options().ignoreUnknown() && last != Param.Kind.KWARGS) {
      signature.add("**" + variables.add(variables.has("_") ? "ignored" : "_") + ": Any");
    }
    return signature;
  }

  private String annotation(Call.Parameter param, boolean async) {
    if (param.isStream()) {
      String item = "[" + types.of(param.shape(), scope) + "]";
      Stream<String> kinds = async ? Stream.of("Iterable", "AsyncIterable") : Stream.of("Iterable");
      return PythonTypes.union(kinds.map(kind -> names.seenFrom(scope, kind) + item));
    }
    // Unlike a list, a Sequence of str is one of Optional[str] too.
    UnaryOperator<String> spelling =
        name -> names.seenFrom(scope, READ_ONLY.getOrDefault(name, name));
    return param.presence() == Call.Presence.ABSENT_IF_ABSENT
        ? types.orUnset(param.shape(), spelling)
        : types.of(param.shape(), spelling);
  }

  private String defaultOf(Call.Parameter param) {
    return switch (param.presence()) {
      case NULL_IF_ABSENT -> "None";
      case ABSENT_IF_ABSENT -> "UNSET";
      default -> types.literal(param.defaultJson(), param.shape(), scope).orElse("_OMITTED");
    };
  }

  private String docstring(Call call, List<String> params) {
    Call.Texts texts = call.texts();
    return Docstrings.of(
        call.summary(),
        texts.deprecation() == null ? "" : Text.join(" ", "Deprecated.", texts.deprecation()),
        Docstrings.section(
            "Args",
            IntStream.range(0, params.size())
                .mapToObj(i -> Docstrings.entry(params.get(i), describe(call.params().get(i))))),
        Docstrings.section(call.returnsStream() ? "Yields" : "Returns", Stream.of(texts.returns())),
        Docstrings.section(
            "Raises",
            call.errors().stream()
                .map(error -> Docstrings.entry(names.type(error.composite()), error.doc()))));
  }

  private String describe(Call.Parameter param) {
    boolean shown = !defaultOf(param).equals("_OMITTED");
    return Docstrings.withDefault(
        param.doc(),
        shown ? null : param.defaultFrom() != null ? param.defaultFrom() : param.defaultJson());
  }
}
