package dev.splatrpc.internal.client;

import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * What a channel adds to the metadata of each call. The suppliers are asked as a call is made.
 *
 * @param forAll entries that any server gets
 * @param forOurs entries that a foreign server is better off without, given the call's own
 * @param hasCredentials whether the builder's options may tell a server who is calling, other than
 *     by {@code authorization}
 */
public record Extras(
    Supplier<Map<String, String>> forAll,
    UnaryOperator<Map<String, String>> forOurs,
    Told deadlines,
    boolean inProcess,
    BooleanSupplier hasCredentials) {
  public static final Extras DEFAULT =
      new Extras(Map::of, own -> Map.of(), Told.OURS, false, () -> false);

  /** Which servers are told. */
  public enum Told {
    ALL,
    OURS,
    NONE
  }
}
