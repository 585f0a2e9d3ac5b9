package dev.splatrpc.internal.stream;

import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.Payload;
import java.util.List;

/**
 * A stream that this end produces, as whoever sends its items on sees it. Any thread may use it.
 */
public interface Downstream {
  /** Takes what one pull brings, on a background thread. */
  interface Receiver {
    /**
     * Encodes a batch, and returns the action that sends it. The two steps are apart because a
     * batch that cannot be encoded ends the stream with that error instead.
     */
    Runnable encode(List<Payload> items, boolean last);

    /** Takes the error that has ended the stream. */
    void failed(Message.Failure error);
  }

  /**
   * Asks for the next batch. An error will have this {@code id}.
   *
   * @throws RpcException if a pull is waiting already, or the stream has ended
   */
  void pull(Object id, Receiver receiver);

  /** Ends the stream, and cancels its source. */
  void abort();
}
