package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.clients.Language;
import dev.splatrpc.processor.clients.Outline;
import dev.splatrpc.processor.clients.python.Python;
import dev.splatrpc.processor.clients.typescript.TypeScript;
import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.read.Problem;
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
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;

/** Writes clients in other languages, into the folder that the compiler's options name. */
final class ClientFiles {
  static final String LANGUAGES_OPTION = "splat.clients";
  static final String FOLDER_OPTION = "splat.clients.dir";

  private static final Map<String, Supplier<Language>> LANGUAGES =
      Map.of("python", Python::new, "typescript", TypeScript::new);
  private static final Pattern HEADING = Pattern.compile("\\S+ " + Outline.MARK + "(\\S+)\\. ");

  private final ProcessingEnvironment environment;

  /** By the folder of each. */
  private final Map<Path, Language> languages = new TreeMap<>();

  private ClientFiles(ProcessingEnvironment environment) {
    this.environment = environment;
  }

  /**
   * An empty list of languages asks for nothing, so that a build's property can switch clients off.
   */
  static Optional<ClientFiles> ifRequested(ProcessingEnvironment environment) {
    Map<String, String> options = environment.getOptions();
    String folder = requireNonNullElse(options.get(FOLDER_OPTION), "");
    ClientFiles files = new ClientFiles(environment);
    if (!options.containsKey(LANGUAGES_OPTION) && !folder.isBlank()) {
      files.refuse(
          "-A" + FOLDER_OPTION + " is given alone",
          "Add -A" + LANGUAGES_OPTION + "=python,typescript, or one of them");
    }
    for (String name : requireNonNullElse(options.get(LANGUAGES_OPTION), "").split(",", -1)) {
      if (!name.isBlank() && !files.add(name.strip().toLowerCase(Locale.ROOT), folder)) {
        return Optional.empty();
      }
    }
    return files.languages.isEmpty() ? Optional.empty() : Optional.of(files);
  }

  private boolean add(String name, String folder) {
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
    environment
        .getMessager()
        .printMessage(
            Diagnostic.Kind.ERROR,
            "Clients need a language that we know and a folder, but " + found + ". " + fix + ".");
    return false;
  }

  /** Writes the files of one service, and returns what stood in the way. */
  List<Problem> write(TypeElement type, Service service) {
    Outline outline = Outline.of(service);
    List<Problem> problems = new ArrayList<>();
    languages.forEach(
        (folder, language) -> {
          try {
            write(type, folder.resolve(language.fileName(outline)), language.write(outline))
                .ifPresent(problems::add);
          } catch (IOException | InvalidPathException e) {
            problems.add(
                new Problem(
                    type,
                    null,
                    "Clients need a folder that can be written",
                    "one in " + folder + " failed with " + e,
                    "Correct -A" + FOLDER_OPTION));
          }
        });
    return problems;
  }

  /** A file that has not changed keeps its date, so that nothing which watches it runs again. */
  private Optional<Problem> write(TypeElement type, Path file, String text) throws IOException {
    String old = Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
    // Not only on the first line, because a team's tools may put a licence above it.
    Matcher heading = HEADING.matcher(old);
    if (!old.isBlank() && !heading.find()) {
      return Optional.of(
          new Problem(
              type,
              null,
              "A client replaces only a file that was generated",
              file + " was not",
              "Move it, or name another folder"));
    } else if (!old.isBlank() && isAnotherService(heading.group(1), type)) {
      return Optional.of(
          new Problem(
              type,
              null,
              "Each service needs a file name of its own",
              heading.group(1) + " has " + file + " too",
              "Rename one of them, or delete the file if that is a service no longer"));
    } else if (!old.equals(text)) {
      Files.createDirectories(requireNonNull(file.getParent()));
      Files.writeString(file, text);
    }
    return Optional.empty();
  }

  private boolean isAnotherService(String name, TypeElement type) {
    return !type.getQualifiedName().contentEquals(name)
        && environment.getElementUtils().getTypeElement(name) != null;
  }
}
