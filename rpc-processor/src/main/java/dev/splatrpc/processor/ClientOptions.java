package dev.splatrpc.processor;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.clients.Language;
import dev.splatrpc.processor.clients.python.Python;
import dev.splatrpc.processor.clients.typescript.TypeScript;
import dev.splatrpc.processor.json.Json;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the compiler's options ask for in other languages.
 *
 * @param languages by the folder of each
 * @param release the package that they are to be published as, if one is named
 */
record ClientOptions(Map<Path, Language> languages, Language.@Nullable Release release) {
  static final String LANGUAGES = "splat.clients";
  static final String FOLDER = "splat.clients.dir";
  static final String NAME = "splat.clients.name";
  static final String VERSION = "splat.clients.version";

  private static final Map<String, Supplier<Language>> KNOWN =
      Map.of("python", Python::new, "typescript", TypeScript::new);

  /** What both PyPI and npm take. */
  private static final Pattern PACKAGE_NAME =
      Pattern.compile("(@[a-z0-9][a-z0-9._-]*/)?[a-z0-9]([a-z0-9._-]*[a-z0-9])?");

  private static final Pattern PACKAGE_VERSION =
      Pattern.compile(
          "(0|[1-9]\\d*)(\\.(0|[1-9]\\d*)){2}(-(SNAPSHOT|(?i:alpha|beta|rc|dev)([.-]?(0|[1-9]\\d*))?))?");

  /**
   * Reads the options. An empty list of languages asks for nothing, so that a build's property can
   * switch clients off.
   *
   * @throws IllegalArgumentException with the message for the user, if they cannot work
   */
  static ClientOptions of(Map<String, String> options) {
    String folder = valueOf(FOLDER, options);
    if (!options.containsKey(LANGUAGES) && !folder.isBlank()) {
      throw badPlace(
          "-A" + FOLDER + " is given alone",
          "Add -A" + LANGUAGES + "=python,typescript, or one of them");
    }
    Map<Path, Language> languages = new TreeMap<>();
    for (String word : valueOf(LANGUAGES, options).toLowerCase(Locale.ROOT).split(",", -1)) {
      String name = word.strip();
      Supplier<Language> language = KNOWN.get(name);
      if (language != null) {
        languages.put(pathOf(folder, name), language.get());
      } else if (!name.isEmpty()) {
        throw badPlace(
            "-A" + LANGUAGES + " names " + Json.compact(name),
            "Name python, typescript or both, with a comma between");
      }
    }
    return new ClientOptions(
        languages, releaseOf(valueOf(NAME, options).strip(), valueOf(VERSION, options).strip()));
  }

  private static String valueOf(String option, Map<String, String> options) {
    return requireNonNullElse(options.get(option), "");
  }

  private static Path pathOf(String folder, String language) {
    if (folder.isBlank()) {
      throw badPlace("no folder is named", "Add -A" + FOLDER + "=DIR");
    }
    try {
      return Path.of(folder, language).toAbsolutePath().normalize();
    } catch (InvalidPathException e) {
      throw badPlace(Json.compact(folder) + " is no path: " + e.getReason(), "Correct -A" + FOLDER);
    }
  }

  private static Language.@Nullable Release releaseOf(String name, String version) {
    // Maven's versions often have only two numbers, and npm wants three.
    String whole = version.replaceFirst("^(\\d+\\.\\d+)(?=-|$)", "$1.0");
    if (name.isEmpty() && version.isEmpty()) {
      return null;
    } else if (!PACKAGE_NAME.matcher(name).matches()) {
      throw badRelease(NAME, name, "acme-shop or @acme/shop");
    } else if (!PACKAGE_VERSION.matcher(whole).matches()) {
      throw badRelease(VERSION, version, "1.4.0, 1.4.0-rc.1 or 1.4.0-SNAPSHOT");
    }
    return new Language.Release(name, whole);
  }

  private static IllegalArgumentException badPlace(String found, String fix) {
    return new IllegalArgumentException(
        "Clients need a language that we know and a folder, but " + found + ". " + fix + ".");
  }

  private static IllegalArgumentException badRelease(String option, String value, String examples) {
    return new IllegalArgumentException(
        "A package needs a name and a version that PyPI and npm both take, but -A%s is %s. Give one such as %s."
            .formatted(option, value.isEmpty() ? "missing" : Json.compact(value), examples));
  }
}
