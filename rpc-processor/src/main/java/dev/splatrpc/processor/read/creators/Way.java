package dev.splatrpc.processor.read.creators;

import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.read.classes.Property;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * One way to make a class.
 *
 * @param creator made when it is wanted, because that counts as using what it calls
 * @param covered the properties that it sets, by name
 * @param unset what becomes of each of them if it is not given
 * @param makeshifts how many of its means are no convention, and so a last resort
 * @param blanks how many of its arguments are for members that are not read
 */
public record Way(
    Kind kind,
    Supplier<Creator> creator,
    Map<String, Property> covered,
    Map<String, Unset> unset,
    boolean takesMessage,
    int makeshifts,
    int blanks) {
  enum Kind {
    DEFAULT_CONSTRUCTOR,
    CONSTRUCTOR,
    FACTORY,
    BUILDER
  }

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

  /** Returns this way, with the defaults of some arguments copied from a prototype. */
  Way borrowing(Supplier<Creator> prototype, Map<String, Unset> lent) {
    Map<String, Unset> merged = new HashMap<>(unset);
    merged.putAll(lent);
    return new Way(
        kind,
        () -> creator.get().with(prototype.get()),
        covered,
        merged,
        takesMessage,
        makeshifts,
        blanks);
  }
}
