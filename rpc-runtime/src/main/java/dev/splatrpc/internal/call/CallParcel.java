package dev.splatrpc.internal.call;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Texts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One attempt to deliver some calls. Whether it departed decides if they may be tried again. */
public final class CallParcel extends Parcel {
  private enum State {
    QUEUED,
    SENT,
    LOST
  }

  private static final AtomicReferenceFieldUpdater<CallParcel, State> STATE =
      AtomicReferenceFieldUpdater.newUpdater(CallParcel.class, State.class, "state");

  final Peer peer;
  final List<OutboundCall<?>> calls;
  final Frame frame;
  private final Map<String, String> headers;
  private volatile State state = State.QUEUED;

  private CallParcel(
      Peer peer, List<OutboundCall<?>> calls, Frame frame, Map<String, String> headers) {
    super(peer.format().encode(frame));
    this.peer = peer;
    this.calls = calls;
    this.frame = frame;
    this.headers = headers;
  }

  /** Encodes calls for a peer. Over HTTP, the metadata that they share becomes headers. */
  static CallParcel of(Peer peer, List<OutboundCall<?>> calls, boolean batch) {
    List<Message.Request> requests = new ArrayList<>(calls.size());
    for (OutboundCall<?> call : calls) {
      requests.add(call.request());
    }
    if (peer.link.isTwoWay()) {
      return new CallParcel(peer, calls, new Frame(requests, batch), Map.of());
    }
    Map<String, String> shared = new LinkedHashMap<>(requests.get(0).metadata());
    requests.forEach(request -> shared.entrySet().retainAll(request.metadata().entrySet()));
    requests.replaceAll(
        request -> {
          Map<String, String> own = new LinkedHashMap<>(request.metadata());
          own.keySet().removeAll(shared.keySet());
          return new Message.Request(request.id(), request.method(), request.params(), own);
        });
    return new CallParcel(peer, calls, new Frame(requests, batch), shared);
  }

  public Map<String, String> headers() {
    return headers;
  }

  @Override
  public boolean depart() {
    // Sent first and checked second, while a call that ends does the reverse, so one sees the
    // other.
    return STATE.compareAndSet(this, State.QUEUED, State.SENT) && isWanted();
  }

  @Override
  public boolean isWanted() {
    for (OutboundCall<?> call : calls) {
      if (call.rides(this)) {
        return true;
      }
    }
    return false;
  }

  boolean wasSent() {
    return state != State.QUEUED;
  }

  @Override
  public boolean awaitsWrite() {
    for (OutboundCall<?> call : calls) {
      if (call.isNotification()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void written() {
    for (OutboundCall<?> call : calls) {
      if (call.isNotification()) {
        call.answer(null);
      }
    }
  }

  /** Says that no answer will come. Each call fails, or is tried again if that is safe. */
  public void lost(String reason, @Nullable Throwable cause) {
    lost(reason, cause, true);
  }

  void lost(String reason, @Nullable Throwable cause, boolean mayHaveRun) {
    State was = STATE.getAndSet(this, State.LOST);
    if (was != State.LOST) {
      peer.host.caller.retry(
          this, reason, cause, was == State.SENT && (mayHaveRun || awaitsWrite()));
    }
  }

  /**
   * Takes the reply that a one-way link paired with this parcel.
   *
   * @param trouble what to report for a call that the body does not answer
   */
  public void replied(byte[] body, Supplier<RpcException> trouble) {
    Message.Failure unaddressed = null;
    Supplier<RpcException> unanswered = trouble;
    for (Message message : peer.format().decodeReply(body, frame, Meter.NONE).messages()) {
      if (message instanceof Message.Failure failure && failure.id().equals(Message.NULL_ID)) {
        unaddressed = failure;
      } else if (message instanceof Message.Invalid invalid
          && invalid.error().code() == RpcException.LIMIT_EXCEEDED) {
        unanswered = invalid::error;
      } else if (!(message instanceof Message.Invalid)) {
        peer.host.caller.answered(peer, message);
      }
    }
    for (OutboundCall<?> call : calls) {
      if (call.isNotification() && unaddressed != null) {
        Log.warn("A notification was refused: " + Texts.clip(unaddressed.message(), 200), null);
      } else if (call.rides(this) && unaddressed != null) {
        peer.host.caller.answered(peer, call, unaddressed);
      } else if (call.rides(this) && !call.isNotification()) {
        call.fail(unanswered.get());
      }
    }
  }
}
