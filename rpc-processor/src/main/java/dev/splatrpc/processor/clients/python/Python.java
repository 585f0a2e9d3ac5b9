package dev.splatrpc.processor.clients.python;

import dev.splatrpc.processor.clients.Language;
import dev.splatrpc.processor.clients.Scope;
import dev.splatrpc.processor.clients.Support;
import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.openrpc.OpenRpcWriter;
import dev.splatrpc.processor.outline.Catalog;
import dev.splatrpc.processor.outline.Outline;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a Python package for each service, and one more for what they share. They are packages,
 * and not plain modules, because only a package can say that it is typed once it has been
 * installed.
 */
public final class Python implements Language {
  private static final String GAP = "\n\n\n";
  private static final List<String> MODULES =
      Names.words(
          "__init__ basics times values time_codecs records threads messages methods address options web clients"
              + " links posts lines session async_bodies async_posts async_lines async_session async_streams"
              + " limits binding handlers runners served endpoint posted wsgi asgi stdio dispatcher");
  private static final List<String> PUBLIC =
      Names.words(
          "AnyIterable AsyncStream MaybeAwaitable RpcCall RpcError Stream StreamArgument UNSET Unset");

  private static final String PROJECT =
      """
      # %s
      [build-system]
      requires = ["setuptools>=69"]
      build-backend = "setuptools.build_meta"

      [project]
      name = "%s"
      version = "%s"
      requires-python = ">=3.9"

      [tool.setuptools]
      %s
      """;

  private final Support support =
      new Support(
          Python.class, MODULES, ".py", Pattern.compile("(?m)^(class |def |)(\\w+)(?=[(:]| =)"));

  /** A module of such a name would hide one of Python's own, or be hidden by it. */
  private final Set<String> standardModules =
      Set.of(Support.resource(Python.class, "standard-modules.txt").strip().split("\\s+"));

  @Override
  public String moduleName(Outline outline) {
    return PythonNames.scope(standardModules).add(outline.words("_"));
  }

  @Override
  public Map<String, String> write(Catalog catalog, @Nullable Release release) {
    List<String> packages =
        new ArrayList<>(
            catalog.services().stream().map(each -> moduleName(each.outline())).toList());
    // Named after the package, or else a service, so that two modules' clients can be installed
    // together.
    String shared =
        "_"
            + Scope.identifier(release == null ? packages.get(0) : release.plainName())
                .toLowerCase(Locale.ROOT)
            + "_rpc";
    String heading = "# " + Language.heading() + "\n";
    PythonNames sharedNames = new PythonNames(catalog.shared(), support.names());

    Map<String, String> files = new TreeMap<>();
    support.sources().forEach((name, source) -> files.put(shared + "/" + name, heading + source));
    files.put(shared + "/model.py", heading + model(catalog.shared(), sharedNames));
    for (Catalog.Entry service : catalog.services()) {
      String folder = moduleName(service.outline()) + "/";
      String ownHeading = "# " + Language.heading(service.outline()) + "\n";
      String document = Json.compact(OpenRpcWriter.write(service.outline()));
      files.put(folder + "__init__.py", ownHeading + service(service, shared, sharedNames));
      files.put(folder + "_discovery.py", ownHeading + "_OPENRPC = " + Text.quote(document) + "\n");
    }
    packages.add(shared);
    packages.forEach(name -> files.put(name + "/py.typed", heading));
    if (release != null) {
      String list =
          Text.list(
              0,
              PythonNames.STEP,
              "packages = [",
              packages.stream().map(Text::quote).toList(),
              "]");
      files.put(
          "pyproject.toml",
          PROJECT.formatted(Language.heading(), release.plainName(), versionOf(release), list));
    }
    return files;
  }

  /** Python has no word for Maven's snapshots, and calls them development releases. */
  private static String versionOf(Release release) {
    return release.version().replaceFirst("-SNAPSHOT$", ".dev0");
  }

  private String model(Outline outline, PythonNames names) {
    String declarations =
        new PythonDeclarations(outline, names, new PythonTypes(outline, names)).write();
    String code =
        Text.join(GAP, declarations, names.standIns(), new PythonTables(outline, names).codecs());
    String doc = Docstrings.of("The types that the services share, and how each travels.");
    return Text.join(
            GAP, Text.join("\n\n", doc, new PythonImports(support, "", code).write()), code)
        + "\n";
  }

  private String service(Catalog.Entry service, String shared, PythonNames sharedNames) {
    Outline outline = service.outline();
    PythonNames names = new PythonNames(outline, support.names());
    PythonClasses classes = new PythonClasses(outline, names, new PythonTypes(outline, names));
    String own = Text.join(GAP, classes.clients(), classes.protocol());
    String tables = new PythonTables(outline, names).methods();
    String code = Text.join(GAP, own, names.standIns(), tables, classes.dispatcher());

    PythonImports imports =
        new PythonImports(support, shared, code + " " + String.join(" ", PUBLIC));
    service
        .sharedNames()
        .forEach(
            (name, sharedName) -> {
              imports.add(shared + ".model", sharedNames.type(sharedName), names.type(name));
              if (imports.uses(names.codec(name))) {
                imports.add(shared + ".model", sharedNames.codec(sharedName), names.codec(name));
              }
            });
    imports.add("._discovery", "_OPENRPC", "_OPENRPC");
    List<String> all =
        Stream.concat(names.exported(), PUBLIC.stream()).sorted().map(Text::quote).toList();
    String exports = Text.list(0, PythonNames.STEP, "__all__ = [", all, "]");
    return Text.join("\n\n", Docstrings.of(outline.doc()), imports.write(), exports)
        + GAP
        + code
        + "\n";
  }
}
