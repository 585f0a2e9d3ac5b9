package dev.splatrpc.processor.read.types;

import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.JavaType;
import java.util.List;
import javax.lang.model.element.Element;

/**
 * One set of rules for how types look on the wire. Each reads its own annotations, and all give the
 * same model. Immutable.
 */
public interface Dialect {
  /** Returns these rules as the annotations of a member, parameter or method adjust them. */
  Dialect at(List<? extends Element> declarations);

  /**
   * Returns whether those annotations hide or reshape any of the value, which its codec must then
   * know of.
   */
  boolean isAdjusted();

  /** Returns the rules for the keys of a map. */
  Dialect forKeys();

  /** Returns the form of a type that has a built-in codec, given its usual one. */
  WireType refine(JavaType type, WireType usual, Trail trail);

  /** Returns the form of a user's enum, record, class or interface. */
  WireType define(JavaType type, Trail trail);

  /** Returns whether the nulls that a Gson adapter writes as members are left out. */
  default boolean dropsNulls() {
    return false;
  }

  /** Returns the advice that keeps a field off the wire. */
  default String hiding() {
    return "mark the field transient";
  }
}
