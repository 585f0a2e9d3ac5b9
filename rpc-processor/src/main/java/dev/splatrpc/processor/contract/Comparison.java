package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.openrpc.OpenRpcWriter;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.read.Places;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import javax.tools.Diagnostic;

/**
 * Compares the services of a compile with those of a contract, and reports what would break a
 * caller. Callers know wire names and not interfaces, so a method may move to another interface, as
 * it does when its own is renamed.
 */
final class Comparison {
  private static final String RULE = "Callers rely on the contract";

  /** A service of this compile. */
  record Compiled(Outline outline, Map<String, Object> document, Places places) {}

  private final Compilation compilation;
  private final Contract contract;
  private final Map<String, Outline> stored;
  private final Map<String, Compiled> compiled;
  private final String orAccept;

  /** Today's services as a contract would hold them, by name and by whether that is in format 1. */
  private final Map<List<Object>, Outline> current = new HashMap<>();

  Comparison(
      Compilation compilation, Contract contract, Map<String, Compiled> compiled, String accept) {
    this.compilation = compilation;
    this.contract = contract;
    this.compiled = compiled;
    stored = contract.outlines();
    orAccept = ", or accept the change by " + accept;
  }

  /** Passes over the services that still exist and that this compile left out. */
  void report(Predicate<String> isElsewhere) {
    stored.values().stream()
        .filter(service -> !isElsewhere.test(service.origin()))
        .forEach(this::compare);
  }

  private void compare(Outline before) {
    boolean format1 = contract.isFormat1(before.origin());
    List<String> gone = new ArrayList<>();
    for (Call old : before.calls()) {
      homesOf(before, old.wireName()).stream()
          .map(home -> breaks(before, old, home, format1))
          .min(Comparator.comparing(List::size))
          .ifPresentOrElse(
              breaks -> breaks.forEach(compilation::report), () -> gone.add(old.wireName()));
    }
    Compiled service = compiled.get(before.origin());
    if (service != null) {
      gone.forEach(
          name ->
              compilation.report(
                  new Problem(
                      service.places().service(compilation),
                      RULE,
                      "the method '" + name + "' is gone",
                      "Keep its wire name with @RpcMethod(name = \"…\")" + orAccept)));
    } else if (!gone.isEmpty()) {
      compilation.print(
          Diagnostic.Kind.ERROR,
          RULE
              + ", but the service "
              + before.origin()
              + " is gone, and its method '"
              + gone.get(0)
              + "' with it. Put it back"
              + orAccept
              + ".");
    }
  }

  /** Returns the service that still has a method, or else those in which its wire name is new. */
  private List<Compiled> homesOf(Outline before, String wireName) {
    Compiled own = compiled.get(before.origin());
    if (own != null && own.outline.call(wireName).isPresent()) {
      return List.of(own);
    }
    return compiled.values().stream()
        .filter(other -> other.outline.call(wireName).isPresent())
        .filter(
            other ->
                Optional.ofNullable(stored.get(other.outline.origin()))
                    .flatMap(known -> known.call(wireName))
                    .isEmpty())
        .toList();
  }

  private List<Problem> breaks(Outline before, Call old, Compiled home, boolean format1) {
    String service = home.outline.origin();
    // Read back from its document, so that both sides have lost the same details.
    Outline after =
        current.computeIfAbsent(
            List.of(service, format1),
            key ->
                Contract.of(format1 ? OpenRpcWriter.writeAsFormat1(home.outline) : home.document)
                    .outlines()
                    .get(service));
    String name = old.wireName();
    return Breaks.between(before, old, after, after.call(name).orElseThrow(), format1).stream()
        .map(
            change ->
                new Problem(
                    home.places.find(compilation, name, change.parameter()),
                    RULE,
                    "in '" + name + "' " + change.found(),
                    change.fix() + orAccept))
        .toList();
  }
}
