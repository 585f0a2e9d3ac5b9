package dev.splatrpc.processor;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.contract.Breaks;
import dev.splatrpc.processor.contract.Contract;
import dev.splatrpc.processor.contract.ContractFile;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.read.Problem;
import dev.splatrpc.processor.read.ServiceReader;
import dev.splatrpc.processor.write.Outputs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/**
 * Holds the services of one compile to a committed contract file, or rewrites the file to accept
 * them.
 */
final class ContractCheck {
  static final String FILE_OPTION = "splat.contract";
  static final String ACCEPT_OPTION = "splat.contract.accept";

  private static final String RULE = "Callers rely on the contract";
  private static final String ACCEPTING =
      "one clean build with the compiler argument -A" + ACCEPT_OPTION + "=true";
  private static final String OR_ACCEPT = ", or accept the change by " + ACCEPTING;

  private final ProcessingEnvironment environment;
  private final Path file;
  private final boolean accepting;
  private Contract contract = Contract.EMPTY;
  private boolean readable = true;

  /** What is wrong with a file that will be written anew. */
  private @Nullable String damage;

  /** The services of such a file that have not been compiled yet. */
  private final Set<String> toRestore = new TreeSet<>();

  private ContractCheck(ProcessingEnvironment environment, Path file) {
    this.environment = environment;
    this.file = file;
    accepting = Boolean.parseBoolean(environment.getOptions().get(ACCEPT_OPTION));
  }

  static Optional<ContractCheck> ifRequested(ProcessingEnvironment environment) {
    return Optional.ofNullable(environment.getOptions().get(FILE_OPTION))
        .map(name -> new ContractCheck(environment, Path.of(name)).load());
  }

  private ContractCheck load() {
    try {
      load(ContractFile.read(file));
    } catch (NoSuchFileException e) {
      if (!accepting) {
        refuse("it is missing", "Restore it, or create it by " + ACCEPTING);
      }
    } catch (IOException e) {
      refuse(e.toString(), "Name a file that can be read in -A" + FILE_OPTION);
    }
    return this;
  }

  private void load(ContractFile stored) {
    if (stored.isNewer()) {
      refuse(
          "its format is newer than " + Outputs.FORMAT,
          "Use the release that wrote it, or a later one");
      return;
    }
    try {
      contract = stored.parse();
    } catch (IllegalArgumentException e) {
      if (!stored.isOurs()) {
        refuse(
            "it holds something else",
            "Name another file, or delete this one and create it by " + ACCEPTING);
      } else if (accepting) {
        damage = e.getMessage();
        toRestore.addAll(stored.services());
      } else {
        refuse(String.valueOf(e.getMessage()), "Restore it, or write it anew by " + ACCEPTING);
      }
    }
  }

  private void refuse(String found, String fix) {
    readable = false;
    error("The contract must be readable, but " + file + " is not: " + found + ". " + fix + ".");
  }

  /** Returns the breaking changes to one service. */
  List<Problem> check(
      TypeElement type, ServiceReader.Reading reading, Map<String, Object> document) {
    String service = type.getQualifiedName().toString();
    if (accepting) {
      contract = contract.with(service, document);
      toRestore.remove(service);
      return List.of();
    }
    Contract before = contract.keeping(service::equals).essence();
    Contract now =
        Contract.of(
                before.methods().stream().anyMatch(Contract::isFormat1)
                    ? Outputs.openRpcAsRead(requireNonNull(reading.service()))
                    : document)
            .essence();
    Map<String, Map<String, Object>> current = new HashMap<>();
    now.methods().forEach(method -> current.put(String.valueOf(method.get("name")), method));
    List<Problem> problems = new ArrayList<>();
    for (Map<String, Object> old : before.methods()) {
      String name = String.valueOf(old.get("name"));
      Map<String, Object> method = current.get(name);
      if (method == null) {
        problems.add(
            new Problem(
                type,
                null,
                RULE,
                "the method '" + name + "' is gone",
                "Keep its wire name with @RpcMethod(name = \"…\")" + OR_ACCEPT));
        continue;
      }
      for (Breaks.Break change : Breaks.between(before, old, now, method)) {
        problems.add(
            new Problem(
                locate(type, reading, name, change.parameter()),
                null,
                RULE,
                "in '" + name + "' " + change.found(),
                change.fix() + OR_ACCEPT));
      }
    }
    return problems;
  }

  private static Element locate(
      TypeElement type, ServiceReader.Reading reading, String wireName, String parameter) {
    ExecutableElement declaration = requireNonNull(reading.methods().get(wireName));
    if (!type.equals(declaration.getEnclosingElement())) {
      return type;
    }
    int index =
        requireNonNull(reading.service()).methods().stream()
            .filter(method -> method.wireName().equals(wireName))
            .flatMap(method -> method.params().stream())
            .map(Param::wireName)
            .toList()
            .indexOf(parameter);
    return index < 0 ? declaration : declaration.getParameters().get(index);
  }

  /** Ends a compile that has had no error. A service that was not recompiled is left as it is. */
  void finish() {
    Predicate<String> exists =
        service -> environment.getElementUtils().getTypeElement(service) != null;
    if (!accepting) {
      contract.methods().stream()
          .map(Contract::serviceOf)
          .distinct()
          .filter(exists.negate())
          .forEach(
              service ->
                  error(
                      RULE
                          + ", but the service "
                          + service
                          + " is gone. Put it back"
                          + OR_ACCEPT
                          + "."));
    } else if (readable) {
      write(exists);
    }
  }

  private void write(Predicate<String> exists) {
    toRestore.removeIf(exists.negate());
    if (!toRestore.isEmpty()) {
      refuse(
          damage + ", and this build leaves out " + String.join(", ", toRestore),
          "Clean first, so that every service is compiled, or delete the file");
      return;
    }
    try {
      Files.writeString(file, contract.keeping(exists).print());
    } catch (IOException e) {
      error(
          "The contract must be writable to accept a change, but "
              + file
              + " is not: "
              + e
              + ". Check its folder.");
      return;
    }
    if (damage != null) {
      environment
          .getMessager()
          .printMessage(
              Diagnostic.Kind.NOTE,
              "The contract "
                  + file
                  + " was written anew from the sources, because "
                  + damage
                  + ". Read its diff for breaking changes.");
    }
  }

  private void error(String message) {
    environment.getMessager().printMessage(Diagnostic.Kind.ERROR, message);
  }
}
