package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.openrpc.OpenRpcWriter;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.read.ServiceReader;
import dev.splatrpc.processor.read.compiler.Compilation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/**
 * Holds the services of one compile to a committed contract file, or rewrites the file to accept
 * them. The services are gathered first, because a method may have moved from one to another.
 */
public final class ContractCheck {
  public static final String FILE_OPTION = "splat.contract";
  public static final String ACCEPT_OPTION = "splat.contract.accept";
  private final Compilation compilation;
  private final Path file;
  private final boolean accepting;

  /** How the user accepts a change, in words that follow "by". */
  private final String accept;

  private final Map<String, Comparison.Compiled> compiled = new TreeMap<>();
  private Contract contract = Contract.EMPTY;
  private boolean readable = true;

  /** What is wrong with a file that will be written anew. */
  private @Nullable String damage;

  /** The services that such a file still names. */
  private final Set<String> toRestore = new TreeSet<>();

  private ContractCheck(Compilation compilation, Path file) {
    this.compilation = compilation;
    this.file = file;
    accepting = Boolean.parseBoolean(compilation.options().get(ACCEPT_OPTION));
    accept =
        compilation.inGradle
            ? "one build with -P" + ACCEPT_OPTION + "=true"
            : "one clean build with the compiler argument -A" + ACCEPT_OPTION + "=true";
  }

  public static Optional<ContractCheck> ifRequested(Compilation compilation) {
    return Optional.ofNullable(compilation.options().get(FILE_OPTION))
        .map(name -> new ContractCheck(compilation, Path.of(name)).load());
  }

  private ContractCheck load() {
    try {
      load(ContractFile.read(file));
    } catch (NoSuchFileException e) {
      if (!accepting) {
        refuse("it is missing", "Restore it, or create it by " + accept);
      }
    } catch (IOException e) {
      refuse(e.toString(), "Name a file that can be read in -A" + FILE_OPTION);
    }
    return this;
  }

  private void load(ContractFile stored) {
    if (stored.isNewer()) {
      refuse(
          "its format is newer than " + OpenRpcWriter.FORMAT,
          "Use the release that wrote it, or a later one");
      return;
    }
    try {
      contract = stored.parse();
    } catch (IllegalArgumentException e) {
      if (!stored.isOurs()) {
        refuse(
            "it holds something else",
            "Name another file, or delete this one and create it by " + accept);
      } else if (accepting) {
        damage = e.getMessage();
        toRestore.addAll(stored.services());
      } else {
        refuse(String.valueOf(e.getMessage()), "Restore it, or write it anew by " + accept);
      }
    }
  }

  private void refuse(String found, String fix) {
    readable = false;
    compilation.print(
        Diagnostic.Kind.ERROR,
        "The contract must be readable, but " + file + " is not: " + found + ". " + fix + ".");
  }

  public void add(ServiceReader.Reading reading, Outline outline, Map<String, Object> document) {
    compiled.put(outline.origin(), new Comparison.Compiled(outline, document, reading.places()));
  }

  /** Ends a compile that has had no error. A service that was not recompiled is left as it is. */
  public void finish() {
    Predicate<String> isElsewhere =
        name ->
            !compiled.containsKey(name)
                && ServiceReader.isService(compilation.elements.getTypeElement(name));
    if (!accepting) {
      new Comparison(compilation, contract, compiled, accept).report(isElsewhere);
    } else if (readable) {
      write(isElsewhere);
    }
  }

  private void write(Predicate<String> isElsewhere) {
    toRestore.removeIf(isElsewhere.negate());
    if (!toRestore.isEmpty()) {
      refuse(
          damage + ", and this build leaves out " + String.join(", ", toRestore),
          "Clean first, so that every service is compiled, or delete the file");
      return;
    }
    contract = contract.keeping(isElsewhere);
    compiled.forEach((name, service) -> contract = contract.with(name, service.document()));
    try {
      Files.writeString(file, contract.print());
    } catch (IOException e) {
      compilation.print(
          Diagnostic.Kind.ERROR,
          "The contract must be writable to accept a change, but "
              + file
              + " is not: "
              + e
              + ". Check its folder.");
      return;
    }
    if (damage != null) {
      compilation.print(
          Diagnostic.Kind.NOTE,
          "The contract "
              + file
              + " was written anew from the sources, because "
              + damage
              + ". Read its diff for breaking changes.");
    }
  }
}
