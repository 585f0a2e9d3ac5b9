package dev.splatrpc.internal.connection;

/**
 * A {@link Link} on which only the client asks, and each request is paired with one reply. A reply
 * may be a stream, but there are no stream arguments and no calls back.
 *
 * <p>The client's end tells each {@link RequestFrame} of its reply. The server's end hands each
 * request to its peer, with an origin that carries the reply.
 */
public interface ExchangeLink {
  /**
   * Stops waiting for the reply to a frame, because its callers have given up. Any thread may call
   * it.
   */
  default void abandon(RequestFrame frame) {}

  /** Returns whether a server that shuts down waits for this link to close. */
  default boolean holdsUpShutdown() {
    return true;
  }
}
