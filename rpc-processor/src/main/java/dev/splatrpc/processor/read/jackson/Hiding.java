package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.read.classes.JavaType;
import java.util.List;
import java.util.function.Predicate;

/**
 * Jackson's rules on what is hidden, for one class at one place where it is used. They decide
 * whether a secret travels, so they stand only here: {@link Bean} applies them under Jackson's
 * mapping, and {@link ClassHints} under the others.
 *
 * @param use the annotations where the class is used, which may hide more of it
 */
record Hiding(Accessors accessors, Marks use) {
  /** Returns whether any rule keeps a property from travelling in one direction. */
  boolean hides(
      List<Group> groups, List<String> names, JavaType type, Marks marks, boolean writing) {
    boolean limited =
        accessors.marks.stating("JsonAutoDetect", "(field|getter|isGetter)Visibility").isPresent();
    Predicate<Accessor> visible = writing ? Hiding::isShown : Accessor::visible;
    return isFiltered(names, type, marks, writing)
        || (groups.isEmpty() && marks.isOn("JsonIgnore", "value"))
        || (limited && groups.stream().noneMatch(group -> group.any(visible)))
        || groups.stream().anyMatch(group -> isIgnored(group, writing) || isOneWay(group, writing))
        || (writing && groups.stream().anyMatch(Hiding::showsOnlyIgnored))
        || (!writing && marks.string("JacksonInject", "useInput", "").equals("FALSE"));
  }

  /** One ignored accessor hides all, unless the author asks for another. */
  boolean isIgnored(Group group, boolean writing) {
    boolean readable =
        !accessors.anatomy.isRecord()
            && group.any(accessor -> !accessor.isIgnored() && Group.isMutator(accessor));
    boolean overruled = group.any(Accessor::isWanted) && (writing || readable);
    return group.any(Accessor::isIgnored) && !overruled;
  }

  private static boolean showsOnlyIgnored(Group group) {
    return group.any(Accessor::isIgnored)
        && !group.any(accessor -> !accessor.isIgnored() && isShown(accessor));
  }

  /** Returns whether a property's {@code access} leaves it only the other direction. */
  static boolean isOneWay(Group group, boolean writing) {
    return group.access(writing).equals(writing ? "WRITE_ONLY" : "READ_ONLY");
  }

  /**
   * Returns whether a property is kept off the wire by any of its names, by its type or by its
   * role.
   */
  boolean isFiltered(List<String> names, JavaType type, Marks marks, boolean writing) {
    return NameFilter.of(accessors.marks, use).blocks(names, writing)
        || Marks.ofType(type).isOn("JsonIgnoreType", "value")
        || marks.has("JsonBackReference");
  }

  /** Returns whether Jackson could write a property through an accessor. */
  static boolean isShown(Accessor accessor) {
    return accessor.visible()
        && (accessor.kind() == Accessor.Kind.GETTER || accessor.kind() == Accessor.Kind.FIELD);
  }
}
