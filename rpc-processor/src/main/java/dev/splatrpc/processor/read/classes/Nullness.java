package dev.splatrpc.processor.read.classes;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.compiler.KotlinMetadata;
import dev.splatrpc.processor.read.compiler.TypeAnnotations;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;

/**
 * What the annotations on one declaration say about null, for its type and for each type inside
 * that.
 */
public final class Nullness {
  private static final Set<String> ALLOWING = Set.of("Nullable", "CheckForNull");
  private static final Set<String> FORBIDDING = Set.of("NonNull", "Nonnull", "NotNull");

  /** Whether null is allowed, by path as in {@link TypeAnnotations.Use}. */
  private final Map<String, Boolean> marks = new HashMap<>();

  private final boolean nullMarked;

  private Nullness(boolean nullMarked) {
    this.nullMarked = nullMarked;
  }

  /** Reads the declarations that stand for one thing, such as a field and its getter. */
  public static Nullness of(Context context, List<? extends Element> declarations) {
    Nullness nullness = new Nullness(!declarations.isEmpty() && isNullMarked(declarations.get(0)));
    for (Element element : declarations) {
      nullness.add("", element.getAnnotationMirrors());
      nullness.walk(
          "",
          element instanceof ExecutableElement method ? method.getReturnType() : element.asType());
      Kotlin.typeOf(context, element).ifPresent(kotlin -> nullness.addArguments("", kotlin));
      if (!context.compilation.isSource(element)) {
        nullness.addHidden(context, element, placeOf(context, element));
      }
    }
    return nullness;
  }

  static Nullness ofSupertype(Context context, TypeElement type, TypeMirror supertype, int index) {
    Nullness nullness = new Nullness(isNullMarked(type));
    nullness.walk("", supertype);
    if (!context.compilation.isSource(type)) {
      nullness.addHidden(context, type, ":" + index);
    }
    return nullness;
  }

  public static boolean isNullMarked(Element element) {
    for (Element scope = element; scope != null; scope = scope.getEnclosingElement()) {
      for (AnnotationMirror mirror : scope.getAnnotationMirrors()) {
        String name = Annotated.nameOf(mirror);
        if (name.equals("org.jspecify.annotations.NullMarked")
            || name.equals("org.jspecify.annotations.NullUnmarked")) {
          return name.endsWith(".NullMarked");
        }
      }
    }
    return false;
  }

  public boolean allowsNull(String path) {
    return allowsNull(path, !nullMarked);
  }

  public boolean allowsNull(String path, boolean otherwise) {
    return marks.getOrDefault(path, otherwise);
  }

  private static String placeOf(Context context, Element element) {
    if (element instanceof ExecutableElement method) {
      return context.compilation.classPath.descriptor(method);
    }
    return element.getEnclosingElement() instanceof ExecutableElement method
        ? placeOf(context, method) + "#" + method.getParameters().indexOf(element)
        : element.getSimpleName().toString();
  }

  private void addHidden(Context context, Element element, String place) {
    TypeElement owner = Compilation.owner(element);
    Optional<TypeAnnotations> hidden = context.compilation.classPath.hiddenAnnotations(owner);
    if (hidden.isPresent()) {
      hidden.get().at(place).forEach(use -> add(use.path(), use.name(), use.values()));
    } else if (nullMarked) {
      context.cannotSee(owner);
    }
  }

  /**
   * Kotlin annotates only the outermost type. Its arguments may be wildcards or array items in
   * Java.
   */
  private void addArguments(String path, KotlinMetadata.Type type) {
    for (int i = 0; i < type.arguments(); i++) {
      for (String step : List.of(i + ";", i + ";*", "[")) {
        type.argument(i)
            .ifPresent(
                argument -> {
                  argument
                      .allowsNull()
                      .ifPresent(allowed -> marks.putIfAbsent(path + step, allowed));
                  addArguments(path + step, argument);
                });
      }
    }
  }

  private void walk(String path, TypeMirror type) {
    add(path, type.getAnnotationMirrors());
    if (type.getKind() == TypeKind.ARRAY) {
      walk(path + "[", ((ArrayType) type).getComponentType());
    } else if (type.getKind() == TypeKind.WILDCARD
        && TypeResolver.boundOf((WildcardType) type) != null) {
      walk(path + "*", requireNonNull(TypeResolver.boundOf((WildcardType) type)));
    } else if (type.getKind() == TypeKind.DECLARED) {
      List<? extends TypeMirror> arguments = ((DeclaredType) type).getTypeArguments();
      for (int i = 0; i < arguments.size(); i++) {
        walk(path + i + ";", arguments.get(i));
      }
    }
  }

  private void add(String path, List<? extends AnnotationMirror> mirrors) {
    for (AnnotationMirror mirror : mirrors) {
      Map<String, String> values = new HashMap<>();
      mirror
          .getElementValues()
          .forEach(
              (attribute, value) ->
                  values.put(attribute.getSimpleName().toString(), value.toString()));
      add(path, mirror.getAnnotationType().asElement().getSimpleName().toString(), values);
    }
  }

  /**
   * Takes the attributes that are stated, each as a text in which its classes and constants are
   * named.
   */
  private void add(String path, String annotation, Map<String, String> values) {
    // Bean Validation checks a constraint only for its groups, and JSR 305's holds only "when" it
    // says.
    String groups = values.getOrDefault("groups", "");
    boolean always = !groups.matches("(?s).*\\w.*") || groups.contains("validation.groups.Default");
    if (ALLOWING.contains(annotation)
        || (FORBIDDING.contains(annotation)
            && values.getOrDefault("when", "").matches(".*(MAYBE|NEVER|UNKNOWN)"))) {
      marks.put(path, true);
    } else if (FORBIDDING.contains(annotation) && always) {
      marks.putIfAbsent(path, false);
    }
  }
}
