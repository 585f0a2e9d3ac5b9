package dev.splatrpc.processor.read.splat;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.types.Advice;
import dev.splatrpc.processor.read.types.Hints;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javax.tools.Diagnostic;

/** The hints of every library about one class, taken together. */
final class Hinted {
  private final Context context;
  private final Anatomy anatomy;

  /** Whether the service leaves its mapping unstated. */
  final boolean advising;

  private final Map<String, Hints.OfClass> byMapping = new LinkedHashMap<>();

  Hinted(SplatDialect dialect, Anatomy anatomy) {
    this.anatomy = anatomy;
    context = dialect.reader().context;
    advising = dialect.advising();
    dialect
        .hints()
        .forEach(library -> byMapping.put(library.mapping(), library.of(anatomy, dialect.use())));
  }

  boolean hidesWritten(Property property) {
    return byMapping.values().stream().anyMatch(hints -> hints.hidesWritten(property));
  }

  boolean hidesRead(Property property) {
    return byMapping.values().stream().anyMatch(hints -> hints.hidesRead(property));
  }

  List<Inherited<?>> unmatched(List<Property> ours) {
    return byMapping.values().stream().flatMap(hints -> hints.unmatched(ours).stream()).toList();
  }

  /**
   * * Returns the wire name of each property, and then its others. One of Jackson's that is taken
   * already is left out, because our own names come first.
   */
  Map<String, List<String>> namesOf(List<Property> properties) {
    Map<String, List<String>> names = new HashMap<>();
    Map<String, Property> byWireName = new LinkedHashMap<>();
    for (Property property : properties) {
      String given =
          byMapping.values().stream()
              .flatMap(hints -> hints.name(property).stream())
              .findFirst()
              .orElse(property.name());
      String name = context.wireName(property.declarations(), property.name(), given);
      names.put(property.name(), new ArrayList<>(List.of(name)));
      byWireName.put(name, property);
    }
    Set<String> taken = new HashSet<>(byWireName.keySet());
    for (Hints.OfClass hints : byMapping.values()) {
      for (Property property : properties) {
        hints.aliases(property).stream()
            .filter(taken::add)
            .forEach(requireNonNull(names.get(property.name()))::add);
      }
    }
    advise(byWireName);
    return names;
  }

  /** Names the mapping that would follow an annotation which our own form does not. */
  void advise(Map<String, Property> ours) {
    for (Map.Entry<String, Hints.OfClass> library : byMapping.entrySet()) {
      Optional<Annotated> found = advising ? library.getValue().difference(ours) : Optional.empty();
      if (found.isPresent()) {
        context.reportOnce(
            Diagnostic.Kind.NOTE,
            "With no mapping, types are written in Splat's own form",
            anatomy.type.display() + " has " + found.get().display(),
            "To follow that, add @RpcService(mapping = Mapping."
                + library.getKey()
                + "); to keep this form, Mapping.SPLAT");
      }
    }
  }

  private Optional<Annotated> first(Function<Hints.OfClass, Optional<Annotated>> question) {
    return byMapping.values().stream().map(question).flatMap(Optional::stream).findFirst();
  }

  void refuseSerializer() {
    first(Hints.OfClass::serializer)
        .ifPresent(found -> Advice.refuseSerializer(context, found, anatomy.type.display()));
  }

  void refuseSerializer(Property property) {
    first(hints -> hints.serializer(property))
        .ifPresent(found -> Advice.refuseSerializer(context, found, "'" + property.name() + "'"));
  }

  void warnOfSubtypes() {
    Optional<Annotated> listed =
        anatomy.isAbstract() ? Optional.empty() : first(Hints.OfClass::subtypes);
    if (listed.isPresent()) {
      context.warn(
          listed.get(),
          "A value is written as its declared class",
          "the subtypes of " + anatomy.type.display() + " may have more members",
          "Use Mapping.JACKSON, or a sealed type");
    }
  }
}
