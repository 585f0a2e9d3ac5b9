package dev.splatrpc;

/** How JSON messages are marked off on a byte stream. A server's port takes both. */
public enum Framing {
  /** A newline is written after each message. None is needed when reading. */
  NEWLINE,
  /**
   * A {@code Content-Length} header comes before each message, as in the Language Server Protocol.
   */
  CONTENT_LENGTH
}
