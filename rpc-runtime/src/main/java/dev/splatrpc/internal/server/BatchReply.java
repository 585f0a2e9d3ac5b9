package dev.splatrpc.internal.server;

import dev.splatrpc.Limit;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the answers to a batch, from any thread, and sends them as one frame once all are there.
 */
public final class BatchReply {
  /** A result this small costs no more than the error that would replace it. */
  private static final int SMALL_BYTES = 512;

  private static final int ENVELOPE_BYTES = 128;

  private final LoneReply whole;

  /** Covers the answers until they are in the outbox, which counts them in its turn. */
  private final Charge charge;

  // Guarded by this.
  private final @Nullable Message[] answers;
  private final @Nullable Observers[] observers;
  private int remaining;
  private long bytes;
  private boolean urgent = true;

  /** Starts the reply to a batch of this size. That to an empty one is sent at once. */
  public BatchReply(LoneReply whole, int size, Charge charge) {
    this.whole = whole;
    this.charge = charge.retain();
    answers = new Message[size];
    observers = new Observers[size];
    remaining = size;
    if (size == 0) {
      sendAll();
    }
  }

  /** Returns the place for the answer to the message at this index. */
  public Reply at(int index) {
    return new Reply() {
      @Override
      public Origin origin() {
        return whole.origin();
      }

      @Override
      public Format format() {
        return whole.format();
      }

      @Override
      public void send(@Nullable Message answer, @Nullable Observers watching, boolean isUrgent) {
        if (keep(index, answer, watching, isUrgent)) {
          sendAll();
        }
      }
    };
  }

  /** Keeps an answer, and returns whether it was the last. */
  private synchronized boolean keep(
      int index, @Nullable Message answer, @Nullable Observers watching, boolean isUrgent) {
    answers[index] = answer instanceof Message.Result result ? fitted(result) : answer;
    observers[index] = watching;
    urgent &= isUrgent;
    return --remaining == 0;
  }

  /** The results that fit the message arrive, and the others are refused one by one. */
  private Message fitted(Message.Result result) {
    Format format = whole.format();
    int size = Slice.sizeOf(result.value());
    if (size > SMALL_BYTES) {
      if (bytes + size + (long) ENVELOPE_BYTES * answers.length
          > format.limits().get(Limit.MESSAGE_BYTES)) {
        return format.failure(result.id(), format.limits().exceeded(Limit.MESSAGE_BYTES));
      }
      bytes += size;
    }
    return result;
  }

  private void sendAll() {
    List<Message> given = Stream.of(answers).filter(Objects::nonNull).toList();
    try {
      if (given.isEmpty() && answers.length > 0) {
        whole.send(null, null, urgent);
      } else {
        whole.sendFrame(new Frame(given, true), this::tellObservers, urgent);
      }
    } finally {
      Arrays.fill(answers, null);
      charge.release();
    }
  }

  private void tellObservers(@Nullable Message instead) {
    for (int i = 0; i < answers.length; i++) {
      Observers watching = observers[i];
      if (watching != null) {
        watching.answered(instead != null ? instead : answers[i]);
      }
    }
  }
}
