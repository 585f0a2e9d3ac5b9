package dev.splatrpc.internal.value;

import dev.splatrpc.codec.CodecException;

/** A mismatch that lies below the place where the reader stands. */
public final class NestedMismatch extends CodecException {
  private static final long serialVersionUID = 1L;

  private final String below;

  /** The path {@code below} is made of steps such as {@code .name} and {@code [0]}. */
  public NestedMismatch(String message, String below) {
    super(message);
    this.below = below;
  }

  String below() {
    return below;
  }
}
