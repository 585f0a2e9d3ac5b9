package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.value.Limits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers the answers to one frame, and sends them as one frame. */
public final class Replies {
  /** Where the reply goes. */
  public interface Sink {
    /** Takes the reply, or null if the frame called for none. Called once, from any thread. */
    void reply(@Nullable Encoded frame);

    /** Returns whether to hold the reply until the frame's notifications have run. */
    default boolean awaitsNotifications() {
      return false;
    }
  }

  /** A result this small costs no more than the error that would replace it. */
  private static final int SMALL = 512;

  private static final int ENVELOPE_BYTES = 128;

  final Format format;
  final Sink sink;
  private final Link link;
  private final boolean batch;
  private final @Nullable Message[] answers;
  private int remaining;
  private long bytes;

  Replies(Format format, Link link, Sink sink, Frame frame) {
    this.format = format;
    this.link = link;
    this.sink = sink;
    batch = frame.batch();
    remaining = frame.messages().size();
    answers = new Message[remaining];
  }

  /** Settles one message of the frame, with an answer or with none. */
  void settle(int index, @Nullable Message answer) {
    Message kept = answer instanceof Message.Result result ? withinLimits(result) : answer;
    synchronized (this) {
      answers[index] = kept;
      if (--remaining > 0) {
        return;
      }
    }
    send();
  }

  void refuse(int index, @Nullable Object id, RpcException error) {
    settle(index, id == null ? null : format.failure(id, error));
  }

  private Message withinLimits(Message.Result result) {
    Limits limits = format.limits();
    int size = Slice.sizeOf(result.value());
    if (size > SMALL && link.backlog() > limits.get(Limit.OUTBOUND_BYTES)) {
      return format.failure(result.id(), limits.exceeded(Limit.OUTBOUND_BYTES));
    } else if (size > SMALL && batch && !reserve(size)) {
      return format.failure(result.id(), limits.exceeded(Limit.MESSAGE_BYTES));
    }
    return result;
  }

  private synchronized boolean reserve(int size) {
    boolean fits =
        bytes + size + (long) ENVELOPE_BYTES * answers.length
            <= format.limits().get(Limit.MESSAGE_BYTES);
    bytes += fits ? size : 0;
    return fits;
  }

  void send() {
    List<Message> messages = new ArrayList<>(answers.length);
    for (Message answer : answers) {
      if (answer != null) {
        messages.add(answer);
      }
    }
    sink.reply(messages.isEmpty() && answers.length > 0 ? null : encode(messages));
  }

  private Encoded encode(List<Message> messages) {
    try {
      return format.encode(new Frame(messages, batch));
    } catch (RpcException tooLarge) {
      try {
        return format.encode(
            new Frame(
                messages.stream()
                    .map(answer -> format.failure(requireNonNull(answer.id()), tooLarge))
                    .toList(),
                batch));
      } catch (RpcException evenSo) {
        return format.encode(Frame.of(format.failure(Message.NULL_ID, tooLarge)));
      }
    }
  }
}
