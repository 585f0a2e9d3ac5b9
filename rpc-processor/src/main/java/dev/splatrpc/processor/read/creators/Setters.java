package dev.splatrpc.processor.read.creators;

import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Backing;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.classes.TypeResolver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;

/** Finds what sets each property on a value or on its builder. Accessors come before fields. */
public final class Setters {
  private final TypeResolver resolver;
  private final OwnDefaults defaults;
  private final Backing backing;
  private final Anatomy target;
  private final boolean onBuilder;
  private final List<Supplier<Creator.Step>> steps = new ArrayList<>();
  private int makeshifts;

  Setters(TypeResolver resolver, Anatomy target, boolean onBuilder) {
    this.target = target;
    this.onBuilder = onBuilder;
    this.resolver = resolver;
    defaults = new OwnDefaults(resolver.context);
    backing = new Backing(resolver.context, target);
  }

  /** Adds to {@code covered} each property that something here can set, and returns those. */
  List<Property> cover(List<Property> properties, Map<String, Property> covered) {
    List<Property> added = new ArrayList<>();
    for (Property property : properties) {
      if (!covered.containsKey(property.name()) && property.need() != Property.Need.NEVER) {
        set(property)
            .ifPresent(
                set -> {
                  covered.put(set.name(), set);
                  added.add(set);
                });
      }
    }
    return added;
  }

  List<Creator.Step> steps() {
    return steps.stream().map(Supplier::get).toList();
  }

  int makeshifts() {
    return makeshifts;
  }

  private Optional<Property> set(Property property) {
    Optional<Inherited<VariableElement>> field =
        target.fields.stream()
            .filter(
                candidate -> !onBuilder && property.declarations().contains(candidate.element()))
            .findFirst();
    Optional<Inherited<VariableElement>> assignable =
        field.filter(
            candidate ->
                target.canReach(candidate)
                    && !candidate.has(Modifier.FINAL)
                    && resolver.fits(property.type(), target.typeOf(candidate)));
    Optional<Inherited<ExecutableElement>> setter =
        target.sorted(target.methods).stream()
            .filter(method -> sets(method, property))
            .filter(
                method -> assignable.isEmpty() || supersedes(method, assignable.get(), property))
            .min(
                Comparator.comparing(
                    method -> !resolver.fits(property.type(), target.parameterOf(method, 0))));
    if (setter.isPresent()) {
      boolean unwrap = !resolver.fits(property.type(), target.parameterOf(setter.get(), 0));
      add(kindOn(target, setter.get()), property, setter.get(), unwrap);
      return Optional.of(property.with(setter.get().element()));
    } else if (assignable.isPresent()) {
      add(Creator.Step.Kind.SET, property, assignable.get(), false);
      return Optional.of(property);
    }
    return field.isPresent() && property.need() == Property.Need.ESSENTIAL
        ? makeshift(property)
        : Optional.empty();
  }

  /** A setter replaces a visible field only if it takes every value that the field does. */
  private boolean supersedes(
      Inherited<ExecutableElement> setter, Inherited<VariableElement> field, Property property) {
    JavaType parameter = target.parameterOf(setter, 0);
    return resolver.fits(property.type(), parameter)
        && (property.type().name().isPrimitive() || !parameter.name().isPrimitive())
        && backing.supersedes(setter, field);
  }

  /** Sets a field that has no setter by convention. */
  private Optional<Property> makeshift(Property property) {
    Optional<Inherited<ExecutableElement>> method = unconventional(property);
    Inherited<?> getter = property.getter();
    if (method.isPresent()) {
      add(kindOn(target, method.get()), property, method.get(), false);
    } else if (getter != null
        && resolver.isRefillable(target.typeOf(getter))
        && defaults.isFillable(target, property)) {
      add(Creator.Step.Kind.REFILL, property, getter, false);
    } else {
      return Optional.empty();
    }
    makeshifts++;
    return Optional.of(property);
  }

  /** Returns a method that does for a private field what assigning it would. */
  public static Optional<Inherited<ExecutableElement>> standInFor(
      TypeResolver resolver, Anatomy target, Property property, boolean onBuilder) {
    Setters setters = new Setters(resolver, target, onBuilder);
    return setters
        .takers(property)
        .filter(method -> setters.sets(method, property))
        .findFirst()
        .or(
            () ->
                setters
                    .unconventional(property)
                    .filter(each -> setters.onlyStores(each, property)));
  }

  private boolean onlyStores(Inherited<?> member, Property property) {
    return !(member.element() instanceof ExecutableElement method)
        || target.onlyTouches(method, property.declarations().get(0));
  }

  private Stream<Inherited<ExecutableElement>> takers(Property property) {
    return target.sorted(target.methods).stream()
        .filter(
            method ->
                method.element().getParameters().size() == 1
                    && target.canReach(method)
                    && resolver.fits(property.type(), target.parameterOf(method, 0)));
  }

  /**
   * Returns a method of any name that only assigns the field, or a {@code withName} that gives the
   * value back.
   */
  private Optional<Inherited<ExecutableElement>> unconventional(Property property) {
    return takers(property)
        .filter(
            method ->
                kindOn(target, method) == Creator.Step.Kind.CHAIN
                    ? property.isCalled(method.name().replaceFirst("^with", ""))
                        || onlyStores(method, property)
                    : method.element().getReturnType().getKind() == TypeKind.VOID
                        && onlyStores(method, property))
        .findFirst();
  }

  private void add(Creator.Step.Kind kind, Property property, Inherited<?> member, boolean unwrap) {
    steps.add(
        () -> {
          // A new instance is written with its nulls, which a setter that copies or trims would
          // throw on.
          boolean takesNull =
              !onBuilder
                  && kind != Creator.Step.Kind.REFILL
                  && (property.type().nullable() || unwrap);
          Inherited<?> source =
              takesNull && !onlyStores(member, property) ? target.sourceOf(property) : null;
          Handle current = source == null ? null : target.handle(source);
          return new Creator.Step(kind, property.name(), target.handle(member), unwrap, current);
        });
  }

  /**
   * A setter that returns its own class may well return a new instance; but one such as {@code
   * setNext(Node)} may return its argument.
   */
  public static Creator.Step.Kind kindOn(Anatomy owner, Inherited<ExecutableElement> setter) {
    TypeName own = owner.type.name();
    boolean mayGiveArgument =
        setter.name().startsWith("set") && owner.parameterOf(setter, 0).name().equals(own);
    return owner.typeOf(setter).name().equals(own) && !mayGiveArgument
        ? Creator.Step.Kind.CHAIN
        : Creator.Step.Kind.SET;
  }

  private boolean sets(Inherited<ExecutableElement> method, Property property) {
    String name = method.name();
    // On the value itself, a method with the bare name that returns something may well return a
    // copy.
    boolean named =
        (name.startsWith("set") && property.isCalled(name.substring(3)))
            || (property.isCalled(name)
                && (onBuilder || method.element().getReturnType().getKind() == TypeKind.VOID))
            || (onBuilder && name.startsWith("with") && property.isCalled(name.substring(4)));
    return named
        && method.element().getParameters().size() == 1
        && target.canReach(method)
        && accepts(resolver, target.parameterOf(method, 0), property);
  }

  static boolean accepts(TypeResolver resolver, JavaType target, Property property) {
    JavaType value = property.type();
    return resolver.fits(value, target)
        || (value.is("java.util.Optional")
            && !value.arguments().isEmpty()
            && resolver.fits(value.argument(0), target));
  }
}
