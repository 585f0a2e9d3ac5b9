package dev.splatrpc.processor.clients.python;

import static dev.splatrpc.processor.clients.python.PythonNames.STEP;

import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Writes the enums, dataclasses, exceptions and aliases. */
final class PythonDeclarations {
  private final Outline outline;
  private final PythonNames names;
  private final PythonTypes types;

  /** The aliases that have been begun, and the names of those that have not been written. */
  private final Set<String> begun = new HashSet<>();

  private final Set<String> unwritten = new HashSet<>();
  private final List<String> parts = new ArrayList<>();

  PythonDeclarations(Outline outline, PythonNames names, PythonTypes types) {
    this.outline = outline;
    this.names = names;
    this.types = types;
  }

  /** A default needs its enum, and an alias needs the types that it names. */
  String write() {
    outline.all(Declaration.Enumeration.class).forEach(each -> parts.add(enumeration(each)));
    outline.all(Declaration.Composite.class).forEach(each -> parts.add(composite(each)));
    for (Declaration.Union union : outline.all(Declaration.Union.class)) {
      Stream<String> cases = union.cases().stream().map(option -> names.type(option.composite()));
      parts.add(alias(union, PythonTypes.union(cases)));
    }
    List<Declaration.Alias> aliases = outline.all(Declaration.Alias.class);
    aliases.forEach(each -> unwritten.add(names.type(each.name())));
    aliases.forEach(this::addAlias);
    return String.join("\n\n\n", parts);
  }

  private String enumeration(Declaration.Enumeration enumeration) {
    Iterator<String> constants = PythonNames.constants(enumeration).iterator();
    List<String> lines = new ArrayList<>();
    for (Declaration.Constant constant : enumeration.constants()) {
      Object value = constant.value() instanceof String text ? Text.quote(text) : constant.value();
      lines.add(Text.join("\n", constants.next() + " = " + value, Docstrings.of(constant.doc())));
    }
    return declare(
        "class " + names.type(enumeration.name()) + "(enum.Enum):",
        Docstrings.of(enumeration.doc()),
        String.join("\n", lines));
  }

  private String composite(Declaration.Composite composite) {
    List<String> attributes = PythonNames.attributes(composite);
    Set<String> scope = Set.copyOf(attributes);
    List<String> lines = new ArrayList<>();
    outline.calls().stream()
        .flatMap(call -> call.errors().stream())
        .filter(error -> error.composite().equals(composite.name()))
        .findFirst()
        .ifPresent(error -> lines.add("code = " + error.code()));
    boolean afterDefault = false;
    for (int i = 0; i < attributes.size(); i++) {
      Member member = composite.members().get(i);
      String line =
          attributes.get(i)
              + ": "
              + (member.mayBeUnset()
                  ? types.orUnset(member.shape(), type -> names.seenFrom(scope, type))
                  : types.of(member.shape(), scope));
      if (composite.isError() || member.isRequired()) {
        // Java's order is kept, or arguments by position would change places. The server checks.
        String placeholder = afterDefault ? " = _OMITTED  # Required." : "";
        lines.add(Text.join("\n", line + placeholder, Docstrings.of(member.doc())));
      } else {
        afterDefault = true;
        Optional<String> literal = types.literal(member.defaultJson(), member.shape(), scope);
        String value =
            literal
                .map(PythonDeclarations::fresh)
                .orElse(member.mayBeUnset() ? "UNSET" : "_OMITTED");
        String doc =
            Docstrings.withDefault(member.doc(), literal.isEmpty() ? member.defaultJson() : null);
        lines.add(Text.join("\n", line + " = " + value, Docstrings.of(doc)));
      }
    }
    String name = names.type(composite.name());
    return declare(
        composite.isError()
            ? "@dataclasses.dataclass(eq=False, repr=False)\nclass " + name + "(_DeclaredError):"
            : "@dataclasses.dataclass\nclass " + name + ":",
        Docstrings.of(composite.doc()),
        String.join("\n", lines));
  }

  private static String fresh(String literal) {
    return literal.startsWith("[") || literal.startsWith("{")
        ? "dataclasses.field(default_factory=lambda: " + literal + ")"
        : literal;
  }

  private static String declare(String head, String docstring, String body) {
    String all = Text.join("\n\n", docstring, body);
    return head + "\n" + Text.indent(STEP, all.isEmpty() ? "pass" : all);
  }

  /**
   * Writes the aliases that this one names first. One that leads back to itself is named in quotes.
   */
  private void addAlias(Declaration.Alias alias) {
    if (begun.add(alias.name())) {
      addAliasesIn(alias.shape());
      parts.add(
          alias(
              alias,
              types.of(alias.shape(), name -> unwritten.contains(name) ? Text.quote(name) : name)));
      unwritten.remove(names.type(alias.name()));
    }
  }

  private void addAliasesIn(Shape shape) {
    shape.parts().forEach(this::addAliasesIn);
    if (shape instanceof Shape.Ref ref
        && outline.declaration(ref.name()) instanceof Declaration.Alias alias) {
      addAlias(alias);
    }
  }

  private String alias(Declaration declaration, String type) {
    return Text.join(
        "\n", names.type(declaration.name()) + " = " + type, Docstrings.of(declaration.doc()));
  }
}
