package dev.splatrpc.processor.read.creators;

import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.model.Creator.Argument.Source;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.ParameterNames;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;

/**
 * Lists the ways to make a class: each constructor, factory and builder, with what it leaves to
 * setters.
 */
final class Ways {
  /** Whether a way was passed over because its class file does not name its parameters. */
  boolean namesLost;

  private final TypeResolver resolver;
  private final Context context;
  private final Anatomy anatomy;
  private final List<Property> properties;
  private final boolean error;
  private final OwnDefaults defaults;

  Ways(TypeResolver resolver, Anatomy anatomy, List<Property> properties, boolean error) {
    this.resolver = resolver;
    this.anatomy = anatomy;
    this.properties = properties;
    this.error = error;
    context = resolver.context;
    defaults = new OwnDefaults(context);
  }

  /** Returns constructors, then factories, each longest first; and then builders. */
  List<Way> all() {
    return attempts().flatMap(Optional::stream).toList();
  }

  private Stream<Optional<Way>> attempts() {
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
            Builders.of(resolver, anatomy).stream().map(builder -> Optional.of(building(builder))),
            Kotlin.singleton(context, anatomy).stream()
                .map(instance -> Optional.of(singleton(instance))))
        .flatMap(ways -> ways);
  }

  private Way singleton(Inherited<?> instance) {
    Supplier<Creator> creator = () -> Creator.of(anatomy.handle(instance));
    return new Way(Way.Kind.FACTORY, creator, Map.of(), Map.of(), false, 0, 0);
  }

  private Optional<Way> calling(Inherited<ExecutableElement> start) {
    Map<String, Property> covered = new TreeMap<>();
    Map<String, Way.Unset> unset = new HashMap<>();
    List<Creator.Argument> arguments = new ArrayList<>();
    List<String> names = ParameterNames.ofCreator(context, anatomy, start.element());
    boolean message = false;
    int blanks = 0;
    for (int i = 0; i < names.size(); i++) {
      JavaType target = anatomy.parameterOf(start, i);
      boolean hasDefault = Kotlin.hasDefault(context, start.element(), i);
      Optional<Property> match = match(names.get(i), target, covered);
      boolean unread = match.isPresent() && match.get().need() == Property.Need.NEVER;
      boolean mayBeMessage = error && target.is("java.lang.String") && !message;
      if (mayBeMessage && (match.isEmpty() || (unread && match.get().isCalled("message")))) {
        message = true;
        arguments.add(new Creator.Argument(Source.MESSAGE, null, target.name(), false, false));
      } else if (unread) {
        if (!hasDefault && Kotlin.forbidsNull(context, anatomy, target)) {
          return Optional.empty();
        }
        blanks++;
        arguments.add(new Creator.Argument(Source.NOTHING, null, target.name(), false, hasDefault));
      } else if (match.isPresent()) {
        Property property = match.get();
        covered.put(property.name(), property.with(start.element().getParameters().get(i)));
        unset.put(property.name(), hasDefault ? Way.Unset.DEFAULT : Way.Unset.IMPOSSIBLE);
        boolean unwrap = !resolver.fits(property.type(), target);
        arguments.add(
            new Creator.Argument(
                Source.MEMBER, property.name(), target.name(), unwrap, hasDefault));
      } else {
        namesLost |= names.get(i).matches("arg\\d+");
        return Optional.empty();
      }
    }
    String masked = Kotlin.maskedParameters(anatomy, start.element(), arguments);
    Setters setters = new Setters(resolver, anatomy, false);
    for (Property property : setters.cover(properties, covered)) {
      boolean preset = defaults.presets(anatomy, start.element(), property);
      unset.put(property.name(), preset ? Way.Unset.DEFAULT : Way.Unset.UNKNOWN);
    }
    Way.Kind kind =
        start.has(Modifier.STATIC)
            ? Way.Kind.FACTORY
            : names.isEmpty() ? Way.Kind.DEFAULT_CONSTRUCTOR : Way.Kind.CONSTRUCTOR;
    boolean namedByAnnotation =
        ParameterNames.areLost(ParameterNames.declared(start.element()))
            && !ParameterNames.stated(start.element()).isEmpty();
    Supplier<Creator> creator =
        () -> new Creator(anatomy.handle(start), arguments, setters.steps(), null, masked);
    int makeshifts = setters.makeshifts() + (namedByAnnotation ? 1 : 0);
    return Optional.of(new Way(kind, creator, covered, unset, message, makeshifts, blanks));
  }

  /** A record's components are matched exactly, because two may differ only in case. */
  private Optional<Property> match(String name, JavaType target, Map<String, Property> covered) {
    return properties.stream()
        .filter(
            property ->
                property.isCalled(name)
                    && !covered.containsKey(property.name())
                    && (anatomy.isRecord() || Setters.accepts(resolver, target, property)))
        .min(Comparator.comparing(property -> !property.name().equals(name)));
  }

  private Way building(Builders.Builder builder) {
    Map<String, Property> covered = new TreeMap<>();
    Map<String, Way.Unset> unset = new HashMap<>();
    Setters setters = new Setters(resolver, builder.anatomy(), true);
    for (Property property : setters.cover(properties, covered)) {
      unset.put(
          property.name(),
          defaults.presets(builder, anatomy, property) ? Way.Unset.DEFAULT : Way.Unset.UNKNOWN);
    }
    Supplier<Creator> creator =
        () -> {
          Handle build = builder.anatomy().handle(builder.build());
          return new Creator(
              anatomy.handle(builder.start()), List.of(), setters.steps(), build, null);
        };
    return new Way(Way.Kind.BUILDER, creator, covered, unset, false, 0, 0);
  }
}
