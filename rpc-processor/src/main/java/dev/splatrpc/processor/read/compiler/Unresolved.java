package dev.splatrpc.processor.read.compiler;

/** A service needs something that a later round may bring. */
public final class Unresolved extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Unresolved() {
    super(null, null, false, false);
  }
}
