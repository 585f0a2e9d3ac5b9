package dev.splatrpc.processor.read.types;

import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Annotated;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.element.Element;

/**
 * What one library's annotations say that holds under other rules too: what is hidden, and what
 * else a member is called. A {@code use} is the declarations in which a type is written.
 */
public interface Hints {
  /** Returns the constant of {@code Mapping} that follows this library. */
  String mapping();

  OfClass of(Anatomy anatomy, List<? extends Element> use);

  /** Returns a text that differs between uses which hide different members of a type. */
  String variant(List<? extends Element> use);

  /** Returns a built-in type, less what its class or a use hides of it. */
  WireType restrict(JavaType type, WireType usual, List<? extends Element> use);

  /** The hints about one class, or one enum, whose constants are its properties. */
  interface OfClass {
    boolean hidesWritten(Property property);

    boolean hidesRead(Property property);

    /** Returns the name that our own rules write too, if the library gives one. */
    Optional<String> name(Property property);

    /** Returns the names under which the library would read a property. */
    List<String> aliases(Property property);

    /** Returns an annotation by which the library would run code to write a property. */
    Optional<Annotated> serializer(Property property);

    /** Returns an annotation by which the library would run code to write the class. */
    Optional<Annotated> serializer();

    /** Returns an annotation that lists subclasses which the library would write. */
    default Optional<Annotated> subtypes() {
      return Optional.empty();
    }

    /**
     * Returns the getters, fields and setters that an annotation makes members, and that none of
     * ours stands for.
     */
    default List<Inherited<?>> unmatched(List<Property> ours) {
      return List.of();
    }

    /** Returns an annotation by which the library's form differs from ours, given our names. */
    Optional<Annotated> difference(Map<String, Property> ours);
  }
}
