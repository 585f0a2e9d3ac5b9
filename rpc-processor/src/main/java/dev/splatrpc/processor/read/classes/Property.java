package dev.splatrpc.processor.read.classes;

import com.palantir.javapoet.TypeName;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a class's state, which generated code must find a way to set.
 *
 * @param declarations the field, accessors and parameter that stand for it, and so may bear its
 *     annotations
 * @param getter a method or a field that reads it, if there is one within reach
 */
public record Property(
    String name,
    JavaType type,
    List<Element> declarations,
    Need need,
    @Nullable Inherited<?> getter) {
  /** Whether the property must be set. */
  public enum Need {
    ESSENTIAL,
    /** It may be derived from others, so it travels only if it can be set. */
    OPTIONAL,
    /** It is not read, though a constructor may want an argument for it. */
    NEVER
  }

  /** Returns whether a parameter's name, or a setter's without its prefix, means this property. */
  public boolean isCalled(String other) {
    return name.equalsIgnoreCase(other)
        || (type.name().box().equals(TypeName.BOOLEAN.box())
            && name.equalsIgnoreCase("is" + other));
  }

  public Property with(Element declaration) {
    return with(new Property(name, type, List.of(declaration), need, getter));
  }

  /** Returns this property with the declarations of another view of it too. */
  public Property with(Property other) {
    return new Property(
        name,
        type,
        Stream.concat(declarations.stream(), other.declarations.stream()).distinct().toList(),
        need,
        getter);
  }

  public Property with(Need changed) {
    return new Property(name, type, declarations, changed, getter);
  }
}
