package dev.splatrpc.processor.outline;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A type that has a name of its own. Its {@code doc} is Markdown. */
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
    return this instanceof Alias alias ? List.of(alias.shape()) : List.of();
  }

  /**
   * An object with known members.
   *
   * @param isError whether they are the data of a declared error
   */
  record Composite(String name, String doc, List<Member> members, boolean isError)
      implements Declaration {
    /** Returns its members, less the map of all others. */
    public List<Member> named() {
      return members.stream().filter(member -> !member.others()).toList();
    }

    public Optional<Member> others() {
      return members.stream().filter(Member::others).findFirst();
    }

    public boolean has(String member) {
      return named().stream().anyMatch(each -> each.name().equals(member));
    }
  }

  record Enumeration(String name, String doc, List<Constant> constants) implements Declaration {
    public List<Object> values() {
      return constants.stream().map(Constant::value).distinct().toList();
    }

    /** Returns the constant that an unknown one is read as. */
    public Optional<Constant> fallback() {
      return constants.stream().filter(Constant::fallback).findFirst();
    }

    public boolean isNumeric() {
      return constants.stream().anyMatch(constant -> constant.value instanceof Long);
    }
  }

  /**
   * One constant.
   *
   * @param value a {@code String} or a {@code Long}
   * @param names the texts that the server reads as this constant
   */
  record Constant(String name, String doc, Object value, List<String> names, boolean fallback) {}

  /**
   * A value of one of several composites.
   *
   * @param tagMember empty unless the tag is a member
   * @param rivals the members of the other types that deduction must rule out
   */
  record Union(
      String name,
      String doc,
      Tagging tagging,
      String tagMember,
      List<Case> cases,
      List<List<String>> rivals)
      implements Declaration {}

  /** Where the tag of a union stands. */
  enum Tagging {
    MEMBER,
    OBJECT,
    ARRAY,
    DEDUCED;

    /** Returns the word for it in OpenRPC and in a client's tables. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One subtype.
   *
   * @param label its tag, or the name of its class if it has none
   * @param tags the one that is written and then others, or the members that it is deduced by
   * @param keepsTag whether it writes back an unknown tag that it was read under
   */
  record Case(
      String composite,
      String label,
      List<String> tags,
      boolean ifUnknown,
      boolean ifUntagged,
      boolean keepsTag) {}

  /** A type that is, to a caller, only another name for a shape. */
  sealed interface Alias extends Declaration {
    Shape shape();
  }

  /** A type that travels as another. */
  record Delegate(String name, String doc, Shape shape) implements Alias {}

  /** An enum that computes its values, so that only their type is known until it runs. */
  record Computed(String name, String doc, Shape.Plain shape) implements Alias {}

  /** A type whose form only its hand-written codec knows. */
  record Custom(String name, String codec) implements Alias {
    @Override
    public String doc() {
      return "In the form that its Java codec gives it.";
    }

    @Override
    public Shape shape() {
      return Shape.Plain.ANY;
    }
  }
}
