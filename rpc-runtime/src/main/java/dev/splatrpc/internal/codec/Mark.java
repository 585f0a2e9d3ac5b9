package dev.splatrpc.internal.codec;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of Jackson's or Gson's annotations, read by name because the runtime does not depend on
 * Jackson.
 */
record Mark(Annotation annotation) {
  /**
   * Returns those on a class or a member, and those in any bundle of the user's own that is there.
   */
  static List<Mark> on(AnnotatedElement element) {
    List<Mark> marks = new ArrayList<>();
    collect(element, marks, new HashSet<>());
    return marks;
  }

  private static void collect(AnnotatedElement element, List<Mark> marks, Set<Class<?>> opened) {
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      Class<?> type = annotation.annotationType();
      if (type.getName()
          .matches(
              "(com\\.fasterxml\\.jackson|tools\\.jackson|com\\.google\\.gson)\\..*|java\\.beans\\.Transient")) {
        marks.add(new Mark(annotation));
      } else if (opened.add(type)) {
        collect(type, marks, opened);
      }
    }
  }

  String name() {
    return annotation.annotationType().getSimpleName();
  }

  /** Returns an attribute, or null if the annotation has no such one. */
  @Nullable Object value(String attribute) {
    try {
      return annotation.annotationType().getMethod(attribute).invoke(annotation);
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }

  /** Returns the names in its {@code value}. */
  List<String> names() {
    Object value = value("value");
    return value instanceof String[] names
        ? List.of(names)
        : value instanceof String name ? List.of(name) : List.of();
  }

  /** Returns whether it keeps the member or class that bears it from being written at all. */
  boolean ignores() {
    return switch (name()) {
      case "JsonIgnore", "JsonIgnoreType", "Transient" -> Objects.equals(value("value"), true);
      case "JsonBackReference" -> true;
      case "JsonProperty" -> String.valueOf(value("access")).equals("WRITE_ONLY");
      case "Expose" -> Objects.equals(value("serialize"), false);
      default -> false;
    };
  }

  /** Returns the names that it keeps from being written, among the members of a value. */
  List<String> ignoredNames() {
    return name().equals("JsonIgnoreProperties") && Objects.equals(value("allowGetters"), false)
        ? names()
        : List.of();
  }

  /** Returns whether it asks for a value to be written as one class, and as no subclass of it. */
  boolean narrowsTo(Class<?> type) {
    return name().equals("JsonSerializeAs")
        ? value("value") == type
        : name().equals("JsonSerialize") && value("as") == type;
  }

  /**
   * Returns whether it could leave out or mask any part of a value, which only its library can
   * tell.
   */
  boolean mayMask() {
    return switch (name()) {
      case "JsonIncludeProperties", "JsonFilter", "JsonView", "JsonAdapter", "JsonSerializeAs" ->
          true;
      case "JsonSerialize" ->
          Stream.of(annotation.annotationType().getDeclaredMethods()).anyMatch(this::namesClass);
      case "JsonAutoDetect" ->
          Stream.of("getter", "isGetter", "field")
              .anyMatch(kind -> String.valueOf(value(kind + "Visibility")).equals("NONE"));
      default -> ignores();
    };
  }

  private boolean namesClass(Method attribute) {
    return value(attribute.getName()) instanceof Class<?> named
        && named != attribute.getDefaultValue();
  }
}
