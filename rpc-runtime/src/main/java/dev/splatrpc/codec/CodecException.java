package dev.splatrpc.codec;

/** A value does not fit its type, or has no form on the wire. The peer may see the message. */
public class CodecException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception that says what was expected and what was found. */
  public CodecException(String message) {
    super(message);
  }

  /** Creates an exception with the failure that revealed the mismatch. */
  public CodecException(String message, Throwable cause) {
    super(message, cause);
  }
}
