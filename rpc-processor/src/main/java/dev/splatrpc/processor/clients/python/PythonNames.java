package dev.splatrpc.processor.clients.python;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.splatrpc.processor.clients.Scope;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Outline;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The names in one Python module, so that its writers agree and nothing collides. */
final class PythonNames {
  static final String STEP = "    ";

  private static final Set<String> KEYWORDS =
      Set.of(
          ("False None True and as assert async await break class continue def del elif else except finally for from"
                  + " global if import in is lambda nonlocal not or pass raise return try while with yield")
              .split(" "));

  /** What the body of a class uses, and no stand-in could replace. */
  private static final Set<String> IN_EVERY_CLASS =
      Set.of("Any", "Optional", "Union", "UNSET", "_OMITTED", "dataclasses", "mro");

  private static final Set<String> IN_ERRORS =
      Set.of(
          ("code message data args with_traceback add_note PARSE_ERROR INVALID_REQUEST METHOD_NOT_FOUND INVALID_PARAMS INTERNAL_ERROR OVERLOADED"
                  + " DEADLINE_EXCEEDED UNAUTHENTICATED FORBIDDEN LIMIT_EXCEEDED UNAVAILABLE CANCELLED")
              .split(" "));

  /** The names of Python's own that a type must not hide, in its module or in its users' code. */
  private static final List<String> IN_MODULES =
      Names.words(
          "Any ArithmeticError AsyncIterable AsyncIterator AttributeError Callable ConnectionError Coroutine Decimal EOFError"
              + " Exception Final Generator Generic Iterable Iterator Literal Mapping NotImplementedError OSError Optional"
              + " RecursionError RuntimeError Sequence StopAsyncIteration StopIteration TypeError TypeVar UUID Union ValueError");

  /** What the base classes of the clients have. */
  private static final Set<String> IN_CLIENTS =
      Set.copyOf(
          Names.words(
              "_call _close _lease _open _options _request _session _stream _with_options"));

  private static final Set<String> IN_ENUMS = Set.of("name", "value");

  final String client;
  final String asyncClient;
  final String protocol;
  final String dispatcher;

  private final Outline outline;
  private final Scope module;
  private final Map<String, String> types;
  private final Map<String, String> constants = new HashMap<>();
  private final Map<String, String> standIns = new TreeMap<>();

  PythonNames(Outline outline, Set<String> supportNames) {
    this.outline = outline;
    Set<String> reserved = new HashSet<>(supportNames);
    reserved.addAll(IN_MODULES);
    module = scope(reserved);
    client = module.add(outline.name() + "Client");
    asyncClient = module.add("Async" + outline.name() + "Client");
    types = module.addEach(outline.declarations().keySet());
    protocol = module.add(outline.name());
    dispatcher = module.add(outline.name() + "Dispatcher");
  }

  static Scope scope(Set<String> reserved) {
    return new Scope(
        PythonNames::spell, name -> KEYWORDS.contains(name) || reserved.contains(name));
  }

  /** In a class, two leading underscores would make a name private or special. */
  private static String spell(String text) {
    String name = Scope.identifier(text);
    return name.startsWith("__")
        ? name.replaceFirst("_+", "_").replaceFirst("^_$", "_x") + "_"
        : name;
  }

  /** Returns the names of a class's attributes. */
  static List<String> inClass(List<String> wanted, Set<String> reserved) {
    return scope(Stream.concat(IN_EVERY_CLASS.stream(), reserved.stream()).collect(toSet()))
        .addAll(wanted);
  }

  static List<String> attributes(Declaration.Composite composite) {
    return inClass(
        composite.members().stream().map(Member::name).toList(),
        composite.isError() ? IN_ERRORS : Set.of());
  }

  /** An enum keeps names with one underscore at each end for itself. */
  static List<String> constants(Declaration.Enumeration enumeration) {
    Stream<String> names =
        enumeration.constants().stream()
            .map(constant -> spell(constant.name()))
            .map(name -> name.replaceFirst("^_(.*[^_])?_$", "$0_").replaceFirst("^__+$", "_x__"));
    return inClass(names.toList(), IN_ENUMS);
  }

  /** Returns the names of the service's methods, in the order of its calls. */
  List<String> methods() {
    return inClass(outline.calls().stream().map(Call::name).toList(), IN_CLIENTS);
  }

  /** Returns a scope for a method's parameters, which leaves alone what its body uses. */
  Scope variables(Call call) {
    return scope(Set.of("self", method(call), "Stream", "AsyncStream", "NotImplementedError"));
  }

  List<String> parameters(Call call) {
    return variables(call).addAll(call.params().stream().map(Call.Parameter::name).toList());
  }

  String type(String declaration) {
    return requireNonNull(types.get(declaration));
  }

  /** Returns an expression for a constant of an enum. */
  String constant(Declaration.Enumeration enumeration, Declaration.Constant constant) {
    return type(enumeration.name())
        + "."
        + constants(enumeration).get(enumeration.constants().indexOf(constant));
  }

  String codec(String declaration) {
    return tableEntry(declaration, declaration, "_CODEC");
  }

  String method(Call call) {
    return tableEntry(call.wireName(), call.name(), "_METHOD");
  }

  private String tableEntry(String key, String name, String suffix) {
    return constants.computeIfAbsent(
        key + suffix,
        any ->
            module.add(
                "_"
                    + name.replaceAll("([a-z0-9])([A-Z])", "$1_$2").toUpperCase(Locale.ROOT)
                    + suffix));
  }

  /**
   * Returns how a class with these attributes can refer to a type. A method named {@code list} or a
   * member named {@code date} hides the type of that name, so it goes by another.
   */
  String seenFrom(Set<String> attributes, String type) {
    if (!attributes.contains(type)) {
      return type;
    }
    Stream<String> known =
        standIns.keySet().stream().filter(name -> type.equals(standIns.get(name)));
    String standIn =
        Stream.concat(known, Stream.generate(() -> module.add("_" + type)))
            .filter(name -> !attributes.contains(name))
            .findFirst()
            .orElseThrow();
    standIns.put(standIn, type);
    return standIn;
  }

  /** Returns the definitions of the names that {@link #seenFrom} has given so far. */
  String standIns() {
    return standIns.isEmpty()
        ? ""
        : standIns.entrySet().stream()
            .map(entry -> entry.getKey() + " = " + entry.getValue())
            .collect(joining("\n", "# For classes in which an attribute hides a type.\n", ""));
  }

  Stream<String> exported() {
    return Stream.concat(
        Stream.of(client, asyncClient, protocol, dispatcher),
        outline.declarations().keySet().stream().map(this::type));
  }
}
