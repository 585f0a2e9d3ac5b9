package dev.splatrpc.processor.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;

/**
 * The class that is built for a collection or a map, such as {@code TreeSet} for a {@code
 * SortedSet}, and how it gets its content.
 */
public record Container(TypeName type, Kind kind) {
  /** How the class gets the items or entries that were read. */
  public enum Kind {
    /** Its constructor copies them. */
    COPYING,
    /** Its static {@code copyOf} does. */
    IMMUTABLE,
    /** It is constructed empty, and then filled. */
    FILLED,
    /** It is an {@code EnumSet} or an {@code EnumMap}, which is made from its enum's class. */
    OF_ENUM
  }

  /** Returns the container for a class whose constructor copies. */
  public static Container copying(ClassName type) {
    return new Container(type, Kind.COPYING);
  }
}
