package dev.splatrpc.processor.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A type that gets a codec of its own in generated code. */
public sealed interface Definition {
  TypeName java();

  /** A record, a class or an exception. */
  record Struct(TypeName java, Doc doc, List<Member> members, Creator creator)
      implements Definition {}

  /**
   * One member of a {@link Struct}.
   *
   * @param names the wire name, then others that it is read under
   * @param access what follows the dot to read it, such as {@code size} or {@code getSize()}
   */
  record Member(
      String javaName,
      List<String> names,
      WireType type,
      @Nullable String defaultJson,
      String access,
      String doc) {
    public boolean isRequired() {
      return defaultJson == null && !type.isOmittable() && !(type instanceof WireType.OrNull);
    }
  }

  /**
   * How a struct is made from its members.
   *
   * @param method the static factory, or the one that returns a builder; empty for a constructor
   * @param typeArguments those of that method
   * @param builder the builder's class, if it is made by its constructor
   * @param build the builder's last method, or empty if there is no builder
   * @param arguments of the constructor or factory
   * @param steps what is set afterwards, on the value or its builder
   */
  record Creator(
      String method,
      List<TypeName> typeArguments,
      @Nullable TypeName builder,
      String build,
      List<Step> arguments,
      List<Step> steps) {}

  /**
   * Hands one member over.
   *
   * @param member its Java name, or {@link #MESSAGE}
   * @param target the setter or field that takes it
   * @param unwrap whether the member is an {@code Optional} and the target takes its content
   */
  record Step(String member, String target, boolean isField, boolean unwrap) {
    /** Stands for an exception's message. */
    public static final String MESSAGE = "";
  }

  record Enumeration(TypeName java, Doc doc, List<Constant> constants) implements Definition {}

  record Constant(String javaName, List<String> names, boolean fallback) {}

  /** A sealed type. A subclass comes before its parent. */
  record Union(TypeName java, Doc doc, String tagMember, List<Case> cases) implements Definition {}

  record Case(String tag, WireType.Named type) {}

  /** A type with the user's own codec, or Gson adapter. */
  record Handwritten(TypeName java, ClassName codec, boolean adapter) implements Definition {}
}
