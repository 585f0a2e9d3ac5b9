package dev.splatrpc.processor.read;

import com.palantir.javapoet.TypeName;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.Element;

/**
 * Something that can be read from a record or class.
 *
 * @param declarations the field, getter or component that stand for it, and so may bear its
 *     annotations
 * @param access what follows the dot to read it
 * @param essential whether it holds state, so that a value cannot be rebuilt without it
 */
record Property(
    String name, JavaType type, List<Element> declarations, String access, boolean essential) {
  /** Returns whether a parameter's name, or a setter's without its prefix, means this property. */
  boolean isCalled(String other) {
    return name.equalsIgnoreCase(other)
        || (type.name().box().equals(TypeName.BOOLEAN.box())
            && name.equalsIgnoreCase("is" + other));
  }

  Property with(Element declaration) {
    return new Property(
        name,
        type,
        Stream.concat(declarations.stream(), Stream.of(declaration)).toList(),
        access,
        essential);
  }
}
