package dev.splatrpc.processor.read.creators;

import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Body;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Tells which properties a class gives a value of its own accord: by an initializer, in a
 * constructor, or in its builder. A "no" is not certain, so generated code looks again.
 */
public record OwnDefaults(Context context) {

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
   * constructors make, or that the getter makes on demand.
   */
  public boolean isFillable(Anatomy anatomy, Property property) {
    Element field = property.declarations().get(0);
    String name = field.getSimpleName().toString();
    Body getter =
        property.getter() != null && property.getter().element() instanceof ExecutableElement method
            ? context.bodyOf(method)
            : Body.EMPTY;
    if (Kotlin.isInitialized(context, field) || getter.fresh().contains(name)) {
      return true;
    }
    return getter.plain()
        && Set.of(name, "this").containsAll(getter.used())
        && anatomy.constructors().stream()
            .flatMap(constructor -> chainOf(constructor.element(), new HashSet<>()))
            .anyMatch(
                body -> body.fresh().contains(name) || body.used().contains("$default$" + name));
  }

  /** Returns whether no constructor that takes arguments checks or changes them. */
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
        .map(owner -> owner.declaration().getEnclosedElements())
        .flatMap(members -> ElementFilter.methodsIn(members).stream())
        .filter(method -> method.getSimpleName().contentEquals("$default$" + property.name()))
        .findFirst();
  }

  private boolean givesEmpty(ExecutableElement method) {
    return method.getReturnType().toString().startsWith("java.util.Optional")
        && context.bodyOf(method).used().contains("empty");
  }

  /** Returns whether a getter that is not abstract still stands for state, as Immutables has it. */
  public static boolean isImmutablesDefault(Element getter) {
    return Annotated.has(getter, "org.immutables.value.Value.Default");
  }

  /** Returns whether Immutables computes what a getter gives. */
  public static boolean isImmutablesDerived(Element getter) {
    return Stream.of("Derived", "Lazy")
        .anyMatch(name -> Annotated.has(getter, "org.immutables.value.Value." + name));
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
   * Returns the code of a method or constructor, of each constructor that {@code this} and {@code
   * super} lead to, and of each method of its own class that it names.
   */
  private Stream<Body> chainOf(ExecutableElement start, Set<ExecutableElement> visited) {
    TypeElement owner = Compilation.owner(start);
    if (Compilation.isPlatform(owner) || !visited.add(start)) {
      return Stream.empty();
    }
    Body body = context.bodyOf(start);
    Element next = body.callsThis() ? owner : context.types.asElement(owner.getSuperclass());
    Stream<ExecutableElement> constructors =
        start.getKind() != ElementKind.CONSTRUCTOR || next == null
            ? Stream.empty()
            : ElementFilter.constructorsIn(next.getEnclosedElements()).stream()
                .filter(other -> other.getParameters().size() == body.chainedArguments());
    Stream<ExecutableElement> helpers =
        ElementFilter.methodsIn(owner.getEnclosedElements()).stream()
            .filter(
                helper ->
                    body.used().contains(helper.getSimpleName().toString())
                        && isHelper(start, helper));
    return Stream.concat(
        Stream.of(body),
        Stream.concat(constructors, helpers).flatMap(other -> chainOf(other, visited)));
  }

  /** A setter is no helper, because {@link Body#called} tells whether it is given anything. */
  private static boolean isHelper(ExecutableElement caller, ExecutableElement method) {
    return !caller.getModifiers().contains(Modifier.STATIC)
        && !method.getModifiers().contains(Modifier.STATIC)
        && !method.getSimpleName().toString().startsWith("set")
        && ElementFilter.fieldsIn(Compilation.owner(method).getEnclosedElements()).stream()
            .noneMatch(field -> field.getSimpleName().equals(method.getSimpleName()));
  }
}
