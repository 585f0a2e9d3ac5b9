package dev.splatrpc.processor.clients.typescript;

import dev.splatrpc.processor.clients.Support;
import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Outline;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Writes imports and exports, so that they compile under {@code verbatimModuleSyntax} and {@code
 * noUnusedLocals}.
 */
final class TsImports {
  private static final Pattern NOT_CODE =
      Pattern.compile("/\\*(?:[^*]++|\\*(?!/))*+\\*/|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"");

  private TsImports() {}

  static Set<String> wordsOf(String code) {
    return Support.wordsOf(code, NOT_CODE);
  }

  /**
   * Of the {@code declarations} only types count, as a member there may be named like a function of
   * the support.
   */
  static String ofSupport(Support support, String folder, String declarations, String tables) {
    Set<String> words = new HashSet<>(wordsOf(tables));
    wordsOf(declarations).stream().filter(word -> word.startsWith("Rpc")).forEach(words::add);
    return Text.join(
        "\n",
        support.exportsAmong(words).entrySet().stream()
            .map(
                module ->
                    statement(
                        "import",
                        module.getValue().stream().map(TsImports::specifier).toList(),
                        folder + module.getKey() + ".js")));
  }

  private static String specifier(Support.Export export) {
    return (export.keyword().matches("interface|type") ? "type " : "") + export.name();
  }

  /**
   * Lists the types of an outline, to take them from a module that may name them otherwise.
   *
   * @param there gives the name of a declaration in that module's outline
   */
  static List<String> typesOf(
      Outline outline, TsNames names, UnaryOperator<String> there, TsNames namesThere) {
    List<String> specifiers = new ArrayList<>();
    outline
        .declarations()
        .forEach(
            (name, declaration) -> {
              boolean isValue =
                  declaration instanceof Declaration.Enumeration
                      || (declaration instanceof Declaration.Composite composite
                          && composite.isError());
              specifiers.add(
                  (isValue ? "" : "type ")
                      + renamed(namesThere.type(there.apply(name)), names.type(name)));
              if (!names.input(name).equals(names.type(name))) {
                specifiers.add(
                    "type " + renamed(namesThere.input(there.apply(name)), names.input(name)));
              }
            });
    return specifiers;
  }

  static String renamed(String name, String as) {
    return name.equals(as) ? name : name + " as " + as;
  }

  /**
   * Returns an import or an export, or nothing if there is nothing to name. The module may be
   * empty.
   */
  static String statement(String keyword, List<String> specifiers, String module) {
    String end = module.isEmpty() ? "};" : "} from " + Text.quote(module) + ";";
    String text = Text.list(2, TsNames.STEP, keyword + " {", specifiers, end);
    return specifiers.isEmpty()
        ? ""
        : text.contains("\n") ? text : text.replace("{", "{ ").replace("}", " }");
  }
}
