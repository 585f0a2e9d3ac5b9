package dev.splatrpc.processor.read.splat;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Backing;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.classes.TypeResolver;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.creators.OwnDefaults;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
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

  private static final Pattern VIEWS =
      Pattern.compile("java\\.util\\.(Collection|List|Queue|Deque|(Sorted|Navigable)?(Set|Map))");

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
  private final Backing backing;
  private final boolean error;

  Slots(TypeReader reader, Anatomy anatomy, Hinted hinted, boolean error) {
    this.anatomy = anatomy;
    this.hinted = hinted;
    this.error = error;
    resolver = reader.resolver;
    context = reader.context;
    backing = new Backing(context, anatomy);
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
      // An exception's getMessage() has a job of its own.
      addVisible(field, error && name.equals("message") ? List.of() : getters, declarations, need);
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

  /** Reads a visible field through the first getter that can stand for it, or else directly. */
  private void addVisible(
      Inherited<VariableElement> field,
      List<Inherited<ExecutableElement>> getters,
      List<Element> declarations,
      Property.Need need) {
    JavaType type = anatomy.typeOf(field);
    for (Inherited<ExecutableElement> getter : getters) {
      Optional<JavaType> shown =
          backing.supersedes(getter, field)
              ? shownAs(anatomy.typeOf(getter), type)
              : Optional.empty();
      if (shown.isPresent()) {
        add(new Property(field.name(), type, declarations, need, getter), shown.get());
        return;
      }
    }
    add(new Property(field.name(), type, declarations, need, field), type);
  }

  /** Returns the type to write, if a getter can give every value of its field in the same form. */
  private Optional<JavaType> shownAs(JavaType getter, JavaType field) {
    if (getter.is("java.util.Optional")
        && !getter.arguments().isEmpty()
        && getter.argument(0).name().equals(field.name().box())) {
      return Optional.of(getter);
    } else if (getter.name().box().equals(field.name().box())) {
      return Optional.of(field)
          .filter(type -> type.name().isPrimitive() || !getter.name().isPrimitive());
    }
    return Optional.of(getter.qualifiedName())
        .filter(VIEWS.asMatchPredicate())
        .flatMap(view -> resolver.asParent(field, view))
        .filter(view -> view.name().equals(getter.name()))
        .map(view -> view.withNullable(field.nullable()));
  }

  private void addGetter(Inherited<ExecutableElement> getter) {
    boolean essential =
        anatomy.isAbstract()
            && (getter.has(Modifier.ABSTRACT) || OwnDefaults.isImmutablesDefault(getter.element()));
    String name = requireNonNullElse(Anatomy.beanName(getter), getter.name());
    if (essential || (Anatomy.beanName(getter) != null && !(error && name.equals("message")))) {
      JavaType type = anatomy.typeOf(getter);
      Property.Need need = essential ? Property.Need.ESSENTIAL : Property.Need.OPTIONAL;
      Property property = new Property(name, type, List.of(getter.element()), need, getter);
      // What is only computed is no member, even if it is marked as read-only.
      boolean computed =
          !essential
              && hinted.hidesRead(property)
              && !hasSetter(property)
              && backing.fieldsOf(property).isEmpty();
      add(property, computed ? null : type);
    }
  }

  private boolean hasSetter(Property property) {
    return anatomy.methods.stream()
        .filter(method -> method.element().getParameters().size() == 1)
        .anyMatch(method -> property.isCalled(method.name().replaceFirst("^set", "")));
  }

  private void add(Property property, @Nullable JavaType written) {
    byName.putIfAbsent(
        property.name(),
        new Slot(
            hinted.hidesRead(property) ? property.with(Property.Need.NEVER) : property,
            hinted.hidesWritten(property) ? null : written));
  }
}
