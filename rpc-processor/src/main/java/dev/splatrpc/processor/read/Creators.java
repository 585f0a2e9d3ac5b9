package dev.splatrpc.processor.read;

import dev.splatrpc.processor.model.Creator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;

/**
 * Finds the way to make a class from its properties: a constructor, a static factory or a builder,
 * with setters and fields for the rest.
 */
public final class Creators {
  private final TypeReader reader;
  private final Context context;
  private final Anatomy anatomy;
  private final List<Property> properties;
  private final boolean error;
  private final OwnDefaults defaults;
  private boolean namesLost;

  public Creators(TypeReader reader, Anatomy anatomy, List<Property> properties, boolean error) {
    this.reader = reader;
    this.anatomy = anatomy;
    this.properties = properties;
    this.error = error;
    context = reader.context;
    defaults = new OwnDefaults(context);
  }

  /** Returns the first of the ways that do best, if that sets all that is essential. */
  public Optional<Way> find() {
    boolean stateless =
        anatomy.isAbstract() && properties.stream().noneMatch(Creators::isEssential);
    return best().filter(way -> unset(way.covered()).isEmpty() && !stateless);
  }

  /** Reports why there is no way. */
  public void explain(Trail trail) {
    Optional<Way> best = best();
    JavaType type = anatomy.type;
    List<String> unset = unset(best.map(Way::covered).orElse(Map.of()));
    if (anatomy.isAbstract() && (best.isEmpty() || unset.isEmpty())) {
      reader.reject(
          trail,
          "The reader must know which class to make",
          type.display() + " is abstract and not sealed",
          Advice.about(
              context,
              type,
              "Seal it, give it a static factory or a builder, or name a codec in @RpcCodec"));
    } else {
      reader.reject(
          trail,
          "A class must be rebuilt from its members",
          "nothing visible "
              + (unset.isEmpty() ? "constructs " : "sets " + String.join(", ", unset) + " of ")
              + type.display(),
          namesLost
              ? "Compile it with -parameters, so that its constructor's names can be read, or name a codec for it in @RpcCodec"
              : Advice.about(
                  context,
                  type,
                  Kotlin.isKotlin(context, anatomy.element)
                      ? "Move it to the primary constructor, or make it a var or a getter with no field"
                      : "Add setters, a builder, or a constructor whose parameters have the members' names and types"));
    }
  }

  private static boolean isEssential(Property property) {
    return property.need() == Property.Need.ESSENTIAL;
  }

  private List<String> unset(Map<String, Property> covered) {
    return properties.stream()
        .filter(property -> isEssential(property) && !covered.containsKey(property.name()))
        .map(property -> "'" + property.name() + "'")
        .toList();
  }

  private Optional<Way> best() {
    Comparator<Way> merit =
        Comparator.<Way, Long>comparing(
                way -> way.covered().values().stream().filter(Creators::isEssential).count())
            .thenComparing(way -> way.covered().size())
            .thenComparing(Way::takesMessage)
            .thenComparing(way -> -way.penalty())
            .thenComparing(way -> Collections.frequency(way.unset().values(), Way.Unset.DEFAULT));
    return ways().flatMap(Optional::stream).reduce((a, b) -> merit.compare(b, a) > 0 ? b : a);
  }

  private Stream<Optional<Way>> ways() {
    if (anatomy.isRecord()) {
      return anatomy.canonicalConstructor().stream().map(this::calling);
    }
    Stream<Inherited<ExecutableElement>> factories =
        anatomy.staticMethods().stream()
            .filter(
                method ->
                    anatomy.canReach(method)
                        && anatomy.typeOf(method).name().equals(anatomy.type.name()));
    return Stream.of(
            anatomy.constructors().stream().filter(anatomy::canReach).map(this::calling),
            factories.map(this::calling),
            Builders.of(reader, anatomy).stream().map(builder -> Optional.of(building(builder))),
            Kotlin.singleton(context, anatomy).stream()
                .map(instance -> Optional.of(singleton(instance))))
        .flatMap(ways -> ways);
  }

  private Way singleton(Inherited<?> instance) {
    return new Way(
        () -> new Creator(anatomy.handle(instance), List.of(), List.of(), null, null, null),
        Map.of(),
        Map.of(),
        false,
        0);
  }

  private Optional<Way> calling(Inherited<ExecutableElement> start) {
    Map<String, Property> covered = new TreeMap<>();
    Map<String, Way.Unset> unset = new HashMap<>();
    List<Creator.Argument> arguments = new ArrayList<>();
    List<String> names = ParameterNames.ofCreator(context, anatomy, start.element());
    Optional<Inherited<ExecutableElement>> prototype =
        anatomy
            .defaultConstructor()
            .filter(constructor -> !anatomy.isRecord() && anatomy.canReach(constructor));
    boolean message = false;
    int penalty = 0;
    for (int i = 0; i < names.size(); i++) {
      JavaType target = anatomy.parameterOf(start, i);
      boolean hasDefault = Kotlin.hasDefault(context, start.element(), i);
      Optional<Property> match = match(names.get(i), target, covered);
      if (match.isPresent() && match.get().need() == Property.Need.NEVER) {
        if (!hasDefault && Kotlin.forbidsNull(context, anatomy, target)) {
          return Optional.empty();
        }
        penalty++;
        arguments.add(
            new Creator.Argument(
                Creator.Argument.Source.NOTHING, null, target.name(), false, hasDefault));
      } else if (match.isPresent()) {
        Property property = match.get();
        covered.put(property.name(), property.with(start.element().getParameters().get(i)));
        unset.put(
            property.name(),
            hasDefault
                ? Way.Unset.DEFAULT
                : prototype.map(made -> copied(made, property)).orElse(Way.Unset.IMPOSSIBLE));
        arguments.add(
            new Creator.Argument(
                Creator.Argument.Source.MEMBER,
                property.name(),
                target.name(),
                !reader.resolver.fits(property.type(), target),
                hasDefault));
      } else if (error && target.is("java.lang.String") && !message) {
        message = true;
        arguments.add(
            new Creator.Argument(
                Creator.Argument.Source.MESSAGE, null, target.name(), false, false));
      } else {
        namesLost |= names.get(i).matches("arg\\d+");
        return Optional.empty();
      }
    }
    boolean copies = unset.values().stream().anyMatch(kind -> kind != Way.Unset.IMPOSSIBLE);
    String masked = Kotlin.maskedParameters(anatomy, start.element(), arguments);
    Setters setters = new Setters(reader, anatomy, false);
    for (Property property : setters.cover(properties, covered)) {
      unset.put(
          property.name(),
          defaults.presets(start.element(), property) ? Way.Unset.DEFAULT : Way.Unset.UNKNOWN);
    }
    return Optional.of(
        new Way(
            () ->
                new Creator(
                    anatomy.handle(start),
                    arguments,
                    setters.steps(),
                    null,
                    copies && masked == null ? anatomy.handle(prototype.orElseThrow()) : null,
                    masked),
            covered,
            unset,
            message,
            penalty + setters.makeshifts()));
  }

  /** A record's components are matched exactly, because two may differ only in case. */
  private Optional<Property> match(String name, JavaType target, Map<String, Property> covered) {
    return properties.stream()
        .filter(
            property ->
                property.isCalled(name)
                    && !covered.containsKey(property.name())
                    && (anatomy.isRecord() || Setters.accepts(reader.resolver, target, property)))
        .min(Comparator.comparing(property -> !property.name().equals(name)));
  }

  /** Returns whether an argument's default can be copied from an instance that was given none. */
  private Way.Unset copied(Inherited<ExecutableElement> prototype, Property property) {
    Inherited<?> getter = property.getter();
    if (getter == null
        || !reader.resolver.fits(anatomy.typeOf(getter), property.type())
        || !defaults.presets(prototype.element(), property)) {
      return Way.Unset.IMPOSSIBLE;
    }
    // A final field must be given something, so that a zero in it proves nothing.
    return property.declarations().get(0).getModifiers().contains(Modifier.FINAL)
        ? Way.Unset.UNKNOWN
        : Way.Unset.DEFAULT;
  }

  private Way building(Builders.Builder builder) {
    Map<String, Property> covered = new TreeMap<>();
    Map<String, Way.Unset> unset = new HashMap<>();
    Setters setters = new Setters(reader, builder.anatomy(), true);
    for (Property property : setters.cover(properties, covered)) {
      unset.put(
          property.name(),
          defaults.presets(builder, anatomy, property) ? Way.Unset.DEFAULT : Way.Unset.UNKNOWN);
    }
    return new Way(
        () ->
            new Creator(
                anatomy.handle(builder.start()),
                List.of(),
                setters.steps(),
                builder.anatomy().handle(builder.build()),
                null,
                null),
        covered,
        unset,
        false,
        0);
  }
}
