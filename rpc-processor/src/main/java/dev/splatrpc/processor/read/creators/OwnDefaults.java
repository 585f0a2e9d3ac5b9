package dev.splatrpc.processor.read.creators;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Body;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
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

  /**
   * Returns whether a property has a value once a constructor or a factory has made a {@code
   * target}.
   */
  public boolean presets(Anatomy target, ExecutableElement start, Property property) {
    Predicate<String> isSetter =
        name ->
            (property.isCalled(name) || property.isCalled(name.replaceFirst("^(set|with)", "")))
                && target.methods.stream().anyMatch(method -> method.name().equals(name));
    boolean given =
        chainOf(start, new HashSet<>())
            .anyMatch(
                body ->
                    body.set().stream().anyMatch(property::isCalled)
                        || body.called().stream().anyMatch(isSetter));
    return Kotlin.isInitialized(context, property.declarations().get(0))
        || (given && lombokDefault(target, property).filter(this::givesEmpty).isEmpty());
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
    Anatomy target = builder.anatomy();
    return Stream.concat(Stream.of(builder.start()), target.defaultConstructor().stream())
            .anyMatch(start -> presets(target, start.element(), property))
        || lombokDefault(value, property).filter(method -> !givesEmpty(method)).isPresent()
        || isSingular(builder, property)
        || isImmutablesDefault(value, property);
  }

  /** A builder that can clear a collection, as Lombok's {@code @Singular} can, starts it empty. */
  private boolean isSingular(Builders.Builder builder, Property property) {
    TypeElement type = property.type().element();
    return type != null
        && Stream.of("java.lang.Iterable", "java.util.Map")
            .anyMatch(parent -> context.isSubtype(type, context.elements.getTypeElement(parent)))
        && builder.anatomy().methods.stream()
            .anyMatch(method -> method.name().equalsIgnoreCase("clear" + property.name()));
  }

  /** Returns the method into which Lombok moved the initializer of a {@code @Builder.Default}. */
  private static Optional<ExecutableElement> lombokDefault(Anatomy value, Property property) {
    return value.hierarchy.stream()
        .map(owner -> requireNonNull(owner.element()).getEnclosedElements())
        .flatMap(members -> ElementFilter.methodsIn(members).stream())
        .filter(method -> method.getSimpleName().contentEquals("$default$" + property.name()))
        .findFirst();
  }

  private boolean givesEmpty(ExecutableElement method) {
    return method.getReturnType().toString().startsWith("java.util.Optional")
        && context
            .compilation
            .bodyOf(method)
            .filter(body -> body.used().contains("empty"))
            .isPresent();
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
