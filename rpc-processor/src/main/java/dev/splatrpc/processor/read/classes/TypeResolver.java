package dev.splatrpc.processor.read.classes;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeVariableName;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.compiler.TypeAnnotations;
import dev.splatrpc.processor.read.compiler.Unresolved;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import org.jspecify.annotations.Nullable;

/** Turns the compiler's types into {@link JavaType}s. */
public final class TypeResolver {
  public final Context context;
  private final Map<JavaType, List<JavaType>> hierarchies = new HashMap<>();

  public TypeResolver(Context context) {
    this.context = context;
  }

  /** Returns the type of a variable, or the result of a method. */
  public JavaType of(Element declaration, Map<Element, JavaType> bindings) {
    return of(List.of(declaration), bindings);
  }

  /** Returns the type of the first declaration, with the nullness that any of them gives it. */
  public JavaType of(List<? extends Element> declarations, Map<Element, JavaType> bindings) {
    Element first = declarations.get(0);
    TypeMirror type =
        first instanceof ExecutableElement method ? method.getReturnType() : first.asType();
    return resolve(type, "", Nullness.of(context, declarations), bindings);
  }

  public JavaType of(TypeElement type) {
    return JavaType.declared(type, List.of(), false);
  }

  /** Returns a type and all that it extends, nearest first, each once. */
  public List<JavaType> hierarchy(JavaType type) {
    List<JavaType> known = hierarchies.get(type);
    if (known == null) {
      known = List.copyOf(ascend(type));
      hierarchies.put(type, known);
    }
    return known;
  }

  private List<JavaType> ascend(JavaType type) {
    List<JavaType> all = new ArrayList<>(List.of(type));
    for (int i = 0; i < all.size(); i++) {
      JavaType child = all.get(i);
      TypeElement element = child.declaration();
      List<? extends TypeMirror> interfaces = element.getInterfaces();
      for (int j = -1; j < interfaces.size(); j++) {
        TypeMirror mirror = j < 0 ? element.getSuperclass() : interfaces.get(j);
        if (mirror.getKind() != TypeKind.NONE) {
          Nullness nullness =
              Nullness.ofSupertype(
                  context, element, mirror, j < 0 ? TypeAnnotations.SUPERCLASS : j);
          JavaType parent = resolve(mirror, "", nullness, child.bindings());
          if (all.stream().noneMatch(known -> known.is(parent.qualifiedName()))) {
            all.add(parent);
          }
        }
      }
    }
    return all;
  }

  /** Returns a type as one of its parents, or as itself. */
  public Optional<JavaType> asParent(JavaType type, String qualifiedName) {
    return type.element() == null
        ? Optional.empty()
        : hierarchy(type).stream().filter(parent -> parent.is(qualifiedName)).findFirst();
  }

  /** Returns whether a type is a collection or a map that may be mutable. */
  public boolean isRefillable(JavaType type) {
    return !type.qualifiedName().startsWith("com.google.common.collect.Immutable")
        && (isBelow(type, "java.util.Collection") || isBelow(type, "java.util.Map"));
  }

  /** Returns whether a type's class is the one that is named, or a subclass of it. */
  public boolean isBelow(JavaType type, String parent) {
    return asParent(type, parent).isPresent();
  }

  /** Gives a generic subtype the type arguments that it shares with its parent. */
  public JavaType asSubtype(JavaType type, TypeElement subtype) {
    JavaType generic = of(subtype, Map.of());
    List<TypeName> shared =
        asParent(generic, type.qualifiedName()).orElseThrow().arguments().stream()
            .map(JavaType::name)
            .toList();
    List<JavaType> arguments = new ArrayList<>();
    for (TypeParameterElement variable : subtype.getTypeParameters()) {
      int index = shared.indexOf(generic.argument(arguments.size()).name());
      arguments.add(
          index >= 0
              ? type.argument(index).withWildcard(JavaType.Wildcard.NONE)
              : upperBound(variable));
    }
    return JavaType.declared(subtype, arguments, false);
  }

  public JavaType resolve(
      TypeMirror type, String path, Nullness nullness, Map<Element, JavaType> bindings) {
    return switch (type.getKind()) {
      case ERROR -> throw new Unresolved();
      case ARRAY -> {
        JavaType item =
            resolve(((ArrayType) type).getComponentType(), path + "[", nullness, bindings);
        yield new JavaType(
            TypeKind.ARRAY,
            ArrayTypeName.of(item.name()),
            null,
            List.of(item),
            nullness.allowsNull(path),
            JavaType.Wildcard.NONE);
      }
      case DECLARED -> declared((DeclaredType) type, path, nullness, bindings);
      case TYPEVAR -> {
        Element variable = ((TypeVariable) type).asElement();
        JavaType bound = bindings.get(variable);
        yield bound != null
            ? bound.withNullable(nullness.allowsNull(path, bound.nullable()))
            : JavaType.simple(TypeKind.TYPEVAR, TypeVariableName.get(variable.toString()));
      }
      default -> JavaType.simple(type.getKind(), TypeName.get(type));
    };
  }

  private JavaType declared(
      DeclaredType type, String path, Nullness nullness, Map<Element, JavaType> bindings) {
    TypeElement element = (TypeElement) type.asElement();
    List<JavaType> arguments = new ArrayList<>();
    for (TypeMirror argument : type.getTypeArguments()) {
      String at = path + arguments.size() + ";";
      if (argument.getKind() != TypeKind.WILDCARD) {
        arguments.add(resolve(argument, at, nullness, bindings));
        continue;
      }
      WildcardType wildcard = (WildcardType) argument;
      TypeMirror bound = boundOf(wildcard);
      JavaType.Wildcard kind =
          wildcard.getSuperBound() == null ? JavaType.Wildcard.EXTENDS : JavaType.Wildcard.SUPER;
      TypeParameterElement variable = element.getTypeParameters().get(arguments.size());
      arguments.add(
          bound == null
              ? upperBound(variable).withWildcard(JavaType.Wildcard.UNBOUNDED)
              : resolve(bound, at + "*", nullness, bindings).withWildcard(kind));
    }
    return JavaType.declared(element, arguments, nullness.allowsNull(path));
  }

  /** Returns the class that a type variable erases to. */
  public JavaType upperBound(TypeParameterElement variable) {
    return of((TypeElement) context.types.asElement(context.types.erasure(variable.asType())))
        .withNullable(true);
  }

  public static @Nullable TypeMirror boundOf(WildcardType wildcard) {
    return wildcard.getExtendsBound() != null
        ? wildcard.getExtendsBound()
        : wildcard.getSuperBound();
  }

  /**
   * Returns whether a value of one type can be passed as another, in the cases that members meet.
   */
  public boolean fits(JavaType value, JavaType target) {
    if (value.name().box().equals(target.name().box())) {
      return true;
    }
    JavaType parent = asParent(value, target.qualifiedName()).orElse(null);
    int count = target.arguments().size();
    return parent != null
        && parent.arguments().size() == count
        && IntStream.range(0, count)
            .allMatch(i -> contains(target.argument(i), parent.argument(i)));
  }

  private static boolean contains(JavaType target, JavaType argument) {
    boolean compatible =
        argument.wildcard() == JavaType.Wildcard.NONE || argument.wildcard() == target.wildcard();
    return target.wildcard() == JavaType.Wildcard.UNBOUNDED
        || (compatible && target.name().equals(argument.name()));
  }
}
