package dev.splatrpc.processor.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A type that gets a codec of its own in generated code. */
public sealed interface Definition
    permits Struct,
        Definition.Enumeration,
        Definition.Union,
        Definition.Delegate,
        Definition.Handwritten,
        Definition.Mapped {
  TypeName java();

  /**
   * An enum.
   *
   * @param form the accessor that gives each constant's wire value, if it has no declared one
   */
  record Enumeration(
      TypeName java, Doc doc, List<Constant> constants, @Nullable Handle form, Leniency leniency)
      implements Definition {
    /** What an enum is read from, besides its wire values. */
    public enum Leniency {
      NONE,
      DIGITS,
      ORDINALS
    }
  }

  /**
   * One constant. It is written as its number, or what it computes, or its first name; and read as
   * any.
   */
  record Constant(
      String javaName,
      List<String> names,
      @Nullable Long number,
      boolean fallback,
      boolean computed,
      Doc doc) {
    public Constant computed(boolean byAccessor) {
      return new Constant(javaName, names, number, fallback, byAccessor, doc);
    }

    public Constant with(Doc comment) {
      return new Constant(javaName, names, number, fallback, computed, comment);
    }
  }

  /**
   * A type whose values are of several classes. A subclass comes before its parent.
   *
   * @param tagVisible whether a subtype may read the tag as one of its members
   * @param tagCoerced whether a number or a boolean is read as the tag of that text
   * @param rivals the members of the other types that deduction must rule out
   */
  record Union(
      TypeName java,
      Doc doc,
      Tagging tagging,
      String tagMember,
      boolean tagVisible,
      boolean tagCoerced,
      List<Case> cases,
      List<List<String>> rivals)
      implements Definition {
    /** Where the tag stands. */
    public enum Tagging {
      MEMBER,
      /** In a member that each subtype writes itself. */
      OWN_MEMBER,
      OBJECT,
      ARRAY,
      DEDUCED
    }
  }

  /**
   * One subtype.
   *
   * @param tags the one that is written and then others, or the members that it is deduced by
   * @param ownsTag whether a member that is named as the tag gets the tag, and is written in its
   *     place
   */
  record Case(
      List<String> tags,
      WireType.Named type,
      boolean ifUnknown,
      boolean ifUntagged,
      boolean ownsTag) {}

  /** A type that is read as one type and written as another, or as the same. */
  record Delegate(TypeName java, Doc doc, Leg read, Leg written) implements Definition {}

  /** One direction of a {@link Delegate}: a creator or an accessor, or a cast if that is null. */
  record Leg(WireType type, @Nullable Handle conversion) {}

  /**
   * A type with the user's own codec or Gson adapter. That is made from the type's class, or from
   * the codecs of {@code arguments}.
   */
  record Handwritten(
      TypeName java, TypeName codec, Kind kind, boolean takesClass, List<WireType> arguments)
      implements Definition {
    public enum Kind {
      CODEC,
      ADAPTER,
      /** An adapter whose nulls are left out, as a default {@code Gson} leaves them. */
      SPARSE_ADAPTER
    }
  }

  /** A type that goes to the user's {@code ObjectMapper}. */
  record Mapped(TypeName java, Mapper mapper) implements Definition {}

  /** A {@code Supplier} of the user's, and the class of {@code ObjectMapper} that it gives. */
  record Mapper(ClassName supplier, ClassName type) {
    public boolean isJackson3() {
      return type.packageName().startsWith("tools.");
    }
  }
}
