package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.clients.Language;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The folder of one language's clients. A list in it says which module has written which files
 * there, so that those of a service that is gone are removed, and nobody else's ever are.
 */
final class ClientFolder {
  private static final String LIST = ".splat-files";

  private final Path folder;
  private final List<String> lines;

  ClientFolder(Path folder) throws IOException {
    this.folder = folder;
    lines = read(folder.resolve(LIST)).lines().toList();
  }

  /** Returns the folder of classes of the module that wrote here last, if one has. */
  Optional<Path> owner() {
    return listed("classes ").stream()
        .map(classes -> folder.resolve(classes).normalize())
        .findFirst();
  }

  /** Returns the canonical names of that module's services. */
  List<String> services() {
    return listed("service ");
  }

  private List<String> listed(String prefix) {
    return lines.stream()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .toList();
  }

  /** Returns a file that we did not write, and that these files would replace or hide. */
  Optional<Path> inTheWayOf(Set<String> names) throws IOException {
    for (String name : names) {
      // Python prefers a package to a module of the same name.
      for (String rival : List.of(name, name.replace("/__init__.py", ".py"))) {
        Path file = folder.resolve(rival);
        if (!read(file).isBlank() && !isGenerated(file)) {
          return Optional.of(file);
        }
      }
    }
    return Optional.empty();
  }

  /** Makes these the only files of ours here. With none, the list goes too. */
  void replace(Map<String, String> files, Path classes, List<String> services) throws IOException {
    for (String name : listed("file ")) {
      // pip leaves a copy in build/lib, and would install that again.
      for (String copy : List.of(name, "build/lib/" + name)) {
        Path file = folder.resolve(copy).normalize();
        if (!files.containsKey(name) && file.startsWith(folder) && isGenerated(file)) {
          Files.delete(file);
          removeIfSpent(requireNonNull(file.getParent()));
        }
      }
    }
    for (Map.Entry<String, String> file : files.entrySet()) {
      write(folder.resolve(file.getKey()), file.getValue());
    }
    // The path is relative, so that the list is the same in every clone.
    Path owner =
        Objects.equals(folder.getRoot(), classes.getRoot()) ? folder.relativize(classes) : classes;
    List<String> list =
        new ArrayList<>(
            List.of(
                "# " + Language.heading(),
                "classes " + owner.toString().replace(File.separatorChar, '/')));
    services.forEach(service -> list.add("service " + service));
    files.keySet().forEach(name -> list.add("file " + name));
    if (files.isEmpty()) {
      Files.deleteIfExists(folder.resolve(LIST));
    } else {
      write(folder.resolve(LIST), String.join("\n", list) + "\n");
    }
  }

  /** Python would still import a folder that holds only its cache. */
  private void removeIfSpent(Path subfolder) throws IOException {
    if (subfolder.equals(folder)) {
      return;
    }
    List<Path> left;
    try (Stream<Path> all = Files.walk(subfolder)) {
      left = all.sorted(Comparator.reverseOrder()).toList();
    }
    if (left.stream()
        .allMatch(
            path -> path.equals(subfolder) || path.startsWith(subfolder.resolve("__pycache__")))) {
      for (Path path : left) {
        Files.delete(path);
      }
    }
  }

  /** A file that has not changed keeps its date, so that nothing which watches it runs again. */
  private static void write(Path file, String text) throws IOException {
    if (!read(file).equals(text)) {
      Files.createDirectories(requireNonNull(file.getParent()));
      Files.writeString(file, text);
    }
  }

  /** The mark need not be on the first line, because a team's tools may put a licence above it. */
  private static boolean isGenerated(Path file) throws IOException {
    return read(file).contains(Language.MARK);
  }

  private static String read(Path file) throws IOException {
    return Files.isRegularFile(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
  }
}
