package dev.splatrpc.internal.message;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.value.Payload;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What travels as one unit: a message, or a batch of them.
 *
 * @param spokenIn the format to answer in, if the one that read the frame leaves a choice
 */
public record Frame(List<? extends Message> messages, boolean batch, @Nullable Format spokenIn) {
  public Frame(List<? extends Message> messages, boolean batch) {
    this(messages, batch, null);
  }

  public static Frame of(Message message) {
    return new Frame(List.of(message), false);
  }

  /** Returns the frame that stands for one that could not be read. */
  public static Frame invalid(RpcException error) {
    return of(new Message.Invalid(Message.NULL_ID, error, true));
  }

  /** Returns about how many bytes its writer will need, given that of each envelope. */
  public int sizeHint(int envelopeBytes) {
    long size = 0;
    for (Message message : messages) {
      Payload payload = message.payload();
      size += envelopeBytes + (batch ? Slice.sizeOf(payload) : EnvelopeWriter.copiedBytes(payload));
    }
    return (int) Math.min(size, Integer.MAX_VALUE);
  }
}
