package dev.splatrpc.processor.read;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.model.Definition;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/**
 * Finds what can be read from a record or class, and has {@link Creators} find how to put it back.
 */
final class Shapes {
  record Shape(List<Property> properties, Definition.Creator creator) {}

  /** A field or method, and what the type variables of its class stand for. */
  record Inherited<E extends Element>(E element, Map<Element, JavaType> bindings) {
    String name() {
      return element.getSimpleName().toString();
    }
  }

  private static final Pattern GETTER = Pattern.compile("(?:get|is)(\\p{Lu}.*)");
  private static final Set<String> NEVER_GETTERS =
      Set.of("toString", "hashCode", "clone", "toBuilder");
  private static final Set<String> PLAIN_PARENTS = Set.of("java.lang.Object", "java.lang.Record");

  private final TypeReader reader;
  private final Context context;
  private final JavaType type;
  private final TypeElement element;
  private final Trail trail;
  private final boolean error;

  Shapes(TypeReader reader, JavaType type, Trail trail, boolean error) {
    this.reader = reader;
    this.type = type;
    this.trail = trail;
    this.error = error;
    context = reader.context;
    element = requireNonNull(type.element());
  }

  static boolean isInner(TypeElement type) {
    return type.getKind() == ElementKind.CLASS
        && type.getNestingKind().isNested()
        && !type.getModifiers().contains(Modifier.STATIC);
  }

  Optional<Shape> read() {
    return element.getKind() == ElementKind.RECORD ? Optional.of(readRecord()) : readClass();
  }

  private Shape readRecord() {
    List<Property> properties = new ArrayList<>();
    for (RecordComponentElement component : element.getRecordComponents()) {
      String name = component.getSimpleName().toString();
      List<Element> declarations = new ArrayList<>(List.of(component));
      for (Element member : element.getEnclosedElements()) {
        boolean accessor =
            member instanceof ExecutableElement method && method.getParameters().isEmpty();
        if (member.getSimpleName().contentEquals(name)
            && (accessor || member.getKind() == ElementKind.FIELD)) {
          declarations.add(member);
        }
      }
      properties.add(
          new Property(
              name,
              reader.resolver.of(declarations, type.bindings()),
              declarations,
              name + "()",
              true));
    }
    element.getEnclosedElements().stream()
        .filter(member -> member instanceof ExecutableElement)
        .forEach(context::use);
    List<Definition.Step> arguments =
        properties.stream()
            .map(property -> new Definition.Step(property.name(), "", false, false))
            .toList();
    return new Shape(
        properties, new Definition.Creator("", List.of(), null, "", arguments, List.of()));
  }

  private Optional<Shape> readClass() {
    List<JavaType> hierarchy = reader.resolver.hierarchy(type);
    Optional<JavaType> jdkParent =
        hierarchy.stream()
            .filter(
                parent ->
                    requireNonNull(parent.element()).getKind().isClass()
                        && Compilation.isJdk(parent.element())
                        && !PLAIN_PARENTS.contains(parent.qualifiedName()))
            .findFirst();
    if (isInner(element)) {
      reader.reject(
          trail,
          "A class on the wire must stand alone",
          type.display() + " is an inner class",
          "Make it static");
      return Optional.empty();
    } else if (jdkParent.isPresent() && !error) {
      reader.reject(
          trail,
          "All the state of a class must be readable",
          type.display() + " inherits that of " + jdkParent.get().display(),
          "Use a record, or name a codec in @RpcCodec");
      return Optional.empty();
    }
    hierarchy.forEach(parent -> context.compilation.awaitLombok(requireNonNull(parent.element())));
    List<Inherited<VariableElement>> fields = members(hierarchy, ElementFilter::fieldsIn);
    List<Inherited<ExecutableElement>> methods = members(hierarchy, ElementFilter::methodsIn);
    List<Inherited<VariableElement>> unreadable = new ArrayList<>();
    List<Property> properties = properties(fields, getters(methods), unreadable);
    Optional<Shape> shape =
        new Creators(reader, type, properties, fields, methods, error)
            .best(trail, !unreadable.isEmpty());
    // A getter and a setter under another name may stand for such a field.
    long renamed =
        shape.stream()
            .flatMap(found -> found.properties().stream())
            .filter(property -> !property.declarations().get(0).getKind().isField())
            .count();
    if (unreadable.size() > renamed) {
      for (Inherited<VariableElement> field : unreadable) {
        Trail toField =
            trail.then(context, element.getSimpleName() + "." + field.name(), field.element());
        reader.reject(
            toField,
            "All the state of a class must be readable",
            "the field '" + field.name() + "' has no visible getter",
            "Add one, or mark the field transient");
      }
      return Optional.empty();
    }
    return shape;
  }

  /** Returns the instance members that the user's own classes declare, nearest class first. */
  static <E extends Element> List<Inherited<E>> members(
      List<JavaType> hierarchy, Function<List<? extends Element>, List<E>> filter) {
    List<Inherited<E>> found = new ArrayList<>();
    for (JavaType owner : hierarchy) {
      TypeElement declaring = requireNonNull(owner.element());
      if (!Compilation.isJdk(declaring) && !owner.is("dev.splatrpc.RpcException")) {
        filter.apply(declaring.getEnclosedElements()).stream()
            .filter(member -> !member.getModifiers().contains(Modifier.STATIC))
            .sorted(Comparator.comparing(Object::toString))
            .forEach(member -> found.add(new Inherited<>(member, owner.bindings())));
      }
    }
    return found;
  }

  private Collection<Inherited<ExecutableElement>> getters(
      List<Inherited<ExecutableElement>> methods) {
    Map<String, Inherited<ExecutableElement>> getters = new TreeMap<>();
    for (Inherited<ExecutableElement> method : methods) {
      ExecutableElement candidate = method.element();
      if (candidate.getParameters().isEmpty()
          && candidate.getTypeParameters().isEmpty()
          && candidate.getReturnType().getKind() != TypeKind.VOID
          && context.canSee(candidate)
          && !NEVER_GETTERS.contains(method.name())) {
        getters.putIfAbsent(method.name(), method);
      }
    }
    return getters.values();
  }

  /**
   * Returns the properties by name, so that nothing depends on the order in which a compiler lists
   * members.
   */
  private List<Property> properties(
      List<Inherited<VariableElement>> fields,
      Collection<Inherited<ExecutableElement>> getters,
      List<Inherited<VariableElement>> unreadable) {
    Map<String, Property> properties = new TreeMap<>();
    List<Inherited<ExecutableElement>> unmatched = new ArrayList<>(getters);
    for (Inherited<VariableElement> field : fields) {
      String name = field.name();
      List<Inherited<ExecutableElement>> matching =
          unmatched.stream()
              .filter(
                  getter -> getter.name().equals(name) || name.equalsIgnoreCase(beanName(getter)))
              .toList();
      unmatched.removeAll(matching);
      boolean isTransient = field.element().getModifiers().contains(Modifier.TRANSIENT);
      // An exception's fields are often transient only to please Serializable.
      if ((isTransient && !error)
          || field.element().getConstantValue() != null
          || name.startsWith("$")) {
        continue;
      }
      boolean direct = context.canSee(field.element());
      if (properties.containsKey(name) || (matching.isEmpty() && !direct)) {
        unreadable.addAll(isTransient ? List.of() : List.of(field));
      } else if (direct) {
        List<Element> declarations =
            Stream.<Element>concat(
                    Stream.of(field.element()), matching.stream().map(Inherited::element))
                .toList();
        properties.put(
            name,
            new Property(
                name,
                reader.resolver.of(field.element(), field.bindings()),
                declarations,
                name,
                !isTransient));
      } else {
        Inherited<ExecutableElement> getter = matching.get(0);
        boolean alike =
            context.types.isSameType(
                context.types.erasure(field.element().asType()),
                context.types.erasure(getter.element().getReturnType()));
        JavaType value =
            reader.resolver.of(
                alike ? List.of(getter.element(), field.element()) : List.of(getter.element()),
                getter.bindings());
        properties.put(
            name,
            new Property(
                name,
                value,
                List.of(field.element(), getter.element()),
                getter.name() + "()",
                !isTransient));
      }
    }
    for (Inherited<ExecutableElement> getter : unmatched) {
      boolean essential =
          getter.element().getModifiers().contains(Modifier.ABSTRACT)
              && element.getModifiers().contains(Modifier.ABSTRACT);
      String name = requireNonNullElse(beanName(getter), getter.name());
      if (essential || (beanName(getter) != null && !(error && name.equals("message")))) {
        properties.putIfAbsent(
            name,
            new Property(
                name,
                reader.resolver.of(getter.element(), getter.bindings()),
                List.of(getter.element()),
                getter.name() + "()",
                essential));
      }
    }
    return List.copyOf(properties.values());
  }

  /**
   * Returns {@code name} for {@code getName}, and {@code URL} for {@code getURL}, as JavaBeans
   * does.
   */
  private static @Nullable String beanName(Inherited<ExecutableElement> getter) {
    Matcher matcher = GETTER.matcher(getter.name());
    if (!matcher.matches()) {
      return null;
    }
    String name = matcher.group(1);
    return name.length() > 1 && Character.isUpperCase(name.charAt(1))
        ? name
        : Character.toLowerCase(name.charAt(0)) + name.substring(1);
  }
}
