package dev.splatrpc.processor.clients;

import org.jspecify.annotations.Nullable;

/**
 * One member of an object.
 *
 * @param defaultJson what the server takes if it is not sent, where that is known
 * @param whenAbsent the JSON that stands in if it does not arrive; {@link #UNSET}; or null if that
 *     is an error
 * @param mayBeUnset whether this very server may leave it out, with nothing to stand in
 * @param others whether it is the map of all the members that have no place of their own
 */
public record Member(
    String name,
    String doc,
    Shape shape,
    Sending sending,
    @Nullable String defaultJson,
    @Nullable String whenAbsent,
    boolean mayBeUnset,
    boolean others) {
  /** Says that a member which does not arrive is left without a value. */
  public static final String UNSET = "";

  /** Whether a client sends it. */
  public enum Sending {
    REQUIRED,
    OPTIONAL,
    NEVER
  }
}
