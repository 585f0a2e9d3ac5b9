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
 * Writes a service's two clients, its protocol and its dispatcher. Their methods have the
 * interface's signatures.
 */
final class PythonClasses {
  private enum Role {
    CLIENT,
    ASYNC_CLIENT,
    PROTOCOL
  }

  private static final Map<String, String> READ_ONLY =
      Map.of("list", "Sequence", "dict", "Mapping");

  private final Outline outline;
  private final PythonNames names;
  private final PythonTypes types;
  private final List<String> methods;
  private final Set<String> scope;

  PythonClasses(Outline outline, PythonNames names, PythonTypes types) {
    this.outline = outline;
    this.names = names;
    this.types = types;
    methods = names.methods();
    scope = Set.copyOf(methods);
  }

  String clients() {
    String doc = outline.doc().isEmpty() ? "Calls `" + outline.origin() + "`." : outline.doc();
    String asyncDoc = "As `" + names.client + "`, for asyncio.";
    return client(names.client, "_Client", doc, Role.CLIENT)
        + "\n\n\n"
        + client(names.asyncClient, "_AsyncClient", asyncDoc, Role.ASYNC_CLIENT);
  }

  String protocol() {
    String doc =
        "What an implementation in Python has. Each method may be a `def` or an `async def`.";
    return declare(names.protocol + "(typing.Protocol)", doc, "", Role.PROTOCOL);
  }

  String dispatcher() {
    List<String> entries =
        IntStream.range(0, methods.size())
            .mapToObj(i -> Text.quote(methods.get(i)) + ": " + names.method(outline.calls().get(i)))
            .toList();
    String doc =
        Docstrings.of(
            "Serves an implementation of `"
                + names.protocol
                + "`, by WSGI, by ASGI or on standard input and output.");
    String body =
        doc + "\n\n" + Text.list(4, STEP, "_methods = {", entries, "}") + "\n_openrpc = _OPENRPC";
    return "class "
        + names.dispatcher
        + "(_Dispatcher["
        + names.protocol
        + "]):\n"
        + Text.indent(STEP, body);
  }

  /** The base class's own methods move out of the way of the service's, as in Java. */
  private String client(String name, String base, String doc, Role role) {
    Stream<String> own =
        Stream.of("close", "with_options")
            .map(method -> PythonNames.scope(scope).add(method) + " = " + base + "._" + method);
    return "@_leave_out_defaults\n"
        + declare(name + "(" + base + ")", doc, Text.join("\n", own), role);
  }

  private String declare(String head, String doc, String attributes, Role role) {
    Stream<String> bodies =
        IntStream.range(0, methods.size())
            .mapToObj(i -> method(methods.get(i), outline.calls().get(i), role));
    return "class "
        + head
        + ":\n"
        + Text.indent(
            STEP,
            Text.join("\n\n", Stream.concat(Stream.of(Docstrings.of(doc), attributes), bodies)));
  }

  private String method(String name, Call call, Role role) {
    Scope variables = names.variables(call);
    List<String> params =
        variables.addAll(call.params().stream().map(Call.Parameter::name).toList());
    String result = resultOf(call, role);
    boolean awaits = role == Role.ASYNC_CLIENT && !call.returnsStream();
    String body;
    if (role == Role.PROTOCOL) {
      body = Text.join("\n", Docstrings.of(call.summary()), "raise NotImplementedError");
    } else {
      String start =
          (result.equals("None") ? "" : "return ")
              + (awaits ? "await " : "")
              + (call.returnsStream() ? "self._stream(" : "self._call(");
      List<String> arguments =
          Stream.concat(Stream.of(names.method(call)), params.stream()).toList();
      body = Text.join("\n", docstring(call, params), Text.list(8, STEP, start, arguments, ")"));
    }
    String def = (awaits ? "async def " : "def ") + name + "(";
    return Text.list(4, STEP, def, signature(call, params, variables, role), ") -> " + result + ":")
        + "\n"
        + Text.indent(STEP, body);
  }

  private String resultOf(Call call, Role role) {
    String result = call.result() == null ? "None" : types.of(call.result(), scope);
    String wrapper =
        switch (role) {
          case CLIENT -> call.returnsStream() ? "Stream" : null;
          case ASYNC_CLIENT -> call.returnsStream() ? "AsyncStream" : null;
          case PROTOCOL -> call.returnsStream() ? "AnyIterable" : "MaybeAwaitable";
        };
    return wrapper == null ? result : names.seenFrom(scope, wrapper) + "[" + result + "]";
  }

  private List<String> signature(Call call, List<String> params, Scope variables, Role role) {
    List<String> signature = new ArrayList<>(List.of("self"));
    Param.Kind last = Param.Kind.POSITIONAL;
    boolean afterDefault = false;
    for (int i = 0; i < params.size(); i++) {
      Call.Parameter param = call.params().get(i);
      if (param.kind() == Param.Kind.KEYWORD_ONLY && last == Param.Kind.POSITIONAL) {
        signature.add("*");
      }
      last = param.kind();
      String declared = params.get(i) + ": " + annotation(param, role);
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

  private String annotation(Call.Parameter param, Role role) {
    if (param.isStream()) {
      String item = "[" + types.of(param.shape(), scope) + "]";
      Stream<String> kinds =
          switch (role) {
            case CLIENT -> Stream.of("Iterable");
            case ASYNC_CLIENT -> Stream.of("Iterable", "AsyncIterable");
            case PROTOCOL -> Stream.of("StreamArgument");
          };
      return PythonTypes.union(kinds.map(kind -> names.seenFrom(scope, kind) + item));
    }
    // Unlike a list, a Sequence of str is one of Optional[str] too.
    UnaryOperator<String> spelling =
        name ->
            names.seenFrom(
                scope, role == Role.PROTOCOL ? name : READ_ONLY.getOrDefault(name, name));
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
