package dev.splatrpc.processor.model;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.WildcardTypeName;
import java.util.List;

/** Small operations on the names of Java's types and members. */
public final class Names {
  public static final AnnotationSpec NULLABLE =
      AnnotationSpec.builder(ClassName.get("org.jspecify.annotations", "Nullable")).build();

  private Names() {}

  /**
   * Returns a type's class without its arguments, or {@code Object} for a primitive or an array.
   */
  public static ClassName raw(TypeName type) {
    return type instanceof ParameterizedTypeName generic
        ? generic.rawType()
        : type instanceof ClassName name ? name : ClassName.OBJECT;
  }

  /** Returns the type that is really built for one, with bounds in place of its own wildcards. */
  public static TypeName concrete(TypeName type) {
    return type instanceof ParameterizedTypeName generic
        ? ParameterizedTypeName.get(
            generic.rawType(),
            generic.typeArguments().stream().map(Names::bound).toArray(TypeName[]::new))
        : type;
  }

  private static TypeName bound(TypeName argument) {
    return argument instanceof WildcardTypeName wildcard
        ? (wildcard.lowerBounds().isEmpty() ? wildcard.upperBounds() : wildcard.lowerBounds())
            .get(0)
        : argument;
  }

  /** Returns the words of a text, for a list of names that would take a line each. */
  public static List<String> words(String text) {
    return List.of(text.strip().split("\\s+"));
  }

  public static String capitalize(String word) {
    return word.isEmpty() ? word : Character.toUpperCase(word.charAt(0)) + word.substring(1);
  }
}
