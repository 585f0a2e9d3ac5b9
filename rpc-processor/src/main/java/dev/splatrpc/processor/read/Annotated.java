package dev.splatrpc.processor.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/**
 * One of our annotations on an element, or its absence. They are read by name, so the processor
 * needs no class of them.
 */
record Annotated(Element element, @Nullable AnnotationMirror mirror) {
  static final String PACKAGE = "dev.splatrpc.annotations.";

  static Annotated of(Element element, String simpleName) {
    return find(List.of(element), PACKAGE + simpleName);
  }

  /** Returns the first such annotation among elements that stand for one thing. */
  static Annotated find(List<? extends Element> elements, String qualifiedName) {
    for (Element element : elements) {
      for (AnnotationMirror mirror : element.getAnnotationMirrors()) {
        if (nameOf(mirror).equals(qualifiedName)) {
          return new Annotated(element, mirror);
        }
      }
    }
    return new Annotated(elements.get(0), null);
  }

  static String nameOf(AnnotationMirror mirror) {
    return ((TypeElement) mirror.getAnnotationType().asElement()).getQualifiedName().toString();
  }

  boolean isPresent() {
    return mirror != null;
  }

  /** Returns a value as it was written, or null if it was left to its default. */
  @Nullable Object value(String name) {
    if (mirror != null) {
      for (Map.Entry<? extends ExecutableElement, ? extends AnnotationValue> entry :
          mirror.getElementValues().entrySet()) {
        if (entry.getKey().getSimpleName().contentEquals(name)) {
          return entry.getValue().getValue();
        }
      }
    }
    return null;
  }

  String string(String name, String otherwise) {
    Object value = value(name);
    if ("<error>".equals(value)) {
      throw new Unresolved();
    } else if (value instanceof VariableElement constant) {
      return constant.getSimpleName().toString();
    }
    return value == null ? otherwise : value.toString();
  }

  boolean flag(String name) {
    return Objects.equals(value(name), true);
  }

  long number(String name) {
    return value(name) instanceof Number number ? number.longValue() : 0;
  }

  <T> List<T> list(String name, Class<T> itemType) {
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
