package dev.splatrpc.processor.model;

import com.palantir.javapoet.TypeName;
import java.util.List;

/**
 * A field, method or constructor that generated code uses.
 *
 * @param owner the class that declares it
 * @param result a field's type, a method's result, or what a constructor makes
 * @param typeArguments those of a generic static method
 * @param hidden whether it is visible only in its own package, and that is not the service's
 * @param checked whether it declares exceptions
 * @param hasTwin whether a visible constructor takes the same members as this factory
 */
public record Handle(
    Kind kind,
    String name,
    TypeName owner,
    TypeName result,
    List<TypeName> parameters,
    List<TypeName> typeArguments,
    boolean hidden,
    boolean checked,
    boolean hasTwin) {
  public Handle withTwin() {
    return new Handle(kind, name, owner, result, parameters, typeArguments, hidden, checked, true);
  }

  public enum Kind {
    FIELD,
    METHOD,
    CONSTRUCTOR,
    STATIC_FIELD,
    STATIC_METHOD
  }
}
