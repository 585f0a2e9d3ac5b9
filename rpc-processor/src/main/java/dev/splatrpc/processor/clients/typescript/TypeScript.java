package dev.splatrpc.processor.clients.typescript;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.clients.Language;
import dev.splatrpc.processor.clients.Scope;
import dev.splatrpc.processor.clients.Support;
import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.outline.Catalog;
import dev.splatrpc.processor.outline.Outline;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a TypeScript module for each service, and a folder for what they share. */
public final class TypeScript implements Language {
  private static final String SHARED = "_shared/";
  private static final List<String> MODULES =
      Names.words(
          "basics json values records signals messages methods address events post connection socket channel client");

  /** npm runs "prepare" before it packs, publishes or links a folder. */
  private static final String PACKAGE =
      """
      {
        "//": "%s",
        "name": "%s",
        "version": "%s",
        "type": "module",
        "sideEffects": false,
        "files": ["dist"],
        "types": "./dist/_shared/index.d.ts",
        "exports": {
          ".": "./dist/_shared/index.js",
          "./*.js": "./dist/*.js",
          "./*": "./dist/*.js"
        },
        "scripts": {
          "prepare": "node -e \\"fs.rmSync('dist', {recursive: true, force: true})\\" && npx --yes --package typescript@5 tsc --project ."
        }
      }
      """;

  private static final String CONFIG =
      """
      // %s
      {
        "compilerOptions": {
          "strict": true,
          "target": "es2020",
          "module": "nodenext",
          "types": [],
          "declaration": true,
          "rootDir": ".",
          "outDir": "dist"
        },
        "files": ["_shared/index.ts"]
      }
      """;

  private final Support support =
      new Support(
          TypeScript.class,
          MODULES,
          ".ts",
          Pattern.compile("(?m)^export (?:async )?(\\w+) (\\w+)"));

  @Override
  public String moduleName(Outline outline) {
    return Scope.identifier(outline.words("_")).replace('_', '-').replaceFirst("^-", "_");
  }

  @Override
  public Map<String, String> write(Catalog catalog, @Nullable Release release) {
    String heading = "// " + Language.heading() + "\n";
    Set<String> inputs = TsInputs.of(catalog.shared());
    // The package's main module has the clients beside the types.
    Set<String> reserved = new HashSet<>(support.names());
    catalog.services().forEach(service -> reserved.add(service.outline().name() + "Client"));
    TsNames shared = new TsNames(catalog.shared(), reserved, inputs);

    Map<String, String> files = new TreeMap<>();
    support.sources().forEach((name, source) -> files.put(SHARED + name, heading + source));
    files.put(SHARED + "model.ts", heading + model(catalog.shared(), shared));
    List<String> index = new ArrayList<>(List.of("export * from \"./basics.js\";"));
    index.add(
        TsImports.statement(
            "export",
            TsImports.typesOf(catalog.shared(), shared, name -> name, shared),
            "./model.js"));
    for (Catalog.Entry service : catalog.services()) {
      Map<String, String> sharedNames = service.sharedNames();
      Set<String> ownInputs = new TreeSet<>(sharedNames.keySet());
      ownInputs.removeIf(name -> !inputs.contains(sharedNames.get(name)));
      TsNames names = new TsNames(service.outline(), support.names(), ownInputs);
      String module = moduleName(service.outline());
      files.put(
          module + ".ts",
          "// " + Language.heading(service.outline()) + "\n\n" + service(service, names, shared));
      index.add(TsImports.statement("export", List.of(names.client), "../" + module + ".js"));
    }
    if (release != null) {
      files.put(SHARED + "index.ts", heading + Text.join("\n", index.stream()) + "\n");
      files.put(
          "package.json", PACKAGE.formatted(Language.heading(), release.name(), release.version()));
      files.put("tsconfig.json", CONFIG.formatted(Language.heading()));
    }
    return files;
  }

  private String model(Outline outline, TsNames names) {
    String declarations = TsDeclarations.write(outline, names);
    String codecs = new TsTables(outline, names).codecs();
    String imports = TsImports.ofSupport(support, "./", declarations, codecs);
    // A file with no import and no export would be no module.
    return "// The types that the services share, and how each travels.\n\n"
        + (declarations.isEmpty() ? "export {};" : Text.join("\n\n", imports, declarations, codecs))
        + "\n";
  }

  private String service(Catalog.Entry service, TsNames names, TsNames shared) {
    Outline outline = service.outline();
    UnaryOperator<String> sharedName = name -> requireNonNull(service.sharedNames().get(name));
    String client = new TsClient(outline, names).write();
    String tables = new TsTables(outline, names).methods();

    List<String> imported = new ArrayList<>(TsImports.typesOf(outline, names, sharedName, shared));
    Set<String> words = TsImports.wordsOf(tables);
    for (String name : outline.declarations().keySet()) {
      if (words.contains(names.codec(name))) {
        imported.add(TsImports.renamed(shared.codec(sharedName.apply(name)), names.codec(name)));
      }
    }
    String imports =
        Text.join(
            "\n",
            TsImports.ofSupport(support, "./" + SHARED, client, tables + " connect"),
            TsImports.statement("import", imported, "./" + SHARED + "model.js"));
    List<String> exported = TsImports.typesOf(outline, names, name -> name, names);
    String exports =
        Text.join(
            "\n",
            "export * from \"./" + SHARED + "basics.js\";",
            TsImports.statement("export", exported, ""));
    return Text.join("\n\n", imports, exports, client, tables) + "\n";
  }
}
