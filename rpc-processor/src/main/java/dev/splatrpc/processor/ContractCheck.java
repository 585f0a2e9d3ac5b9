package dev.splatrpc.processor;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.contract.Breaks;
import dev.splatrpc.processor.contract.Contract;
import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.read.Problem;
import dev.splatrpc.processor.read.ServiceReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;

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
      contract =
          accepting && !Files.exists(file)
              ? Contract.EMPTY
              : Contract.of(Json.parse(Files.readString(file)));
    } catch (IOException | IllegalArgumentException e) {
      readable = false;
      error(
          "The contract must be readable, but "
              + file
              + " is not: "
              + (e instanceof NoSuchFileException ? "it is missing" : e.getMessage())
              + ". Restore it, or create it by "
              + ACCEPTING
              + ".");
    }
    return this;
  }

  /** Returns the breaking changes to one service. */
  List<Problem> check(
      TypeElement type, ServiceReader.Reading reading, Map<String, Object> document) {
    String service = type.getQualifiedName().toString();
    if (accepting) {
      contract = contract.with(service, document);
      return List.of();
    }
    Contract now = Contract.of(document);
    Map<String, Map<String, Object>> current = new HashMap<>();
    now.methods().forEach(method -> current.put(String.valueOf(method.get("name")), method));
    List<Problem> problems = new ArrayList<>();
    for (Map<String, Object> old : contract.keeping(service::equals).methods()) {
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
      for (Breaks.Break change : Breaks.between(contract, old, now, method)) {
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
      try {
        Files.writeString(file, contract.keeping(exists).print());
      } catch (IOException e) {
        error(
            "The contract must be writable to accept a change, but "
                + file
                + " is not: "
                + e
                + ". Check its folder.");
      }
    }
  }

  private void error(String message) {
    environment.getMessager().printMessage(Diagnostic.Kind.ERROR, message);
  }
}
