package dev.splatrpc.processor.clients;

import java.util.List;

/** A type that gets a name of its own in a client. Its {@code doc} is Markdown. */
public sealed interface Declaration {
  String name();

  String doc();

  /** Returns the shapes that it holds. */
  default List<Shape> parts() {
    if (this instanceof Composite composite) {
      return composite.members.stream().map(Member::shape).toList();
    } else if (this instanceof Union union) {
      return union.cases.stream().<Shape>map(option -> new Shape.Ref(option.composite)).toList();
    }
    return this instanceof Alias alias ? List.of(alias.shape) : List.of();
  }

  /**
   * An object with known members.
   *
   * @param isError whether they are the data of a declared error
   */
  record Composite(String name, String doc, List<Member> members, boolean isError)
      implements Declaration {
    public boolean has(String member) {
      return members.stream().anyMatch(each -> !each.others() && each.name().equals(member));
    }
  }

  record Enumeration(String name, String doc, List<Constant> constants) implements Declaration {}

  /**
   * One constant.
   *
   * @param value a {@code String} or a {@code Long}
   */
  record Constant(String name, String doc, Object value, boolean fallback) {}

  /**
   * A value of one of several composites.
   *
   * @param tagging "member", "object", "array" or "deduced"
   */
  record Union(String name, String doc, String tagging, String tagMember, List<Case> cases)
      implements Declaration {}

  /**
   * One subtype.
   *
   * @param tags the one that is written and then others, or the members that it is deduced by
   */
  record Case(String composite, List<String> tags, boolean ifUnknown, boolean ifUntagged) {}

  /** A type that travels as another, or in a form that only its own codec knows. */
  record Alias(String name, String doc, Shape shape) implements Declaration {}
}
