package dev.splatrpc.processor.clients.python;

import dev.splatrpc.processor.clients.Language;
import dev.splatrpc.processor.clients.Support;
import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.outline.Outline;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Puts a service's Python module together: what a reader wants first, and the machinery last. */
public final class Python implements Language {
  private static final String GAP = "\n\n\n";
  private static final List<String> FIRST = List.of("basics.py", "clients.py");
  private static final List<String> LAST =
      Names.words(
          "times.py values.py time_codecs.py records.py threads.py messages.py methods.py address.py"
              + " bodies.py posts.py lines.py session.py channel.py streams.py");

  private static final Pattern NOT_CODE =
      Pattern.compile(
          "#.*|\"\"\"(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+\"\"\"|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|'(?:[^'\\\\\\n]++|\\\\.)*+'");

  private final Support support =
      new Support(
          Python.class, Stream.concat(FIRST.stream(), LAST.stream()).toList(), Python::codeOf);
  private final Set<String> supportWords = support.words();

  /** A module of such a name would hide one of Python's own, or be hidden by it. */
  private final Set<String> standardModules =
      Set.of(Support.resource(Python.class, "standard-modules.txt").strip().split("\\s+"));

  @Override
  public String fileName(Outline outline) {
    return PythonNames.scope(standardModules).add(outline.words("_")) + ".py";
  }

  @Override
  public String write(Outline outline) {
    PythonNames names = new PythonNames(outline, supportWords);
    PythonTypes types = new PythonTypes(outline, names);
    String declarations = new PythonDeclarations(outline, names, types).write();
    PythonClients clients = new PythonClients(outline, names, types);
    String own = Text.join(GAP, declarations, clients.write());
    String tables = Text.join(GAP, new PythonTables(outline, names).write(), names.standIns());
    List<Support.Piece> pieces = support.neededBy(support.wordsOf(own + "\n" + tables));
    String code =
        Text.join(
            GAP,
            clients.freeNames(paragraphs(pieces, FIRST)),
            own,
            "# What follows carries the calls. It is the same for every service, down to the tables at the end.",
            paragraphs(pieces, LAST),
            tables);
    Stream<String> exported =
        Stream.concat(
            names.exported(),
            pieces.stream().map(Support.Piece::name).filter(name -> !name.startsWith("_")));
    String imports = PythonImports.of(support.imports(), support.wordsOf(code));
    List<String> all = exported.sorted().map(Text::quote).toList();
    String exports = Text.list(0, PythonNames.STEP, "__all__ = [", all, "]");
    String doc = Docstrings.of(outline.doc());
    String head = Text.join("\n\n", doc, "from __future__ import annotations", imports, exports);
    return "# " + Text.visible(outline.heading()) + "\n" + head + GAP + code + "\n";
  }

  /** Keeps constants together, and sets classes and functions apart. */
  private static String paragraphs(List<Support.Piece> pieces, List<String> modules) {
    StringBuilder text = new StringBuilder();
    boolean afterLine = false;
    for (Support.Piece piece : pieces) {
      if (modules.contains(piece.module())) {
        boolean isLine = !piece.text().contains("\n");
        text.append(text.isEmpty() ? "" : isLine && afterLine ? "\n" : GAP).append(piece.text());
        afterLine = isLine;
      }
    }
    return text.toString();
  }

  /** Takes comments and strings out, but leaves what an f-string has in braces. */
  private static String codeOf(String source) {
    return NOT_CODE
        .matcher(source)
        .replaceAll(
            found -> {
              boolean formatted = found.start() > 0 && source.charAt(found.start() - 1) == 'f';
              return formatted
                  ? Matcher.quoteReplacement(found.group().replaceAll("(^|})[^{]*", " "))
                  : " ";
            });
  }
}
