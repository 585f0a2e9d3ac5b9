package dev.splatrpc.processor.clients.typescript;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.splatrpc.processor.clients.Scope;
import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Outline;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The names in one TypeScript module, so that its writers agree and nothing collides. */
final class TsNames {
  static final String STEP = "  ";

  private static final Set<String> KEYWORDS =
      Set.of(
          ("arguments await break case catch class const continue debugger default delete do else enum eval export"
                  + " extends false finally for function if implements import in instanceof interface let new null"
                  + " package private protected public return static super switch this throw true try typeof var"
                  + " void while with yield")
              .split(" "));

  /**
   * The names of JavaScript's own that a type must not hide, in its module or in its users' code.
   */
  private static final List<String> IN_MODULE =
      Names.words(
          "any never object symbol exports require AbortController AbortSignal Array AsyncGenerator AsyncIterable BigInt"
              + " Date Error Infinity Iterable JSON Map Math NaN Number Object Omit Promise RangeError Record Response Set"
              + " String Symbol SyntaxError TextDecoder TextEncoder TypeError URL Uint8Array WebSocket");

  private static final Set<String> IN_ERRORS =
      Set.copyOf(Names.words("name message stack cause code data constructor toString __proto__"));

  final String client;

  private final Scope module;
  private final Map<String, String> types;
  private final Map<String, String> inputs = new HashMap<>();
  private final Map<String, String> constants = new HashMap<>();

  /** {@code withInputs} are the types that have a second declaration, for arguments. */
  TsNames(Outline outline, Set<String> reserved, Set<String> withInputs) {
    module = scope(Stream.concat(reserved.stream(), IN_MODULE.stream()).collect(toSet()));
    client = module.add(outline.name() + "Client");
    types = module.addEach(outline.declarations().keySet());
    withInputs.forEach(name -> inputs.put(name, module.add(name + "Input")));
  }

  /** Returns a scope of variables or types. */
  static Scope scope(Set<String> reserved) {
    return new Scope(Scope::identifier, name -> KEYWORDS.contains(name) || reserved.contains(name));
  }

  /** Returns a scope of properties, which may have any name. */
  static Scope properties(Set<String> reserved) {
    return new Scope(name -> name, reserved::contains);
  }

  static List<String> keys(Declaration.Composite composite) {
    return properties(composite.isError() ? IN_ERRORS : Set.of())
        .addAll(composite.members().stream().map(Member::name).toList());
  }

  /** Returns a property's name as it is declared. */
  static String key(String name) {
    return name.matches("[A-Za-z_$][\\w$]*") ? name : Text.quote(name);
  }

  String type(String declaration) {
    return requireNonNull(types.get(declaration));
  }

  /** Returns the name of a type as an argument has it. */
  String input(String declaration) {
    return inputs.getOrDefault(declaration, type(declaration));
  }

  String codec(String declaration) {
    return tableEntry(declaration, declaration, "Codec");
  }

  String method(Call call) {
    return tableEntry(call.wireName(), call.name(), "Method");
  }

  private String tableEntry(String key, String name, String suffix) {
    return constants.computeIfAbsent(
        key + suffix,
        any -> module.add(Character.toLowerCase(name.charAt(0)) + name.substring(1) + suffix));
  }
}
