package dev.splatrpc.processor;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.clients.Language;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.outline.Catalog;
import dev.splatrpc.processor.read.ServiceReader;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Problem;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.annotation.processing.Filer;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import javax.tools.StandardLocation;

/**
 * Writes a module's clients in other languages. Nothing is written before the last round, so that a
 * refused build leaves the clients as they were.
 */
final class ClientFiles {
  private final Compilation compilation;
  private final Filer filer;
  private final ClientOptions options;
  private final List<Service> services = new ArrayList<>();

  private ClientFiles(Compilation compilation, Filer filer, ClientOptions options) {
    this.compilation = compilation;
    this.filer = filer;
    this.options = options;
  }

  static Optional<ClientFiles> ifRequested(Compilation compilation, Filer filer) {
    try {
      ClientOptions options = ClientOptions.of(compilation.options());
      return options.languages().isEmpty()
          ? Optional.empty()
          : Optional.of(new ClientFiles(compilation, filer, options));
    } catch (IllegalArgumentException e) {
      compilation.print(Diagnostic.Kind.ERROR, requireNonNull(e.getMessage()));
      return Optional.empty();
    }
  }

  void add(Service service) {
    services.add(service);
  }

  /** Writes every file, or none if any is in the way or anything else has been refused. */
  void finish() {
    Catalog catalog = Catalog.of(services);
    List<String> origins =
        catalog.services().stream().map(service -> service.outline().origin()).toList();
    Map<ClientFolder, Map<String, String>> planned = new LinkedHashMap<>();
    try {
      Path classes = classOutput();
      for (Map.Entry<Path, Language> language : options.languages().entrySet()) {
        ClientFolder folder = new ClientFolder(language.getKey());
        if (hasDistinctNames(catalog, language.getValue())
            && mayReplace(folder, language.getKey(), classes, origins)) {
          Map<String, String> files =
              services.isEmpty() ? Map.of() : language.getValue().write(catalog, options.release());
          folder
              .inTheWayOf(files.keySet())
              .ifPresent(
                  file ->
                      refuse(
                          "A client replaces only a file that was generated",
                          file + " was not",
                          "Move it, or name another folder"));
          planned.put(folder, files);
        }
      }
      for (Map.Entry<ClientFolder, Map<String, String>> each : planned.entrySet()) {
        if (!compilation.hasFailed()) {
          each.getKey().replace(each.getValue(), classes, origins);
        }
      }
    } catch (IOException | InvalidPathException e) {
      refuse(
          "Clients need a folder that can be written",
          "one failed with " + e,
          "Correct -A" + ClientOptions.FOLDER);
    }
  }

  /**
   * Returns the folder that this compile puts its classes in, which is what tells one module from
   * another.
   */
  private Path classOutput() throws IOException {
    URI place = filer.getResource(StandardLocation.CLASS_OUTPUT, "", "splat").toUri();
    return "file".equals(place.getScheme())
        ? requireNonNull(Path.of(place).getParent()).normalize()
        : Path.of("").toAbsolutePath();
  }

  private boolean hasDistinctNames(Catalog catalog, Language language) {
    Map<String, String> origins = new HashMap<>();
    for (Catalog.Entry service : catalog.services()) {
      String name = language.moduleName(service.outline());
      String earlier = origins.putIfAbsent(name, service.outline().origin());
      if (earlier != null) {
        TypeElement later = compilation.elements.getTypeElement(service.outline().origin());
        compilation.report(
            new Problem(
                later,
                "Each service needs a file name of its own",
                earlier + " has " + name + " too",
                "Rename one of them"));
        return false;
      }
    }
    return true;
  }

  /**
   * Returns whether the folder is this module's, and this compile has all of the module's services.
   */
  private boolean mayReplace(ClientFolder folder, Path path, Path classes, List<String> origins) {
    Path owner = folder.owner().orElse(classes);
    // An IDE may compile the same module into another folder.
    if (!owner.equals(classes) && Collections.disjoint(origins, folder.services())) {
      if (isTestsOf(owner, classes) && !origins.isEmpty()) {
        compilation.print(
            Diagnostic.Kind.NOTE,
            "The services of tests get no clients in " + path + ", which has the module's own.");
      } else if (!origins.isEmpty()) {
        refuse(
            "Each module needs a folder of its own for its clients",
            path + " has those of " + String.join(", ", folder.services()),
            "Name another folder, or delete that one if they are no longer wanted, and clean");
      }
      return false;
    }
    List<String> unseen =
        folder.services().stream()
            .filter(name -> !origins.contains(name) && isCompiledInto(classes, name))
            .toList();
    if (!unseen.isEmpty() && !origins.isEmpty()) {
      compilation.print(
          Diagnostic.Kind.WARNING,
          "The clients in "
              + path
              + " are left as they were, because this compile does not include "
              + unseen.get(0)
              + ". Rebuild the whole module.");
    }
    return unseen.isEmpty();
  }

  /** Maven gives the compile of a module's tests the same options. */
  private static boolean isTestsOf(Path owner, Path classes) {
    return classes.equals(owner.resolveSibling("test-classes"));
  }

  /** Returns whether an earlier compile has left a service in a folder of classes. */
  private boolean isCompiledInto(Path classes, String service) {
    TypeElement type = compilation.elements.getTypeElement(service);
    return ServiceReader.isService(type)
        && Files.exists(
            classes.resolve(
                compilation.elements.getBinaryName(type).toString().replace('.', '/') + ".class"));
  }

  private void refuse(String rule, String found, String fix) {
    if (services.isEmpty()) {
      compilation.print(Diagnostic.Kind.ERROR, rule + ", but " + found + ". " + fix + ".");
    } else {
      compilation.report(
          new Problem(
              compilation.elements.getTypeElement(services.get(0).type().canonicalName()),
              rule,
              found,
              fix));
    }
  }
}
