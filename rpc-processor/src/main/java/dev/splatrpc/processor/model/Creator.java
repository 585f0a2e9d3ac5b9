package dev.splatrpc.processor.model;

import com.palantir.javapoet.TypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link Struct} is made from its members.
 *
 * @param start the constructor, factory or constant; or what gives the builder
 * @param steps what is set afterwards, on the value or its builder
 * @param build the builder's last method, if there is a builder
 * @param prototype makes another value, only to show the class's own defaults
 * @param kotlinParameters the descriptors of the parameters, if Kotlin has defaults for some
 * @param derivations constructors to call in place of {@code start}, the first one that applies
 */
public record Creator(
    Handle start,
    List<Argument> arguments,
    List<Step> steps,
    @Nullable Handle build,
    @Nullable Creator prototype,
    @Nullable String kotlinParameters,
    List<Derivation> derivations) {
  public Creator(
      Handle start,
      List<Argument> arguments,
      List<Step> steps,
      @Nullable Handle build,
      @Nullable String kotlinParameters) {
    this(start, arguments, steps, build, null, kotlinParameters, List.of());
  }

  /** Returns the creator that only calls a constructor, or reads a constant. */
  public static Creator of(Handle start) {
    return new Creator(start, List.of(), List.of(), null, null);
  }

  public Creator with(Creator showingDefaults) {
    return new Creator(
        start, arguments, steps, build, showingDefaults, kotlinParameters, derivations);
  }

  public Creator with(List<Derivation> others) {
    return new Creator(start, arguments, steps, build, prototype, kotlinParameters, others);
  }

  /**
   * A constructor that computes some members from others. It is called if all its arguments have
   * arrived, and one of those members has not.
   *
   * @param derived the ids of the members that it computes
   */
  public record Derivation(Creator constructor, List<String> derived) {}

  /**
   * One argument of {@link #start}.
   *
   * @param input the id of its member, or null for a {@link Source} that has none
   * @param unwrap whether the member is an {@code Optional} and the parameter takes its content
   * @param hasDefault whether Kotlin declares one
   */
  public record Argument(
      Source source, @Nullable String input, TypeName type, boolean unwrap, boolean hasDefault) {
    public enum Source {
      MEMBER,
      /** An exception's message. */
      MESSAGE,
      /** Null, zero or empty, for a member that is not read. */
      NOTHING
    }
  }

  /**
   * Hands one member over.
   *
   * @param current reads the member, if the setter may not cope with being given a null that it has
   *     already
   */
  public record Step(
      Kind kind, String input, Handle target, boolean unwrap, @Nullable Handle current) {
    public enum Kind {
      /** Calls a setter or assigns a field. */
      SET,
      /** Goes on with the builder that the setter returns. */
      CHAIN,
      /** Replaces the content of what a getter returns. */
      REFILL,
      /** Adds to what a getter returns. */
      ADD,
      /** Calls a method with each key and value. */
      PUT_EACH
    }
  }
}
