package dev.splatrpc.internal.message;

import dev.splatrpc.RpcException;
import java.util.List;

/** What travels as one unit: a message, or a batch of them. */
public record Frame(List<? extends Message> messages, boolean batch) {
  public static Frame of(Message message) {
    return new Frame(List.of(message), false);
  }

  /** Returns the frame that stands for one that could not be read. */
  public static Frame invalid(RpcException error) {
    return of(new Message.Invalid(Message.NULL_ID, error, true));
  }
}
