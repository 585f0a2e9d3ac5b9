package dev.splatrpc.processor.read.creators;

import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/** Finds the builders of a class: its own, and the one that Immutables generates. */
public final class Builders {
  /** A builder's class, what gives one, and its last method. */
  public record Builder(
      Anatomy anatomy, Inherited<ExecutableElement> start, Inherited<ExecutableElement> build) {}

  private static final String IMMUTABLE = "org.immutables.value.Value.Immutable";

  private Builders() {}

  public static List<Builder> of(TypeResolver resolver, Anatomy value) {
    List<Inherited<ExecutableElement>> starts = new ArrayList<>(factories(value));
    for (TypeElement nested : nestedIn(value.element)) {
      int variables = nested.getTypeParameters().size();
      if (nested.getSimpleName().contentEquals("Builder")
          && resolver.context.canSee(nested)
          && !Anatomy.isInner(nested)
          && (variables == 0 || variables == value.type.arguments().size())) {
        JavaType builder =
            JavaType.declared(nested, value.type.arguments().subList(0, variables), false);
        new Anatomy(resolver, builder, false)
            .defaultConstructor()
            .filter(value::canReach)
            .ifPresent(starts::add);
      }
    }
    generatedFor(resolver, value)
        .ifPresent(generated -> starts.addAll(factories(new Anatomy(resolver, generated, false))));
    return starts.stream().flatMap(start -> from(resolver, value, start).stream()).toList();
  }

  private static List<Inherited<ExecutableElement>> factories(Anatomy owner) {
    return owner.staticMethods().stream()
        .filter(
            method ->
                owner.canReach(method)
                    && method.element().getParameters().isEmpty()
                    && method.name().matches("builder|newBuilder"))
        .toList();
  }

  private static Optional<Builder> from(
      TypeResolver resolver, Anatomy value, Inherited<ExecutableElement> start) {
    JavaType type =
        start.element().getKind() == ElementKind.CONSTRUCTOR ? start.owner() : value.typeOf(start);
    if (type.element() == null || !resolver.context.canSee(type.element())) {
      return Optional.empty();
    }
    Anatomy builder = new Anatomy(resolver, type, false);
    String built = value.type.qualifiedName();
    Comparator<Inherited<?>> exact =
        Comparator.comparing(method -> !builder.typeOf(method).is(built));
    return builder.getters().stream()
        .filter(method -> resolver.isBelow(builder.typeOf(method), built))
        .min(exact.thenComparing(method -> !method.name().equals("build")))
        .map(build -> new Builder(builder, start, build));
  }

  /** Returns whether Immutables wrote a class, or writes its implementation. */
  public static boolean isImmutables(Anatomy value) {
    return value.hierarchy.stream()
        .anyMatch(parent -> Annotated.has(parent.declaration(), IMMUTABLE));
  }

  /** Returns the class that Immutables writes for an abstract one, whatever its style names it. */
  private static Optional<JavaType> generatedFor(TypeResolver resolver, Anatomy value) {
    Context context = resolver.context;
    if (!value.isAbstract() || !Annotated.has(value.element, IMMUTABLE)) {
      return Optional.empty();
    }
    List<TypeElement> topLevel =
        ElementFilter.typesIn(context.elements.getPackageOf(value.element).getEnclosedElements());
    Optional<TypeElement> generated =
        topLevel.stream()
            .flatMap(top -> Stream.concat(Stream.of(top), nestedIn(top).stream()))
            .filter(other -> other.getModifiers().contains(Modifier.FINAL) && context.canSee(other))
            .filter(other -> context.isSubtype(other, value.element) && looksGenerated(other))
            .findFirst();
    if (generated.isEmpty()) {
      context.compilation.awaitGenerated(value.element);
    }
    return generated.map(type -> resolver.asSubtype(value.type, type));
  }

  private static List<TypeElement> nestedIn(TypeElement type) {
    return ElementFilter.typesIn(type.getEnclosedElements());
  }

  private static boolean looksGenerated(TypeElement type) {
    return Annotated.has(type, "org.immutables.value.Generated")
        || type.getSimpleName().toString().startsWith("Immutable");
  }
}
