package dev.splatrpc.processor.model;

import com.palantir.javapoet.TypeName;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A record, a class or an exception. What is read and what is written may differ.
 *
 * @param creator null for a type that is only written
 * @param ignored the names that are skipped, though other unknown ones are collected
 * @param subclasses null for a class that can have none
 */
public record Struct(
    TypeName java,
    Doc doc,
    List<Input> inputs,
    List<Output> outputs,
    @Nullable Creator creator,
    List<String> ignored,
    @Nullable Subclasses subclasses)
    implements Definition {
  /** What becomes of the members that a value's own class adds to the declared one. */
  public enum Subclasses {
    /** They are not sent. */
    CUT,
    /** The write fails if Jackson would send any. */
    AS_JACKSON,
    /** The write fails if Gson would send any. */
    AS_GSON
  }

  /** How a member stands in its object. */
  public enum Role {
    NAMED,
    /** Its own members stand there. */
    UNWRAPPED,
    /** It is a map of the members that nothing else takes. */
    OTHERS
  }

  /** What happens when a member does not arrive. */
  public enum Absence {
    REFUSED,
    /** It takes its default literal, or is null or empty. */
    FILLED,
    /** It is not set, so the class's own default stands. */
    KEPT,
    /** It is not set, and is refused if the class then turns out to have no default. */
    PROBED
  }

  /** What is read in place of a null. */
  public sealed interface OnNull {
    OnNull NULL = new Itself();

    record Itself() implements OnNull {}

    record Missing() implements OnNull {}

    record Literal(String json) implements OnNull {}
  }

  /** When a member is left out. */
  public enum Omission {
    NEVER,
    /** For an empty {@code Optional} or an absent {@code Arg}. */
    UNSET,
    NULL,
    ABSENT,
    EMPTY,
    ZERO,
    /** When a new instance has the same value. */
    DEFAULT
  }

  /**
   * A member that is read.
   *
   * @param id what the {@link Creator} calls it
   * @param names the wire name, then others that it is read under
   * @param markedNullable whether an annotation says that it may be null
   */
  public record Input(
      String id,
      Role role,
      List<String> names,
      WireType type,
      Missing missing,
      OnNull onNull,
      boolean markedNullable,
      String doc) {
    public String name() {
      return names.get(0);
    }

    /** Returns this member as one that must arrive. */
    public Input required() {
      return new Input(id, role, names, type, Missing.REFUSED, onNull, markedNullable, doc);
    }
  }

  /**
   * All about a member that does not arrive.
   *
   * @param required whether a caller must send it, as far as the compiler can tell
   * @param getter reads the class's own default, where that is needed
   */
  public record Missing(
      Absence absence, boolean required, @Nullable String defaultJson, @Nullable Handle getter) {
    public static final Missing REFUSED = new Missing(Absence.REFUSED, true, null, null);
    public static final Missing KEPT = new Missing(Absence.KEPT, false, null, null);

    public static Missing filled(@Nullable String defaultJson) {
      return new Missing(Absence.FILLED, false, defaultJson, null);
    }

    public boolean leavesUnset() {
      return absence == Absence.KEPT || absence == Absence.PROBED;
    }
  }

  /**
   * A member that is written.
   *
   * @param aliases its name, and what Java and the libraries call it, by which a subclass could
   *     hide it
   */
  public record Output(
      Role role,
      String name,
      List<String> aliases,
      WireType type,
      Handle getter,
      Omission omission,
      String doc) {}

  public List<Input> inputs(Role role) {
    return inputs.stream().filter(input -> input.role == role).toList();
  }

  public List<Output> outputs(Role role) {
    return outputs.stream().filter(output -> output.role == role).toList();
  }

  /** Returns the types of the members that have a role, in either direction. */
  public Stream<WireType> types(Role role) {
    return Stream.concat(
        inputs(role).stream().map(Input::type), outputs(role).stream().map(Output::type));
  }

  public List<Input> namedInputs() {
    return inputs(Role.NAMED);
  }

  /** Returns the first name of each member that is read. */
  public List<String> readNames() {
    return namedInputs().stream().map(Input::name).toList();
  }

  public List<String> writtenNames() {
    return outputs(Role.NAMED).stream().map(Output::name).toList();
  }

  public boolean hasOneMember() {
    return inputs.size() == 1 && outputs.size() == 1 && reads(outputs.get(0).name);
  }

  public boolean reads(String name) {
    return namedInputs().stream().anyMatch(input -> input.names.contains(name));
  }
}
