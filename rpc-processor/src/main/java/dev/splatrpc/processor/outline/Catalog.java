package dev.splatrpc.processor.outline;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.TypeNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The services of one module, with one declaration of each type that they share.
 *
 * <p>Two services share a type if it is the same in Java, and looks the same on the wire down to
 * its last member. A class that two services map differently is declared twice.
 *
 * @param shared has the calls and the declarations of all the services
 */
public record Catalog(Outline shared, List<Entry> services) {
  /**
   * One service, whose outline names the types as it would alone.
   *
   * @param sharedNames the name of each of those types in the shared outline
   */
  public record Entry(Outline outline, Map<String, String> sharedNames) {}

  /** A type, with every declaration that it leads to. All go by their definitions' keys. */
  private record Identity(String key, Map<String, Declaration> reached) {}

  public static Catalog of(List<Service> services) {
    Map<Identity, String> names = new HashMap<>();
    Set<String> taken = new HashSet<>();
    Map<String, Declaration> declarations = new TreeMap<>();
    List<Call> calls = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    for (Service service :
        services.stream()
            .sorted(Comparator.comparing(each -> each.type().canonicalName()))
            .toList()) {
      Map<String, String> own = TypeNames.of(service);
      Map<String, String> byKey = own.keySet().stream().collect(toMap(key -> key, key -> key));
      Outline keyed = new OutlineReader(service, Map.copyOf(byKey)).read();
      Map<String, String> sharedNames = new TreeMap<>();
      for (String key : keyed.declarations().keySet()) {
        String ownName = requireNonNull(own.get(key));
        String name =
            names.computeIfAbsent(identityOf(key, keyed), any -> freeName(ownName, taken));
        byKey.put(key, name);
        sharedNames.put(ownName, name);
      }
      Outline renamed = new OutlineReader(service, byKey).read();
      declarations.putAll(renamed.declarations());
      calls.addAll(renamed.calls());
      entries.add(new Entry(Outline.of(service), sharedNames));
    }
    return new Catalog(new Outline("", "_Shared", "", calls, declarations), entries);
  }

  private static Identity identityOf(String key, Outline keyed) {
    Set<String> reached = keyed.reach(Stream.of(new Shape.Ref(key)), Shape::parts);
    return new Identity(key, reached.stream().collect(toMap(each -> each, keyed::declaration)));
  }

  private static String freeName(String wanted, Set<String> taken) {
    String name = wanted;
    for (int number = 2; !taken.add(name); number++) {
      name = wanted + number;
    }
    return name;
  }
}
