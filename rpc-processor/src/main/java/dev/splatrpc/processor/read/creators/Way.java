package dev.splatrpc.processor.read.creators;

import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.read.classes.Property;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
    return with(() -> creator.get().with(prototype.get()), covered, merged);
  }

  /**
   * Returns this way, which calls a constructor with no parameters, helped by some that have
   * parameters. Their annotations count, and a member that one of them computes is optional.
   */
  Way helpedBy(List<Way> constructors) {
    Map<String, Property> annotated = new TreeMap<>(covered);
    Map<String, Unset> merged = new HashMap<>(unset);
    List<Supplier<Creator.Derivation>> derivations = new ArrayList<>();
    for (Way other : constructors) {
      List<String> derived =
          covered.values().stream()
              .filter(
                  property ->
                      other.unset(property) == Unset.DEFAULT && unset(property) != Unset.DEFAULT)
              .map(Property::name)
              .toList();
      derived.forEach(name -> merged.put(name, Unset.DEFAULT));
      if (!derived.isEmpty() && other.blanks == 0) {
        derivations.add(() -> new Creator.Derivation(other.creator.get(), derived));
      }
      other.covered.forEach((name, property) -> annotated.merge(name, property, Property::with));
    }
    return with(
        () -> creator.get().with(derivations.stream().map(Supplier::get).toList()),
        annotated,
        merged);
  }

  private Way with(Supplier<Creator> making, Map<String, Property> set, Map<String, Unset> left) {
    return new Way(kind, making, set, left, takesMessage, makeshifts, blanks);
  }
}
