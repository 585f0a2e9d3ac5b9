package dev.splatrpc.processor.read.splat;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.read.Anatomy;
import dev.splatrpc.processor.read.Context;
import dev.splatrpc.processor.read.Inherited;
import dev.splatrpc.processor.read.JavaType;
import dev.splatrpc.processor.read.Kotlin;
import dev.splatrpc.processor.read.OwnDefaults;
import dev.splatrpc.processor.read.Property;
import dev.splatrpc.processor.read.Setters;
import dev.splatrpc.processor.read.TypeReader;
import dev.splatrpc.processor.read.TypeResolver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * Finds the members of a record or class: its fields, and the getters that no field accounts for.
 */
final class Slots {
  /**
   * One member.
   *
   * @param written the type that its getter gives, or null if it is not written
   */
  record Slot(Property property, @Nullable JavaType written) {}

  private static final Set<String> NEVER_GETTERS =
      Set.of("toString", "hashCode", "clone", "toBuilder");

  /**
   * By name for a class, so that nothing depends on the order in which a compiler lists members.
   */
  final Map<String, Slot> byName;

  /** The fields that hold state and have no getter. */
  final List<Inherited<VariableElement>> unreadable = new ArrayList<>();

  private final TypeResolver resolver;
  private final Context context;
  private final Anatomy anatomy;
  private final Hinted hinted;
  private final boolean error;

  Slots(TypeReader reader, Anatomy anatomy, Hinted hinted, boolean error) {
    this.anatomy = anatomy;
    this.hinted = hinted;
    this.error = error;
    resolver = reader.resolver;
    context = reader.context;
    byName = anatomy.isRecord() ? new LinkedHashMap<>() : new TreeMap<>();
    if (anatomy.isRecord()) {
      anatomy.element.getRecordComponents().forEach(this::addComponent);
      return;
    }
    List<Inherited<ExecutableElement>> unmatched = new ArrayList<>(anatomy.getters());
    unmatched.removeIf(getter -> NEVER_GETTERS.contains(getter.name()));
    for (Inherited<VariableElement> field : anatomy.sorted(anatomy.fields)) {
      List<Inherited<ExecutableElement>> matching =
          anatomy.gettersOf(field).stream().filter(unmatched::contains).toList();
      unmatched.removeAll(matching);
      addField(field, matching);
    }
    unmatched.forEach(this::addGetter);
  }

  private void addComponent(RecordComponentElement component) {
    String name = component.getSimpleName().toString();
    Inherited<ExecutableElement> accessor =
        anatomy.methods.stream()
            .filter(
                method -> method.name().equals(name) && method.element().getParameters().isEmpty())
            .findFirst()
            .orElseThrow();
    List<Element> declarations = new ArrayList<>(List.of(component));
    anatomy.fields.stream()
        .filter(field -> field.name().equals(name))
        .forEach(field -> declarations.add(field.element()));
    declarations.add(accessor.element());
    JavaType type = resolver.of(declarations, anatomy.type.bindings());
    add(new Property(name, type, declarations, Property.Need.ESSENTIAL, accessor), type);
  }

  private void addField(
      Inherited<VariableElement> field, List<Inherited<ExecutableElement>> getters) {
    String name = field.name();
    boolean isTransient = field.has(Modifier.TRANSIENT);
    List<Element> declarations =
        Stream.<Element>concat(Stream.of(field.element()), getters.stream().map(Inherited::element))
            .toList();
    if (Kotlin.isConstant(context, field.element())
        || Kotlin.isLazy(field.element())
        || name.startsWith("$$")) {
      return;
    } else if (isTransient && !error) {
      // An exception's fields are often transient only to please Serializable.
      if (Kotlin.isKotlin(context, field.element())) {
        byName.putIfAbsent(
            name,
            new Slot(
                new Property(name, anatomy.typeOf(field), declarations, Property.Need.NEVER, null),
                null));
      }
      return;
    }
    // Tools add fields that start with $, but so do authors, as in $ref.
    boolean derived =
        anatomy.methods.stream()
            .anyMatch(
                method ->
                    OwnDefaults.isImmutablesDerived(method.element())
                        && getters.stream()
                            .anyMatch(getter -> getter.name().equals(method.name())));
    Property.Need need =
        isTransient || derived || name.startsWith("$")
            ? Property.Need.OPTIONAL
            : Property.Need.ESSENTIAL;
    if (byName.containsKey(name) || (getters.isEmpty() && !anatomy.canReach(field))) {
      Property property = new Property(name, anatomy.typeOf(field), declarations, need, null);
      if (hinted.hidesWritten(property)) {
        add(property, null);
      } else if (need == Property.Need.ESSENTIAL) {
        unreadable.add(field);
      }
    } else if (anatomy.canReach(field)) {
      JavaType type = anatomy.typeOf(field);
      Optional<Inherited<ExecutableElement>> getter =
          getters.stream()
              .filter(candidate -> showsAll(anatomy.typeOf(candidate), type))
              .findFirst();
      JavaType shown =
          getter
              .map(anatomy::typeOf)
              .filter(
                  own -> !own.name().box().equals(type.name().box()) && !resolver.fits(type, own))
              .orElse(type);
      // A getter that widens the type is written as that.
      JavaType widened =
          getter
              .map(anatomy::typeOf)
              .filter(own -> !resolver.fits(own, type) && resolver.fits(type, own))
              .map(own -> own.withNullable(type.nullable()))
              .orElse(shown);
      add(
          new Property(name, type, declarations, need, getter.isPresent() ? getter.get() : field),
          widened);
    } else {
      Inherited<ExecutableElement> getter = getters.get(0);
      boolean alike =
          context.types.isSameType(
              context.types.erasure(field.element().asType()),
              context.types.erasure(getter.element().getReturnType()));
      JavaType type =
          resolver.of(
              alike ? List.of(getter.element(), field.element()) : List.of(getter.element()),
              getter.bindings());
      add(new Property(name, type, List.of(field.element(), getter.element()), need, getter), type);
    }
  }

  /** Returns whether a getter can give every value of its field, in the same form on the wire. */
  private boolean showsAll(JavaType getter, JavaType field) {
    if (getter.is("java.util.Optional")
        && !getter.arguments().isEmpty()
        && getter.argument(0).name().equals(field.name().box())) {
      return true;
    } else if (getter.name().box().equals(field.name().box())) {
      return field.name().isPrimitive() || !getter.name().isPrimitive();
    }
    return resolver.fits(field, getter) && Setters.isRefillable(resolver, getter);
  }

  private void addGetter(Inherited<ExecutableElement> getter) {
    boolean essential =
        anatomy.isAbstract()
            && (getter.has(Modifier.ABSTRACT) || OwnDefaults.isImmutablesDefault(getter.element()));
    String name = requireNonNullElse(Anatomy.beanName(getter), getter.name());
    if (essential || (Anatomy.beanName(getter) != null && !(error && name.equals("message")))) {
      JavaType type = anatomy.typeOf(getter);
      add(
          new Property(
              name,
              type,
              List.of(getter.element()),
              essential ? Property.Need.ESSENTIAL : Property.Need.OPTIONAL,
              getter),
          type);
    }
  }

  private void add(Property property, @Nullable JavaType written) {
    byName.putIfAbsent(
        property.name(),
        new Slot(
            hinted.hidesRead(property) ? property.with(Property.Need.NEVER) : property,
            hinted.hidesWritten(property) ? null : written));
  }
}
