package dev.splatrpc.internal.server;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers the answers to one frame, and sends them as one frame. */
public final class Replies {
  /** How a transport carries a reply. */
  public interface Carrier {
    /** On a two-way link, a reply is a frame like any other. */
    Carrier PLAIN = reply -> reply == null ? null : new OutboundFrame(reply);

    /** Returns what to send for a reply; that is null if the frame called for none. */
    @Nullable OutboundFrame carry(@Nullable Encoded reply);

    /** Returns whether to hold the reply until the frame's notifications have run. */
    default boolean awaitsNotifications() {
      return false;
    }

    /**
     * Returns what carries the reply instead, if the caller lacks credentials and nothing has run;
     * or null if this transport does not ask for them.
     */
    default @Nullable Carrier challenger() {
      return null;
    }
  }

  /** The place of one message's answer in the reply. It is filled once, from any thread. */
  public record Slot(Replies replies, int index) {
    /** Gives the answer, or none. */
    public void answer(@Nullable Message answer) {
      replies.settle(index, answer, false);
    }

    /** As {@link #answer}, for control traffic. */
    public void answerFirst(@Nullable Message answer) {
      replies.settle(index, answer, true);
    }

    public void refuse(@Nullable Object id, RpcException error) {
      answerFirst(id == null ? null : replies.format.failure(id, error));
    }

    /** Has the answer shown, as it is sent. It must be called before that is given. */
    void showTo(@Nullable Audience audience) {
      if (audience != null) {
        replies.addAudience(index, audience);
      }
    }

    public Format format() {
      return replies.format;
    }

    boolean awaitsNotifications() {
      return replies.carrier.awaitsNotifications();
    }

    /** Notes how a call's caller fares, if the reply depends on that. */
    void note(Consumer<Vetting> event) {
      replies.note(event);
    }

    /** Says that a call is about to run. Returns false if its caller has been challenged. */
    public boolean letIn() {
      note(Vetting::letIn);
      return !replies.isChallenged();
    }

    /** The calls of one frame arrived together, so their deadlines run from one moment. */
    long arrivedAt() {
      return replies.arrivedAt;
    }
  }

  /** A result this small costs no more than the error that would replace it. */
  private static final int SMALL = 512;

  private static final int ENVELOPE_BYTES = 128;

  private final Connection connection;
  private final Format format;
  private final Carrier carrier;
  private final @Nullable Vetting vetting;

  /** Covers the answers until they are queued, which charges them in its turn. */
  private final Charge charge;

  private final long arrivedAt;
  private final boolean batch;
  private final @Nullable Message[] answers;

  // Guarded by this.
  private int remaining;
  private long bytes;
  private boolean urgent = true;
  private boolean sent;
  private @Nullable Audience @Nullable [] audiences;

  public Replies(
      Connection connection, Format format, Carrier carrier, Frame frame, Charge charge) {
    this.charge = charge.retain();
    this.connection = connection;
    this.format = format;
    this.carrier = carrier;
    vetting = carrier.challenger() == null ? null : new Vetting();
    arrivedAt = connection.settings().clock().now();
    batch = frame.batch();
    remaining = frame.messages().size();
    answers = new Message[remaining];
  }

  private synchronized void addAudience(int index, Audience audience) {
    audiences = audiences == null ? new Audience[answers.length] : audiences;
    audiences[index] = audience;
  }

  private void settle(int index, @Nullable Message answer, boolean control) {
    synchronized (this) {
      answers[index] = batch && answer instanceof Message.Result result ? fitted(result) : answer;
      urgent &= control;
      remaining--;
      if (!becomesDue()) {
        return;
      }
    }
    send();
  }

  private void note(Consumer<Vetting> event) {
    if (vetting == null) {
      return;
    }
    synchronized (this) {
      event.accept(vetting);
      if (!becomesDue()) {
        return;
      }
    }
    send();
  }

  /** Returns true once: when nothing that the reply depends on is still open. */
  private boolean becomesDue() {
    if (sent || remaining > 0 || (vetting != null && !vetting.decide())) {
      return false;
    }
    sent = true;
    return true;
  }

  private boolean isChallenged() {
    return vetting != null && vetting.isChallenged();
  }

  /** In a batch, the results that fit the message arrive, and the others are refused one by one. */
  private Message fitted(Message.Result result) {
    int size = Slice.sizeOf(result.value());
    if (size > SMALL
        && bytes + size + (long) ENVELOPE_BYTES * answers.length
            > format.limits().get(Limit.MESSAGE_BYTES)) {
      return format.failure(result.id(), format.limits().exceeded(Limit.MESSAGE_BYTES));
    }
    bytes += size > SMALL ? size : 0;
    return result;
  }

  /** Sends the reply. Only a frame with no messages needs this to be called. */
  public void send() {
    try {
      queue(given());
    } catch (RuntimeException | Error e) {
      tell(
          new Message.Failure(
              Message.NULL_ID, RpcException.UNAVAILABLE, "The connection failed", null));
      // The caller must not be left to wait.
      connection.link().execute(() -> connection.failed(e));
    } finally {
      Arrays.fill(answers, null);
    }
  }

  private List<Message> given() {
    if (answers.length != 1) {
      return Stream.of(answers).filter(Objects::nonNull).toList();
    }
    Message only = answers[0];
    return only == null ? List.of() : List.of(only);
  }

  /** Shows each call's answer, or the one that has replaced them all. The first telling counts. */
  private void tell(@Nullable Message instead) {
    @Nullable Audience[] all = audiences;
    for (int i = 0; all != null && i < all.length; i++) {
      Audience audience = all[i];
      if (audience != null) {
        audience.tell(instead != null ? instead : answers[i]);
      }
    }
  }

  private void queue(List<Message> messages) {
    Carrier chosen = isChallenged() ? requireNonNull(carrier.challenger()) : carrier;
    OutboundFrame frame;
    try {
      frame = chosen.carry(messages.isEmpty() && answers.length > 0 ? null : encode(messages));
    } finally {
      charge.release();
    }
    tell(null);
    if (frame != null && urgent) {
      connection.outbox().sendFirst(frame);
    } else if (frame != null) {
      if (frame.bytes().length() > (long) SMALL * answers.length) {
        List<Object> ids = idsOf(messages);
        frame.setRefusal(
            () -> chosen.carry(refusal(ids, format.limits().exceeded(Limit.MEMORY_BYTES))));
      }
      connection.outbox().send(frame);
    }
  }

  private Encoded encode(List<Message> messages) {
    try {
      return format.encode(new Frame(messages, batch));
    } catch (RpcException tooLarge) {
      tell(format.failure(Message.NULL_ID, tooLarge));
      return refusal(idsOf(messages), tooLarge);
    }
  }

  private static List<Object> idsOf(List<Message> messages) {
    return messages.stream().map(answer -> requireNonNull(answer.id())).toList();
  }

  private Encoded refusal(List<Object> ids, RpcException error) {
    try {
      return format.encode(
          new Frame(ids.stream().map(id -> format.failure(id, error)).toList(), batch));
    } catch (RpcException evenSo) {
      return format.encode(Frame.of(format.failure(Message.NULL_ID, error)));
    }
  }
}
