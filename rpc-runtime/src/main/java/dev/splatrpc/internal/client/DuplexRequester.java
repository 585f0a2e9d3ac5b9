package dev.splatrpc.internal.client;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.stream.StreamTable;
import java.util.List;
import java.util.Map;

/**
 * Makes calls on a connection that carries frames both ways. Metadata goes into each request's
 * {@code meta} member, answers are found by their ids, and a cancel is a message of its own.
 */
public final class DuplexRequester extends Requester {
  private final StreamTable streams;
  private final PeerProbe probe;
  private final StrayErrors strays = new StrayErrors(this);

  /** How many frames with a notification have left. Only the link's thread changes it. */
  private volatile long notified;

  /** How many of those left before a call that has been answered, and so have been read. */
  private volatile long confirmed;

  public DuplexRequester(
      Connection connection, PendingCalls table, StreamTable streams, Observer observer) {
    super(connection, table, observer);
    this.streams = streams;
    probe = new PeerProbe(connection, observer.reputation());
  }

  @Override
  Layout layOut(OutboundCall<?> call) {
    Map<String, String> meta = call.allMetadata();
    boolean withholds = !meta.isEmpty() && !takesMeta(call);
    return new Layout(Frame.of(call.request(withholds ? Map.of() : meta)), Map.of(), withholds);
  }

  @Override
  Layout layOut(List<OutboundCall<?>> batch) {
    List<Layout> each = batch.stream().map(this::layOut).toList();
    return new Layout(
        new Frame(each.stream().map(one -> one.requests().messages().get(0)).toList(), true),
        Map.of(),
        each.stream().anyMatch(Layout::withholdsMetadata));
  }

  /**
   * A strict peer refuses {@code meta}, so one that may not be ours gets it only if the user has
   * added to it.
   */
  private boolean takesMeta(OutboundCall<?> call) {
    return connection().isPeerOurs()
        || !call.usersMetadata().isEmpty()
        || call.view.core().extras().deadlines() == Extras.Told.ALL;
  }

  @Override
  void cancel(CallFrame frame, OutboundCall<?> call, boolean last) {
    if (!call.isNotification() && frame.wasSent()) {
      connection().controls().send(Controls.CANCEL, Map.of("id", call.id));
    }
  }

  @Override
  StreamTable streams(MethodSignature<?> signature) {
    return streams;
  }

  @Override
  void callStarted(boolean notification) {
    super.callStarted(notification);
    if (notification) {
      strays.notificationSent();
    }
  }

  @Override
  void frameLeaves(CallFrame frame) {
    if (notified > 0) {
      frame.notifiedBefore = notified;
    }
    if (frame.hasNotification()) {
      notified = frame.notifiedBefore + 1;
    }
    probe.frameLeaves(frame);
  }

  /** Returns whether a notification has left, and no later call has been answered. */
  public boolean hasUnconfirmedNotifications() {
    return confirmed < notified;
  }

  /** Returns whether an error with no id has come, which may have been the answer to any call. */
  public boolean hasHadStrayError() {
    return !strays.hint().isEmpty();
  }

  @Override
  public String hint() {
    return strays.hint() + probe.hint();
  }

  /**
   * Takes a message that is not a request, and returns whether it was an answer. An answer is never
   * answered, even a broken one.
   */
  public boolean received(Message message, Charge charge) {
    if (message instanceof Message.Invalid invalid) {
      if (!invalid.mayBeAnswer() || answered(invalid, charge)) {
        return invalid.mayBeAnswer();
      } else if (connection().isServer()) {
        return false;
      } else if (invalid.id().equals(Message.NULL_ID) && !probe.takeStray()) {
        strays.add(invalid, invalid.error().getMessage());
      }
    } else if (message instanceof Message.Failure failure && failure.id().equals(Message.NULL_ID)) {
      if (!probe.takeStray()) {
        strays.add(failure, failure.message());
      }
    } else {
      answered(message, charge);
      strays.narrow();
    }
    return true;
  }

  /** Returns whether a call, or a control request, was waiting for this answer. */
  private boolean answered(Message answer, Charge charge) {
    Long id = idOf(answer);
    OutboundCall<?> call = table.get(id);
    CallFrame frame = call == null || call.isNotification() ? null : call.frame();
    if (call == null || frame == null || !frame.requester.equals(this)) {
      return connection().controls().answered(id, answer, charge);
    }
    if (frame.notifiedBefore > confirmed) {
      confirmed = frame.notifiedBefore;
    }
    probe.callAnswered(frame);
    answer(frame, call, answer, charge, null);
    return true;
  }

  @Override
  public void answersEnded() {
    if (requireNonNull(connection().ending()).mayHaveRun()) {
      probe.cutOff();
    }
    super.answersEnded();
  }
}
