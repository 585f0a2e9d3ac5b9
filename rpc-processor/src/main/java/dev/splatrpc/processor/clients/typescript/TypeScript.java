package dev.splatrpc.processor.clients.typescript;

import dev.splatrpc.processor.clients.Language;
import dev.splatrpc.processor.clients.Scope;
import dev.splatrpc.processor.clients.Support;
import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.outline.Outline;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts a service's TypeScript module together: what a reader wants first, and the machinery last.
 */
public final class TypeScript implements Language {
  private static final String PUBLIC = "basics.ts";
  private static final List<String> MODULES =
      Names.words(
          PUBLIC
              + " json.ts values.ts records.ts messages.ts methods.ts events.ts post.ts connection.ts socket.ts channel.ts");

  private static final Pattern NOT_CODE =
      Pattern.compile(
          "(`[^`\\n]*+`)|/\\*(?:[^*]++|\\*(?!/))*+\\*/|//.*|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|'(?:[^'\\\\\\n]++|\\\\.)*+'");

  private final Support support = new Support(TypeScript.class, MODULES, TypeScript::codeOf);
  private final Set<String> supportWords = support.words();

  @Override
  public String fileName(Outline outline) {
    return Scope.identifier(outline.words("_")).replace('_', '-').replaceFirst("^-", "_") + ".ts";
  }

  @Override
  public String write(Outline outline) {
    TsNames names = new TsNames(outline, supportWords);
    String own =
        Text.join(
            "\n\n", TsDeclarations.write(outline, names), new TsClient(outline, names).write());
    String tables = new TsTables(outline, names).write();
    List<String> parts = new ArrayList<>(List.of("// " + Text.visible(outline.heading())));
    List<Support.Piece> pieces = support.neededBy(support.wordsOf(own + "\n" + tables));
    pieces.stream()
        .filter(piece -> piece.module().equals(PUBLIC))
        .forEach(piece -> parts.add(piece.text()));
    parts.add(own);
    parts.add(
        "// What follows carries the calls. It is the same for every service, down to the tables at the end.");
    pieces.stream()
        .filter(piece -> !piece.module().equals(PUBLIC))
        .forEach(piece -> parts.add(piece.text().replaceFirst("(?m)^export ", "")));
    return String.join("\n\n", parts) + "\n\n" + tables + "\n";
  }

  /** Takes comments and strings out, but leaves what a template has in braces. */
  private static String codeOf(String source) {
    return NOT_CODE
        .matcher(source)
        .replaceAll(
            found ->
                found.group(1) == null
                    ? " "
                    : Matcher.quoteReplacement(found.group().replaceAll("(^|})[^$]*", " ")));
  }
}
