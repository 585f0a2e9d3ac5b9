package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.clients.Language;
import dev.splatrpc.processor.clients.python.Python;
import dev.splatrpc.processor.clients.typescript.TypeScript;
import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.read.ServiceReader;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.Diagnostic;

/**
 * Writes clients in other languages, into the folder that the compiler's options name. Nothing is
 * written before the last round, so that a refused build leaves the clients as they were.
 */
final class ClientFiles {
  static final String LANGUAGES_OPTION = "splat.clients";
  static final String FOLDER_OPTION = "splat.clients.dir";

  private static final Map<String, Supplier<Language>> LANGUAGES =
      Map.of("python", Python::new, "typescript", TypeScript::new);
  private static final Pattern HEADING = Pattern.compile("\\S+ " + Outline.MARK + "(\\S+)\\. ");

  private final Compilation compilation;
  private final List<Outline> services = new ArrayList<>();

  /** By the folder of each. */
  private final Map<Path, Language> languages = new TreeMap<>();

  private ClientFiles(Compilation compilation) {
    this.compilation = compilation;
  }

  /**
   * An empty list of languages asks for nothing, so that a build's property can switch clients off.
   */
  static Optional<ClientFiles> ifRequested(Compilation compilation) {
    Map<String, String> options = compilation.options();
    String folder = requireNonNullElse(options.get(FOLDER_OPTION), "");
    ClientFiles files = new ClientFiles(compilation);
    if (!options.containsKey(LANGUAGES_OPTION) && !folder.isBlank()) {
      files.refuse(
          "-A" + FOLDER_OPTION + " is given alone",
          "Add -A" + LANGUAGES_OPTION + "=python,typescript, or one of them");
    }
    for (String name : requireNonNullElse(options.get(LANGUAGES_OPTION), "").split(",", -1)) {
      if (!name.isBlank() && !files.addLanguage(name.strip().toLowerCase(Locale.ROOT), folder)) {
        return Optional.empty();
      }
    }
    return files.languages.isEmpty() ? Optional.empty() : Optional.of(files);
  }

  private boolean addLanguage(String name, String folder) {
    Supplier<Language> language = LANGUAGES.get(name);
    if (language == null) {
      return refuse(
          "-A" + LANGUAGES_OPTION + " names " + Json.compact(name),
          "Name python, typescript or both, with a comma between");
    } else if (folder.isBlank()) {
      return refuse("no folder is named", "Add -A" + FOLDER_OPTION + "=DIR");
    }
    try {
      languages.put(Path.of(folder, name), language.get());
      return true;
    } catch (InvalidPathException e) {
      return refuse(
          Json.compact(folder) + " is no path: " + e.getReason(), "Correct -A" + FOLDER_OPTION);
    }
  }

  private boolean refuse(String found, String fix) {
    compilation.print(
        Diagnostic.Kind.ERROR,
        "Clients need a language that we know and a folder, but " + found + ". " + fix + ".");
    return false;
  }

  void add(Outline service) {
    services.add(service);
  }

  /** Writes every file, or none if any is in the way or anything else has been refused. */
  void finish() {
    Map<Path, String> texts = new TreeMap<>();
    try {
      for (Outline service : services) {
        for (Map.Entry<Path, Language> language : languages.entrySet()) {
          Path file = language.getKey().resolve(language.getValue().fileName(service));
          String old = texts.containsKey(file) ? texts.get(file) : read(file);
          checkReplaceable(service, file, old);
          texts.put(file, language.getValue().write(service));
        }
      }
      for (Map.Entry<Path, String> file : texts.entrySet()) {
        // A file that has not changed keeps its date, so that nothing which watches it runs again.
        if (!compilation.hasFailed() && !read(file.getKey()).equals(file.getValue())) {
          Files.createDirectories(requireNonNull(file.getKey().getParent()));
          Files.writeString(file.getKey(), file.getValue());
        }
      }
    } catch (IOException | InvalidPathException e) {
      report(
          services.get(0),
          "Clients need a folder that can be written",
          "one failed with " + e,
          "Correct -A" + FOLDER_OPTION);
    }
  }

  private static String read(Path file) throws IOException {
    return Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
  }

  private void checkReplaceable(Outline service, Path file, String old) {
    // Not only on the first line, because a team's tools may put a licence above it.
    Matcher heading = HEADING.matcher(old);
    if (!old.isBlank() && !heading.find()) {
      report(
          service,
          "A client replaces only a file that was generated",
          file + " was not",
          "Move it, or name another folder");
    } else if (!old.isBlank()
        && !heading.group(1).equals(service.origin())
        && ServiceReader.isService(compilation.elements.getTypeElement(heading.group(1)))) {
      report(
          service,
          "Each service needs a file name of its own",
          heading.group(1) + " has " + file + " too",
          "Rename one of them");
    }
  }

  private void report(Outline service, String rule, String found, String fix) {
    compilation.report(
        new Problem(compilation.elements.getTypeElement(service.origin()), rule, found, fix));
  }
}
