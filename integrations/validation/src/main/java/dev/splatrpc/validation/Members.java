package dev.splatrpc.validation;

import dev.splatrpc.annotations.Mapping;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds what a Java property is called on the wire.
 *
 * @param leaf the class that holds the faulty value, which may be a subtype of the declared one
 */
record Members(Mapping mapping, Class<?> leaf) {
  record Member(String wireName, Type type) {}

  /** Returns a property of a type, or of the items in it. One that is not found keeps its name. */
  Member find(Type holder, String name) {
    return Stream.concat(classesIn(holder), Stream.of(leaf))
        .flatMap(owner -> declaredIn(owner, name).stream())
        .findFirst()
        .orElse(new Member(name, Object.class));
  }

  private Optional<Member> declaredIn(Class<?> owner, String name) {
    List<AnnotatedElement> places = new ArrayList<>();
    List<Type> types = new ArrayList<>();
    for (Class<?> type = owner;
        type != null && type.getClassLoader() != null;
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          places.add(field);
          types.add(field.getGenericType());
        }
      }
      for (Method method : type.getDeclaredMethods()) {
        if (method.getParameterCount() == 0
            && Stream.of("", "get", "is")
                .anyMatch(prefix -> method.getName().equalsIgnoreCase(prefix + name))) {
          places.add(method);
          types.add(method.getGenericReturnType());
        }
      }
    }
    return types.stream().findFirst().map(type -> new Member(wireName(owner, name, places), type));
  }

  private String wireName(Class<?> owner, String name, List<AnnotatedElement> places) {
    boolean jackson = mapping == Mapping.JACKSON;
    return valueOf("RpcName", places)
        .or(() -> valueOf(jackson ? "JsonProperty" : "SerializedName", places))
        .map(String::valueOf)
        .filter(given -> !given.isEmpty())
        .or(
            () ->
                valueOf("JsonNaming", List.of(owner))
                    .filter(strategy -> jackson)
                    .map(strategy -> renamed(name, (Class<?>) strategy)))
        .orElse(name);
  }

  private static String renamed(String name, Class<?> strategy) {
    String words = name.replaceAll("(?<=[^A-Z_])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
    return switch (strategy.getSimpleName()) {
      case "SnakeCaseStrategy" -> words.replace(' ', '_');
      case "UpperSnakeCaseStrategy" -> words.replace(' ', '_').toUpperCase(Locale.ROOT);
      case "KebabCaseStrategy" -> words.replace(' ', '-');
      case "LowerDotCaseStrategy" -> words.replace(' ', '.');
      case "LowerCaseStrategy" -> words.replace(" ", "");
      case "UpperCamelCaseStrategy" -> Character.toUpperCase(name.charAt(0)) + name.substring(1);
      default -> name;
    };
  }

  /** Goes by the simple name, so that neither Jackson is needed, and both are understood. */
  private static Optional<Object> valueOf(String annotation, List<AnnotatedElement> places) {
    for (AnnotatedElement place : places) {
      for (Annotation found : place.getAnnotations()) {
        if (found.annotationType().getSimpleName().equals(annotation)) {
          try {
            return Optional.of(found.annotationType().getMethod("value").invoke(found));
          } catch (ReflectiveOperationException namesake) {
            return Optional.empty();
          }
        }
      }
    }
    return Optional.empty();
  }

  private static Stream<Class<?>> classesIn(Type type) {
    if (type instanceof ParameterizedType generic) {
      return Stream.concat(
              Stream.of(generic.getRawType()), Stream.of(generic.getActualTypeArguments()))
          .flatMap(Members::classesIn);
    } else if (type instanceof WildcardType wildcard) {
      return classesIn(wildcard.getUpperBounds()[0]);
    } else if (type instanceof GenericArrayType array) {
      return classesIn(array.getGenericComponentType());
    } else if (type instanceof Class<?> plain) {
      Stream<Class<?>> subtypes =
          plain.isSealed()
              ? Stream.of(plain.getPermittedSubclasses()).flatMap(Members::classesIn)
              : Stream.empty();
      return plain.isArray()
          ? classesIn(plain.getComponentType())
          : Stream.concat(Stream.of(plain), subtypes);
    }
    return Stream.empty();
  }
}
