package dev.splatrpc.internal.server;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Message;
import org.jspecify.annotations.Nullable;

/** The place for the answer to one message. It is filled once, from any thread. */
public interface Reply {
  Origin origin();

  /** Returns the format that the answer is written in. */
  Format format();

  /**
   * Gives the answer, or none.
   *
   * @param observers to be told of the answer that is really sent, which may be a refusal of this
   *     one
   * @param urgent whether it is control traffic
   */
  void send(@Nullable Message answer, @Nullable Observers observers, boolean urgent);

  /** Answers with an error, ahead of other frames. With no id, it gives no answer. */
  default void refuse(@Nullable Object id, RpcException error, @Nullable Observers observers) {
    send(id == null ? null : format().failure(id, error), observers, true);
  }
}
