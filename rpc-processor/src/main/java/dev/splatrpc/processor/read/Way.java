package dev.splatrpc.processor.read;

import dev.splatrpc.processor.model.Creator;
import java.util.Map;
import java.util.function.Supplier;

/**
 * One way to make a class.
 *
 * @param creator made when it is wanted, because that counts as using what it calls
 * @param covered the properties that it sets, by name
 * @param unset what becomes of each of them if it is not given
 * @param penalty how many of its arguments and steps are makeshifts
 */
public record Way(
    Supplier<Creator> creator,
    Map<String, Property> covered,
    Map<String, Unset> unset,
    boolean takesMessage,
    int penalty) {
  /** What becomes of a property that is not given. */
  public enum Unset {
    /** It must be given something, as a constructor's parameter must. */
    IMPOSSIBLE,
    /** It can be left alone, and only the result will show whether it has a default. */
    UNKNOWN,
    /** The class has a default for it. */
    DEFAULT
  }

  public Unset unset(Property property) {
    return unset.getOrDefault(property.name(), Unset.IMPOSSIBLE);
  }
}
