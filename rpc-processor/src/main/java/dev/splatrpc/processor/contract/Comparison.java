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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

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
  private final String accept;
  private final String orAccept;

  /** The service and the wire name of each method whose new callers can use an old server. */
  private final Set<List<String>> callersMayLead = new HashSet<>();

  /** Today's services as a contract would hold them, by name and by whether that is in format 1. */
  private final Map<List<Object>, Outline> current = new HashMap<>();

  Comparison(
      Compilation compilation, Contract contract, Map<String, Compiled> compiled, String accept) {
    this.compilation = compilation;
    this.contract = contract;
    this.compiled = compiled;
    this.accept = accept;
    stored = contract.outlines();
    orAccept = ", or accept the change by " + accept;
  }

  /** Passes over the services that still exist and that this compile left out. */
  void report(Predicate<String> isElsewhere) {
    stored.values().stream()
        .filter(service -> !isElsewhere.test(service.origin()))
        .forEach(this::compare);
    if (!compilation.hasFailed()) {
      noteOrder();
    }
  }

  /** Names the methods that a new caller cannot rely on an old server for. */
  private void noteOrder() {
    List<String> methods = new ArrayList<>();
    compiled.forEach(
        (name, service) ->
            service.outline.calls().stream()
                .map(Call::wireName)
                .filter(method -> !callersMayLead.contains(List.of(name, method)))
                .forEach(methods::add));
    if (!methods.isEmpty()) {
      compilation.print(
          Diagnostic.Kind.NOTE,
          "Deploy the servers before their callers, because an older server lacks what is new in '"
              + String.join("', '", methods)
              + "'. Then bring the contract up to date by "
              + accept
              + ".");
    }
  }

  private void compare(Outline before) {
    Compiled own = compiled.get(before.origin());
    for (Call old : before.calls()) {
      Optional<List<Problem>> fewest =
          homesOf(own, old.wireName())
              .map(home -> breaks(before, old, home))
              .min(Comparator.comparing(List::size));
      String method = "method '" + old.wireName() + "'";
      if (fewest.isPresent()) {
        fewest.get().forEach(compilation::report);
      } else if (own != null) {
        String fix = "Keep its wire name with @RpcMethod(name = \"…\") or @RpcAlias" + orAccept;
        compilation.report(
            new Problem(own.places.service(compilation), RULE, "the " + method + " is gone", fix));
      } else {
        String found =
            "the service " + before.origin() + " is gone, and its " + method + " with it";
        compilation.print(
            Diagnostic.Kind.ERROR, RULE + ", but " + found + ". Put it back" + orAccept + ".");
        return;
      }
    }
  }

  /**
   * Returns a method's own service if that still has it, or else those in which its wire name is
   * new.
   */
  private Stream<Compiled> homesOf(@Nullable Compiled own, String wireName) {
    return own != null && has(own.outline, wireName)
        ? Stream.of(own)
        : compiled.values().stream()
            .filter(other -> has(other.outline, wireName))
            .filter(other -> !has(stored.get(other.outline.origin()), wireName));
  }

  private static boolean has(@Nullable Outline service, String wireName) {
    return service != null && service.call(wireName).isPresent();
  }

  private List<Problem> breaks(Outline before, Call old, Compiled home) {
    boolean format1 = contract.isFormat1(before.origin());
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
    Call now = after.call(name).orElseThrow();
    boolean callersFirst =
        old.names().contains(now.wireName())
            && Breaks.between(after, now, before, old, format1, Breaks.Order.CALLERS_FIRST)
                .isEmpty();
    if (callersFirst) {
      callersMayLead.add(List.of(service, now.wireName()));
    }
    String otherwise =
        callersFirst
            ? ", or deploy the callers before the servers and accept the change by " + accept
            : orAccept;
    List<Problem> problems = new ArrayList<>();
    for (Breaks.Break change :
        Breaks.between(before, old, after, now, format1, Breaks.Order.SERVERS_FIRST)) {
      Element at = home.places.find(compilation, name, change.parameter());
      problems.add(
          new Problem(at, RULE, "in '" + name + "' " + change.found(), change.fix() + otherwise));
    }
    return problems;
  }
}
