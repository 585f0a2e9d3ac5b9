package dev.splatrpc.spi;

import dev.splatrpc.Signature;

/**
 * Hands over the arguments of a call one by one, in the order they arrive, and then the defaults.
 */
public interface Binder {
  /** Moves to the next argument, which must then be read, or returns false once all are bound. */
  boolean next();

  /** Returns the position of the current argument's parameter in its {@link Signature}. */
  int index();

  /** Reads the current argument, as its parameter's type. */
  @SuppressWarnings(
      "TypeParameterUnusedInFormals") // The signature and the caller are generated together.
  <T> T read();

  /** Returns whether the call gave this parameter, for one that defaults to another. */
  boolean given(int index);
}
