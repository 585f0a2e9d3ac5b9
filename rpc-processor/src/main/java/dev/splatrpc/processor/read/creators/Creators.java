package dev.splatrpc.processor.read.creators;

import static java.util.stream.Collectors.toMap;

import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;

/**
 * Finds the way to make a class from its properties: a constructor, a static factory or a builder,
 * with setters and fields for the rest.
 */
public final class Creators {
  /** What is being made. */
  public enum Purpose {
    VALUE,
    ERROR,
    /** What another library would make with no arguments, and then fill by reflection. */
    FOREIGN
  }

  private final TypeResolver resolver;
  private final Context context;
  private final Anatomy anatomy;
  private final List<Property> properties;
  private final Purpose purpose;
  private final Ways ways;

  public Creators(
      TypeResolver resolver, Anatomy anatomy, List<Property> properties, Purpose purpose) {
    this.resolver = resolver;
    this.anatomy = anatomy;
    this.properties = properties;
    this.purpose = purpose;
    context = resolver.context;
    ways = new Ways(resolver, anatomy, properties, purpose == Purpose.ERROR);
  }

  /** Returns the first of the ways that do best, if that sets all that is essential. */
  public Optional<Way> find() {
    boolean stateless =
        anatomy.isAbstract() && properties.stream().noneMatch(Creators::isEssential);
    return best().filter(way -> unset(way.covered()).isEmpty() && !stateless);
  }

  /**
   * Returns the names of the members that the best way cannot set, or empty if there is no way at
   * all.
   */
  public Optional<List<String>> unset() {
    return best().map(way -> unset(way.covered()));
  }

  /** Returns whether a way was passed over because its class file does not name its parameters. */
  public boolean areNamesLost() {
    return ways.namesLost;
  }

  private static boolean isEssential(Property property) {
    return property.need() == Property.Need.ESSENTIAL;
  }

  private List<String> unset(Map<String, Property> covered) {
    return properties.stream()
        .filter(property -> isEssential(property) && !covered.containsKey(property.name()))
        .map(Property::name)
        .toList();
  }

  /**
   * A constructor with no parameters is taken if setters do all the rest, because only that way can
   * make every value that the class can have. Otherwise the first way that sets the most is taken,
   * so that its checks apply. A later factory is never preferred or copied from, because one such
   * as {@code admin(name)} makes a special value.
   */
  private Optional<Way> best() {
    Comparator<Way> merit =
        Comparator.<Way, Long>comparing(
                way -> way.covered().values().stream().filter(Creators::isEssential).count())
            .thenComparing(way -> way.covered().size())
            .thenComparing(Way::takesMessage)
            .thenComparing(way -> -way.makeshifts());
    List<Way> all = ways.all();
    Way first = all.stream().min(merit.reversed()).orElse(null);
    if (first == null) {
      return Optional.empty();
    }
    List<Way> equals =
        all.stream()
            .filter(way -> merit.compare(way, first) == 0)
            .filter(way -> way.kind() != Way.Kind.FACTORY || way.equals(first))
            .toList();
    Optional<Way> plain =
        equals.stream().filter(way -> way.kind() == Way.Kind.DEFAULT_CONSTRUCTOR).findFirst();
    List<Way> helpers =
        equals.stream()
            .filter(way -> way.kind() == Way.Kind.CONSTRUCTOR && purpose != Purpose.FOREIGN)
            .toList();
    return plain
        .map(way -> way.helpedBy(helpers))
        .or(
            () ->
                equals.stream()
                    .min(Comparator.comparing(Way::blanks))
                    .map(way -> withDefaults(way, equals)));
  }

  /**
   * Lets a way's arguments be missing where another way to make the class has defaults for them.
   */
  private Way withDefaults(Way way, List<Way> equals) {
    if (anatomy.isRecord() || Kotlin.isKotlin(context, anatomy.element)) {
      return way;
    }
    List<Property> arguments =
        way.covered().values().stream()
            .filter(property -> way.unset(property) == Way.Unset.IMPOSSIBLE)
            .toList();
    Optional<Inherited<ExecutableElement>> plain =
        anatomy.defaultConstructor().filter(anatomy::canReach);
    Map<String, Way.Unset> lent = plain.map(made -> lentBy(made, arguments)).orElse(Map.of());
    Way best =
        lent.isEmpty()
            ? way
            : way.borrowing(() -> Creator.of(anatomy.handle(plain.orElseThrow())), lent);
    // Another library would see no defaults but that constructor's.
    if (purpose == Purpose.FOREIGN && plain.isPresent()) {
      return best;
    }
    int most = lent.size();
    for (Way other : equals) {
      List<Property> preset =
          arguments.stream()
              .filter(property -> other.unset(property) == Way.Unset.DEFAULT)
              .toList();
      if (preset.size() > most && other.kind() != Way.Kind.FACTORY) {
        most = preset.size();
        best =
            preset.stream().allMatch(this::canCopy)
                ? way.borrowing(
                    other.creator(), preset.stream().collect(toMap(Property::name, other::unset)))
                : other;
      }
    }
    return best;
  }

  private Map<String, Way.Unset> lentBy(
      Inherited<ExecutableElement> constructor, List<Property> arguments) {
    Map<String, Way.Unset> lent = new HashMap<>();
    for (Property property : arguments) {
      if (canCopy(property)
          && new OwnDefaults(context).presets(anatomy, constructor.element(), property)) {
        // A final field must be given something, so that a zero in it proves nothing.
        boolean isFinal = property.declarations().get(0).getModifiers().contains(Modifier.FINAL);
        lent.put(property.name(), isFinal ? Way.Unset.UNKNOWN : Way.Unset.DEFAULT);
      }
    }
    return lent;
  }

  private boolean canCopy(Property property) {
    Inherited<?> source = anatomy.sourceOf(property);
    return source != null && resolver.fits(anatomy.typeOf(source), property.type());
  }
}
