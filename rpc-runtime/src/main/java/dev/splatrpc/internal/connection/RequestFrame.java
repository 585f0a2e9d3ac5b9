package dev.splatrpc.internal.connection;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A frame of requests. An {@link ExchangeLink} pairs it with its reply, and tells it the outcome.
 */
public abstract class RequestFrame extends OutboundFrame {
  /**
   * What a link paired with a request.
   *
   * @param charge the memory of the messages, which a receiver that keeps one must retain
   * @param trouble what to report for a request that the messages do not answer
   * @param refusal what the transport itself said, unless that all is well
   */
  public record Reply(
      List<? extends Message> messages,
      Charge charge,
      Supplier<RpcException> trouble,
      @Nullable Refusal refusal) {
    public boolean unwell() {
      return refusal != null && refusal.isUnwell();
    }
  }

  protected RequestFrame(Encoded bytes, long chargedElsewhere) {
    super(bytes, chargedElsewhere);
  }

  public abstract Frame requests();

  /** Returns the metadata that goes as the transport's headers. */
  public Map<String, String> headers() {
    return Map.of();
  }

  /** Returns whether what is sent after it must wait until it has run. */
  public boolean hasNotification() {
    return false;
  }

  /** Returns whether the frame is one call, which returns a stream. */
  public boolean expectsStream() {
    return false;
  }

  public abstract void replied(Reply reply);

  /**
   * Takes the start of the reply to a frame that {@link #expectsStream}, if that reply is a stream.
   */
  public void streamStarted(Upstream items) {
    items.close(true);
  }

  /** Says that no answer will come. */
  public abstract void lost(String reason, @Nullable Throwable cause);
}
