package dev.splatrpc.processor.outline;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One member of an object. At least one of its two sides is there.
 *
 * @param sent null if the server does not read it
 * @param received null if the server does not write it
 * @param others whether it is the map of all the members that have no place of their own
 */
public record Member(
    String name, String doc, @Nullable Sent sent, @Nullable Received received, boolean others) {
  /**
   * Stands in place of JSON, and says that a member which does not arrive is left without a value.
   */
  public static final String UNSET = "";

  /**
   * How a caller sends a member.
   *
   * @param name the first of the names under which the server reads it
   * @param aliases the other names under which it is read
   * @param defaultJson its {@code @Default}
   * @param nullIfMissing whether the server takes null for it if it is left out
   */
  public record Sent(
      String name,
      List<String> aliases,
      Shape shape,
      boolean required,
      @Nullable String defaultJson,
      boolean nullIfMissing) {}

  /**
   * How a caller gets a member.
   *
   * @param whenOmitted the JSON that the server means by leaving it out; {@link #UNSET}; or null if
   *     it never does
   */
  public record Received(Shape shape, @Nullable String whenOmitted) {}

  /** Returns its shape in one direction, or null if it does not travel that way. */
  public @Nullable Shape shape(Direction direction) {
    return direction == Direction.SENT
        ? sent == null ? null : sent.shape
        : received == null ? null : received.shape;
  }

  /** Returns one shape for both directions. */
  public Shape shape() {
    if (sent == null || received == null) {
      return sent != null ? sent.shape : requireNonNull(received).shape;
    } else if (sent.shape.nonNull().equals(received.shape.nonNull())) {
      return sent.shape.allowsNull() ? sent.shape : received.shape;
    }
    return new Shape.TwoForms(sent.shape, received.shape);
  }

  /** Returns the other names under which it is read. */
  public List<String> aliases() {
    return sent == null ? List.of() : sent.aliases;
  }

  /** Returns its wire name, and then its aliases. */
  public List<String> names() {
    return Stream.concat(Stream.of(name), aliases().stream()).toList();
  }

  /** Returns whether a caller must send it. */
  public boolean isRequired() {
    return sent != null && sent.required;
  }

  /** Returns what the server takes if it is not sent, where that is known. */
  public @Nullable String defaultJson() {
    if (others || sent == null) {
      return others ? "{}" : null;
    }
    return sent.defaultJson == null && sent.nullIfMissing ? "null" : sent.defaultJson;
  }

  /** Returns whether this very server may leave it out, with nothing to stand in. */
  public boolean mayBeUnset() {
    return !others && (received == null || UNSET.equals(received.whenOmitted));
  }

  /**
   * Returns the JSON that stands in if it does not arrive; {@link #UNSET}; or null if that is an
   * error.
   */
  public @Nullable String whenAbsent() {
    if (others || received == null) {
      return others ? null : UNSET;
    } else if (received.whenOmitted != null) {
      return received.whenOmitted;
    }
    // A server of another version may lack the member. Then it is as for a Java client.
    boolean defaulted = defaultJson() != null && received.shape.equals(shape(Direction.SENT));
    return defaulted ? defaultJson() : isRequired() ? null : UNSET;
  }

  /**
   * Returns the shape of each value in the map of {@link #others}, in a direction if it has one.
   */
  public Shape otherValues(Direction direction) {
    return ((Shape.MapOf) requireNonNullElse(shape(direction), shape())).value();
  }
}
