package dev.splatrpc.processor.read.compiler;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/**
 * An annotation on an element, or its absence. They are read by name, so the processor needs no
 * class of them.
 */
public record Annotated(Element element, @Nullable AnnotationMirror mirror) {
  public static final String PACKAGE = "dev.splatrpc.annotations.";

  public static Annotated of(Element element, String simpleName) {
    return find(List.of(element), PACKAGE + simpleName);
  }

  /** Returns the first such annotation among elements that stand for one thing. */
  public static Annotated find(List<? extends Element> elements, String qualifiedName) {
    for (Element element : elements) {
      for (AnnotationMirror mirror : element.getAnnotationMirrors()) {
        if (nameOf(mirror).equals(qualifiedName)) {
          return new Annotated(element, mirror);
        }
      }
    }
    return new Annotated(elements.get(0), null);
  }

  public static boolean has(Element element, String qualifiedName) {
    return find(List.of(element), qualifiedName).isPresent();
  }

  public static String nameOf(AnnotationMirror mirror) {
    return ((TypeElement) mirror.getAnnotationType().asElement()).getQualifiedName().toString();
  }

  public boolean isPresent() {
    return mirror != null;
  }

  private Map<? extends ExecutableElement, ? extends AnnotationValue> values() {
    return mirror == null ? Map.of() : mirror.getElementValues();
  }

  /** Returns a value as it was written, or null if it was left to its default. */
  public @Nullable Object value(String name) {
    return values().entrySet().stream()
        .filter(entry -> entry.getKey().getSimpleName().contentEquals(name))
        .findFirst()
        .map(entry -> entry.getValue().getValue())
        .orElse(null);
  }

  public String string(String name, String otherwise) {
    Object value = value(name);
    if ("<error>".equals(value)) {
      throw new Unresolved();
    } else if (value instanceof VariableElement constant) {
      return constant.getSimpleName().toString();
    }
    return value == null ? otherwise : value.toString();
  }

  /**
   * Returns a flag that is true unless it is switched off, and false if the annotation is absent.
   */
  public boolean isOn(String name) {
    return isPresent() && !Objects.equals(value(name), false);
  }

  /** Returns the class that an attribute names, unless that is its default. */
  public Optional<TypeElement> type(String name) {
    return !isSet(name)
        ? Optional.empty()
        : list(name, TypeMirror.class).stream()
            .filter(type -> type.getKind() == TypeKind.DECLARED)
            .map(type -> (TypeElement) ((DeclaredType) type).asElement())
            .findFirst();
  }

  /** Returns the attributes that say something other than their defaults. */
  public List<String> attributes() {
    return values().entrySet().stream()
        .filter(entry -> !isDefault(entry.getKey(), entry.getValue()))
        .map(entry -> entry.getKey().getSimpleName().toString())
        .toList();
  }

  private static boolean isDefault(ExecutableElement attribute, AnnotationValue value) {
    return value.toString().equals(String.valueOf(attribute.getDefaultValue()));
  }

  public boolean isSet(String name) {
    return attributes().contains(name);
  }

  /** Returns the names of the enum constants in an array. */
  public List<String> constants(String name) {
    return list(name, VariableElement.class).stream()
        .map(constant -> constant.getSimpleName().toString())
        .toList();
  }

  /** Returns a name such as {@code @JsonIgnore}, for messages. */
  public String display() {
    return "@" + requireNonNull(mirror).getAnnotationType().asElement().getSimpleName();
  }

  public boolean flag(String name) {
    return Objects.equals(value(name), true);
  }

  public long number(String name) {
    return value(name) instanceof Number number ? number.longValue() : 0;
  }

  public <T> List<T> list(String name, Class<T> itemType) {
    Object value = value(name);
    List<T> items = new ArrayList<>();
    for (Object entry :
        value instanceof List<?> list ? list : value == null ? List.of() : List.of(value)) {
      Object item =
          entry instanceof AnnotationValue wrapped && !itemType.isInstance(entry)
              ? wrapped.getValue()
              : entry;
      if (!itemType.isInstance(item)
          || (item instanceof TypeMirror type && type.getKind() == TypeKind.ERROR)) {
        throw new Unresolved();
      }
      items.add(itemType.cast(item));
    }
    return items;
  }
}
