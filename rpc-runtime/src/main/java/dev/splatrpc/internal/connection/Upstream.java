package dev.splatrpc.internal.connection;

/**
 * Where the batches of a stream that this end consumes come from. Any thread may use it.
 *
 * <p>On a two-way connection each batch is the answer to a request. On an {@link ExchangeLink} the
 * batches are the rest of the call's own reply.
 */
public interface Upstream {
  /** Asks for the next batch. The receiver must have had its answer before the next pull. */
  void pull(Controls.Receiver receiver);

  /** Stops the stream, and tells its producer unless that knows already. */
  void close(boolean tellProducer);
}
