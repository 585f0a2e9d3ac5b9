package dev.splatrpc.processor.read;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Tells which properties a class gives a value of its own accord: by an initializer, in a
 * constructor, or in its builder. A "no" is not certain, so generated code looks again.
 */
public final class OwnDefaults {
  private final Context context;

  public OwnDefaults(Context context) {
    this.context = context;
  }

  /** Returns whether a property has a value once a constructor or a factory has run. */
  public boolean presets(ExecutableElement start, Property property) {
    return Kotlin.isInitialized(context, property.declarations().get(0))
        || chainOf(start, new HashSet<>())
            .flatMap(body -> body.set().stream())
            .anyMatch(
                name ->
                    property.isCalled(name)
                        || property.isCalled(name.replaceFirst("^(set|with)", "")));
  }

  /**
   * Returns whether a property's getter gives the class's own mutable collection: one that its
   * constructors make, or that the getter makes on demand. If code cannot be seen, it may.
   */
  public boolean isFillable(Anatomy anatomy, Property property) {
    Element field = property.declarations().get(0);
    String name = field.getSimpleName().toString();
    Optional<Body> getter =
        Optional.ofNullable(property.getter())
            .map(Inherited::element)
            .filter(ExecutableElement.class::isInstance)
            .flatMap(method -> context.compilation.bodyOf((ExecutableElement) method));
    if (Kotlin.isInitialized(context, field)
        || getter.filter(body -> body.fresh().contains(name)).isPresent()) {
      return true;
    }
    return getter
            .map(
                body ->
                    body.plain() && body.used().stream().allMatch(Set.of(name, "this")::contains))
            .orElse(true)
        && anatomy.constructors().stream()
            .anyMatch(constructor -> mayCreate(constructor.element(), name));
  }

  private boolean mayCreate(ExecutableElement constructor, String field) {
    return context.compilation.bodyOf(constructor).isEmpty()
        || chainOf(constructor, new HashSet<>())
            .anyMatch(
                body -> body.fresh().contains(field) || body.used().contains("$default$" + field));
  }

  /**
   * Returns whether no constructor that takes arguments checks or changes them, as far as can be
   * seen.
   */
  public boolean onlyStores(Anatomy anatomy) {
    return anatomy.constructors().stream()
        .filter(constructor -> !constructor.element().getParameters().isEmpty())
        .flatMap(constructor -> chainOf(constructor.element(), new HashSet<>()))
        .allMatch(Body::plain);
  }

  boolean presets(Builders.Builder builder, Anatomy value, Property property) {
    return presets(builder.start().element(), property)
        || builder
            .anatomy()
            .defaultConstructor()
            .filter(constructor -> presets(constructor.element(), property))
            .isPresent()
        || hasLombokDefault(value, property)
        || isSingular(builder, property)
        || isImmutablesDefault(value, property);
  }

  /** A builder that can clear a collection, as Lombok's {@code @Singular} can, starts it empty. */
  private static boolean isSingular(Builders.Builder builder, Property property) {
    return builder.anatomy().methods.stream()
        .anyMatch(method -> method.name().equalsIgnoreCase("clear" + property.name()));
  }

  /** Lombok moves the initializer of a {@code @Builder.Default} into a method. */
  private static boolean hasLombokDefault(Anatomy value, Property property) {
    return value.hierarchy.stream()
        .flatMap(owner -> requireNonNull(owner.element()).getEnclosedElements().stream())
        .anyMatch(member -> member.getSimpleName().contentEquals("$default$" + property.name()));
  }

  /** Returns whether a getter that is not abstract still stands for state, as Immutables has it. */
  public static boolean isImmutablesDefault(Element getter) {
    return Annotated.find(List.of(getter), "org.immutables.value.Value.Default").isPresent();
  }

  /** Returns whether Immutables computes what a getter gives. */
  public static boolean isImmutablesDerived(Element getter) {
    return Stream.of("Derived", "Lazy")
        .anyMatch(
            name ->
                Annotated.find(List.of(getter), "org.immutables.value.Value." + name).isPresent());
  }

  private static boolean isImmutablesDefault(Anatomy value, Property property) {
    Inherited<?> getter = property.getter();
    return getter != null
        && value.methods.stream()
            .anyMatch(
                method ->
                    method.name().equals(getter.name()) && isImmutablesDefault(method.element()));
  }

  /**
   * Returns the code of a method or constructor, and of each that {@code this} and {@code super}
   * lead to.
   */
  private Stream<Body> chainOf(ExecutableElement start, Set<ExecutableElement> visited) {
    TypeElement owner = Compilation.owner(start);
    Optional<Body> body =
        Compilation.isJdk(owner) || !visited.add(start)
            ? Optional.empty()
            : context.compilation.bodyOf(start);
    if (body.isEmpty()) {
      return Stream.empty();
    }
    Element next = body.get().callsThis() ? owner : context.types.asElement(owner.getSuperclass());
    List<ExecutableElement> chained =
        start.getKind() != ElementKind.CONSTRUCTOR || next == null
            ? List.of()
            : ElementFilter.constructorsIn(next.getEnclosedElements());
    return Stream.concat(
        body.stream(),
        chained.stream()
            .filter(other -> other.getParameters().size() == body.get().chainedArguments())
            .flatMap(other -> chainOf(other, visited)));
  }
}
