package dev.splatrpc.processor.read.classes;

import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.compiler.KotlinMetadata;
import dev.splatrpc.processor.read.compiler.Unresolved;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** What a Kotlin declaration means, where its stub or its class file would mislead. */
public final class Kotlin {
  private Kotlin() {}

  private static Optional<KotlinMetadata> metadata(Context context, Element element) {
    return context.compilation.kotlinMetadata(Compilation.owner(element));
  }

  public static boolean isKotlin(Context context, Element element) {
    return metadata(context, element).isPresent();
  }

  /**
   * Returns whether Kotlin made a class up, such as {@code DefaultImpls}, which copies its
   * interface's annotations.
   */
  public static boolean isSynthetic(TypeElement type) {
    return Annotated.find(List.of(type), "kotlin.Metadata").number("k") == 3;
  }

  /** Returns the subclasses of a sealed class, or empty for any other. */
  public static Optional<List<TypeElement>> subclasses(Context context, TypeElement type) {
    return metadata(context, type)
        .filter(KotlinMetadata::isSealed)
        .map(parent -> parent.subclasses().stream().map(name -> resolve(context, name)).toList());
  }

  private static TypeElement resolve(Context context, String name) {
    return Optional.ofNullable(context.elements.getTypeElement(name)).orElseThrow(Unresolved::new);
  }

  /** Returns the field that holds an {@code object}. */
  public static Optional<Inherited<VariableElement>> singleton(Context context, Anatomy anatomy) {
    return ElementFilter.fieldsIn(anatomy.element.getEnclosedElements()).stream()
        .filter(
            field ->
                field.getSimpleName().contentEquals("INSTANCE")
                    && metadata(context, field).filter(KotlinMetadata::isObject).isPresent())
        .findFirst()
        .map(field -> new Inherited<>(field, anatomy.type));
  }

  /**
   * Returns whether a field is the same in every instance. A stub gives every final one a value.
   */
  public static boolean isConstant(Context context, VariableElement field) {
    return metadata(context, field).isEmpty()
        ? field.getConstantValue() != null
        : property(context, field).filter(KotlinMetadata.Member::hasConstant).isPresent()
            && field.getModifiers().contains(Modifier.FINAL);
  }

  /** Returns whether a field only caches what {@code by lazy} computes. */
  public static boolean isLazy(VariableElement field) {
    return field.getSimpleName().toString().endsWith("$delegate")
        && field.asType().toString().contains("kotlin.Lazy");
  }

  /** Returns whether a property must have a value by the time that its constructor ends. */
  public static boolean isInitialized(Context context, Element field) {
    return field.getKind().isField()
        && property(context, field).filter(property -> !property.isLateinit()).isPresent();
  }

  /** Returns whether a Kotlin constructor would throw if it were given null for a parameter. */
  public static boolean forbidsNull(Context context, Anatomy anatomy, JavaType parameter) {
    return isKotlin(context, anatomy.element)
        && !parameter.nullable()
        && !parameter.name().isPrimitive();
  }

  private static Optional<KotlinMetadata.Member> property(Context context, Element accessor) {
    String name = accessor.getSimpleName().toString();
    String bare = name.replaceFirst("^[gs]et(?=.)", "");
    String lowered = Character.toLowerCase(bare.charAt(0)) + bare.substring(1);
    return metadata(context, accessor)
        .flatMap(owner -> owner.property(name).or(() -> owner.property(lowered)));
  }

  /** Returns the function that a method stands for, unless overloads leave that in doubt. */
  private static Optional<KotlinMetadata.Function> function(
      Context context, ExecutableElement method) {
    List<String> declared = ParameterNames.declared(method);
    List<KotlinMetadata.Function> alike =
        metadata(context, method).stream()
            .flatMap(owner -> owner.functions(method.getSimpleName().toString()).stream())
            .filter(function -> function.parameters().size() == declared.size())
            .filter(
                function -> ParameterNames.areLost(declared) || names(function).equals(declared))
            .toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  private static List<String> names(KotlinMetadata.Function function) {
    return function.parameters().stream().map(KotlinMetadata.Parameter::name).toList();
  }

  static Optional<List<String>> parameterNames(Context context, ExecutableElement method) {
    return function(context, method).map(Kotlin::names);
  }

  public static boolean isPrimary(Context context, ExecutableElement constructor) {
    return function(context, constructor).filter(KotlinMetadata.Function::isPrimary).isPresent();
  }

  public static boolean hasDefault(Context context, ExecutableElement constructor, int index) {
    return constructor.getKind() == ElementKind.CONSTRUCTOR
        && function(context, constructor)
            .filter(found -> found.parameters().get(index).hasDefault())
            .isPresent();
  }

  /** Returns a constructor's parameter descriptors if it must be called with a mask of defaults. */
  public static @Nullable String maskedParameters(
      Anatomy anatomy, ExecutableElement constructor, List<Creator.Argument> arguments) {
    return arguments.stream().anyMatch(Creator.Argument::hasDefault)
        ? String.join(" ", anatomy.erased(constructor.getParameters()))
        : null;
  }

  /**
   * Returns the type of a field, getter, function or parameter, whose arguments know their
   * nullness.
   */
  static Optional<KotlinMetadata.Type> typeOf(Context context, Element element) {
    if (element.getEnclosingElement() instanceof ExecutableElement method) {
      return function(context, method)
          .flatMap(found -> found.parameters().get(method.getParameters().indexOf(element)).type());
    }
    Optional<KotlinMetadata.Type> result =
        element instanceof ExecutableElement method
            ? function(context, method).flatMap(KotlinMetadata.Function::result)
            : Optional.empty();
    return result.or(() -> property(context, element).flatMap(KotlinMetadata.Member::type));
  }
}
