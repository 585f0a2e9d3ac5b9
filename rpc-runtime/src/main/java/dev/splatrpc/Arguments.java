package dev.splatrpc;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of one call, by wire name. On a server, defaults are filled in. On a client, those
 * left out are missing. Immutable, though the values may not be. Only the runtime implements this
 * interface.
 */
public interface Arguments {
  /**
   * Returns the value of a parameter, or of an entry in the keyword map; null if it was left out. A
   * variadic parameter gives its list or array, and the keyword map's own name gives the map.
   *
   * @throws IllegalArgumentException if the method can take no argument of that name
   */
  @SuppressWarnings("TypeParameterUnusedInFormals") // As in Python, the caller knows the type.
  <T> @Nullable T get(String name);

  /**
   * Returns the arguments as the wire map has them: parameters in order, with the keyword map's
   * entries in place of the map. In a call with no signature, positional arguments are under {@code
   * "*"}.
   */
  Map<String, @Nullable Object> asMap();

  /**
   * Returns a copy in which one key of {@link #asMap} is set.
   *
   * @throws IllegalArgumentException if the method takes no such argument, or none of that type
   */
  Arguments with(String name, @Nullable Object value);
}
