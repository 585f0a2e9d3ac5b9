package dev.splatrpc.processor.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.WildcardTypeName;

/**
 * What the model's expressions share. The parameters of their lambdas are {@code it} and {@code
 * each}.
 */
public final class Spi {
  public static final ClassName CONTAINERS = ClassName.get("dev.splatrpc.spi", "Containers");
  public static final ClassName MAPPED = ClassName.get("dev.splatrpc.spi", "Mapped");

  private Spi() {}

  /** Returns the type that is really built for one, with bounds in place of its own wildcards. */
  public static TypeName concrete(TypeName type) {
    return type instanceof ParameterizedTypeName generic
        ? ParameterizedTypeName.get(
            generic.rawType(),
            generic.typeArguments().stream().map(Spi::bound).toArray(TypeName[]::new))
        : type;
  }

  private static TypeName bound(TypeName argument) {
    return argument instanceof WildcardTypeName wildcard
        ? (wildcard.lowerBounds().isEmpty() ? wildcard.upperBounds() : wildcard.lowerBounds())
            .get(0)
        : argument;
  }
}
