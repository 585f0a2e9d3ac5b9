package dev.splatrpc;

/**
 * A bound on what a server or a channel accepts or holds. Set one with {@code limit(…)} on either
 * builder. A call that would pass a limit fails at once, with an error that names it.
 */
public enum Limit {
  /** Bytes in one message, in either direction, after decompression. */
  MESSAGE_BYTES(16 << 20),
  /** Lists and maps nested in one message, counting the envelope. */
  DEPTH(128),
  /** Calls in one batch. */
  BATCH_CALLS(1_000),
  /** Characters in one number. Gson reads none longer than 1,023, so neither can this be. */
  NUMBER_LENGTH(1_000),
  /** The magnitude of a number's power of ten. */
  NUMBER_EXPONENT(1_000),
  /** Unanswered calls: those made on one channel, and those received on one connection. */
  CALLS_IN_FLIGHT(10_000),
  /**
   * Handlers that run at once, and likewise a channel's callbacks, unless you supply the executor.
   */
  WORKER_THREADS(200),
  /** Calls that wait for a worker. It may be zero. */
  QUEUED_CALLS(10_000),
  /** Bytes of requests that are waiting or running: by default, a quarter of the heap. */
  QUEUED_BYTES(Runtime.getRuntime().maxMemory() / 4),
  /**
   * Bytes that wait on one connection for the peer to read them. At half, its calls wait to start.
   */
  OUTBOUND_BYTES(32 << 20),
  /** Connections that a server holds. */
  CONNECTIONS(10_000),
  /** Connections that an HTTP channel opens to one server. Further calls wait for one. */
  HTTP_POOL(256),
  /** Streams that are open on one connection, in both directions together. */
  OPEN_STREAMS(1_000),

  /**
   * Threads that are inside the sources of streams at once, such as iterators that block, on a
   * whole server or channel. A stream that needs one more fails.
   */
  STREAM_THREADS(1_000),
  /**
   * Bytes that a server or a channel holds in all, for messages that are arriving, waiting, being
   * decoded or leaving: by default, a third of the heap. A connection that holds more than its
   * share is slowed.
   *
   * <p>Streams read ahead only while under a quarter is in use. Within that quarter, a frame gets
   * an array of its whole length once an eighth of it has arrived. Above half, frames over 64 KiB
   * are read one at a time. Once the budget is full, they are decoded and encoded one at a time
   * too. No new call starts while unsent answers fill the budget, or while more than {@link
   * #WORKER_THREADS} results wait across several connections.
   */
  MEMORY_BYTES(Runtime.getRuntime().maxMemory() / 3);

  private final long defaultValue;

  Limit(long defaultValue) {
    this.defaultValue = defaultValue;
  }

  /** Returns the value that holds unless a builder sets another. */
  public long defaultValue() {
    return defaultValue;
  }
}
