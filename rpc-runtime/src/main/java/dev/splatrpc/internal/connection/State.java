package dev.splatrpc.internal.connection;

/**
 * The life of a {@link Connection}. It only moves forward, may skip any step, and changes only on
 * the connection's own loop.
 *
 * <pre>
 *   CONNECTING → PROBING → OPEN → DRAINING → HALF_CLOSED → CLOSING → CLOSED
 * </pre>
 */
public enum State {
  /** Waiting to dial, dialling or shaking hands. Frames queue. */
  CONNECTING,

  /** Connected, and waiting for the answer to a first ping. Only control frames leave. */
  PROBING,

  OPEN,

  /** Given no new calls. It moves on to {@link #CLOSING} once those under way have ended. */
  DRAINING,

  /** The other end sends no more, but still reads. It too moves on once it is quiet. */
  HALF_CLOSED,

  /** No request is started any more. What is queued is still sent. */
  CLOSING,

  CLOSED;

  public boolean isBefore(State other) {
    return compareTo(other) < 0;
  }

  public boolean isConnected() {
    return this != CONNECTING && this != CLOSED;
  }
}
