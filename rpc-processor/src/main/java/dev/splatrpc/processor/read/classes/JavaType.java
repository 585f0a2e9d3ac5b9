package dev.splatrpc.processor.read.classes;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.WildcardTypeName;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.read.compiler.Compilation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/**
 * A type as it is used in one place, with its type variables replaced and its nullness worked out.
 *
 * @param name for a wildcard, its bound
 * @param arguments type arguments, or an array's component
 * @param wildcard how the type is written as a type argument
 */
public record JavaType(
    TypeKind kind,
    TypeName name,
    @Nullable TypeElement element,
    List<JavaType> arguments,
    boolean nullable,
    Wildcard wildcard) {
  public enum Wildcard {
    NONE,
    EXTENDS,
    SUPER,
    UNBOUNDED
  }

  public static JavaType declared(TypeElement element, List<JavaType> arguments, boolean nullable) {
    return new JavaType(
        TypeKind.DECLARED,
        nameOf(element, arguments, JavaType::name),
        element,
        arguments,
        nullable,
        Wildcard.NONE);
  }

  private static TypeName nameOf(
      TypeElement element, List<JavaType> arguments, Function<JavaType, TypeName> naming) {
    TypeName[] names =
        arguments.stream()
            .map(argument -> argument.asArgument(naming.apply(argument)))
            .toArray(TypeName[]::new);
    return names.length == 0
        ? ClassName.get(element)
        : ParameterizedTypeName.get(ClassName.get(element), names);
  }

  private TypeName asArgument(TypeName bound) {
    return switch (wildcard) {
      case NONE -> bound;
      case EXTENDS -> WildcardTypeName.subtypeOf(bound);
      case SUPER -> WildcardTypeName.supertypeOf(bound);
      case UNBOUNDED -> WildcardTypeName.subtypeOf(Object.class);
    };
  }

  /** Returns the name with {@code @Nullable} wherever null is allowed, for null-marked code. */
  public TypeName annotatedName() {
    TypeName plain = name;
    if (kind == TypeKind.ARRAY) {
      plain = ArrayTypeName.of(argument(0).annotatedName());
    } else if (element != null) {
      plain = nameOf(element, arguments, JavaType::annotatedName);
    }
    return nullable ? plain.annotated(Names.NULLABLE) : plain;
  }

  /** Returns a type that has no class, such as a primitive or a type variable. */
  static JavaType simple(TypeKind kind, TypeName name) {
    return new JavaType(kind, name, null, List.of(), false, Wildcard.NONE);
  }

  /** Returns the class or interface of a type that is known to have one. */
  public TypeElement declaration() {
    return requireNonNull(element);
  }

  public JavaType withNullable(boolean allowed) {
    return new JavaType(kind, name, element, arguments, allowed, wildcard);
  }

  /** Returns this type with null allowed in every reference, at any depth. */
  public JavaType allowingNull() {
    return new JavaType(
        kind,
        name,
        element,
        arguments.stream().map(JavaType::allowingNull).toList(),
        !name.isPrimitive(),
        wildcard);
  }

  public JavaType withWildcard(Wildcard written) {
    return new JavaType(kind, name, element, arguments, nullable, written);
  }

  /** Returns the type that is really built for this one, with bounds in place of its wildcards. */
  public JavaType concrete() {
    return declared(
        requireNonNull(element),
        arguments.stream().map(argument -> argument.withWildcard(Wildcard.NONE)).toList(),
        false);
  }

  /** Returns whether this is a class of the user's or of a library, rather than of the JDK. */
  public boolean isBeyondJdk() {
    return element != null && !Compilation.isJdk(element);
  }

  public JavaType argument(int index) {
    return arguments.get(index);
  }

  public String qualifiedName() {
    return element == null ? name.toString() : element.getQualifiedName().toString();
  }

  public boolean is(String qualifiedName) {
    return qualifiedName().equals(qualifiedName);
  }

  /** Returns what each of the type's variables stands for. */
  public Map<Element, JavaType> bindings() {
    Map<Element, JavaType> bindings = new HashMap<>();
    for (int i = 0; element != null && i < arguments.size(); i++) {
      bindings.put(element.getTypeParameters().get(i), argument(i).withWildcard(Wildcard.NONE));
    }
    return bindings;
  }

  /** Returns a text that differs between types whose codecs differ. */
  public String key() {
    return qualifiedName()
        + arguments.stream()
            .map(argument -> argument.key() + (argument.nullable ? "?" : "") + argument.wildcard)
            .toList();
  }

  public int nesting() {
    return 1 + arguments.stream().mapToInt(JavaType::nesting).max().orElse(0);
  }

  /** Returns the name without packages, for messages. */
  public String display() {
    return name.toString().replaceAll("\\b[a-z]\\w*\\.", "");
  }
}
