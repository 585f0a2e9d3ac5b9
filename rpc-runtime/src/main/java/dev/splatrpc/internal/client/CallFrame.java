package dev.splatrpc.internal.client;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.RequestFrame;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.server.Reply;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to deliver a call or a batch, on one connection. The frame is either sent or
 * withdrawn, and that decides whether its calls may be tried again. Any thread may use it.
 */
abstract class CallFrame extends RequestFrame {
  private static final int NEW = 0;
  private static final int QUEUED = 1;

  /** One thread has taken on deciding what becomes of the calls, now that no answer will come. */
  private static final int SETTLED = 2;

  private static final AtomicIntegerFieldUpdater<CallFrame> PHASE =
      AtomicIntegerFieldUpdater.newUpdater(CallFrame.class, "phase");
  private static final Frame NOTHING = new Frame(List.of(), false);

  final Requester requester;
  private final Map<String, String> headers;

  /** Whether a deadline or a credential was left out, because the peer might not be ours. */
  final boolean withholdsMetadata;

  /** How many frames with a notification left the connection before this one. */
  volatile long notifiedBefore;

  /** Whether the peer had been probed when this frame left. */
  volatile boolean followsProbe;

  private Frame requests;
  private volatile int phase;

  CallFrame(Requester requester, Requester.Layout layout, long chargedElsewhere) {
    super(requester.connection().format().encode(layout.requests()), chargedElsewhere);
    this.requester = requester;
    requests = layout.requests();
    headers = layout.headers();
    withholdsMetadata = layout.withholdsMetadata();
  }

  /** Returns the calls that the frame was made for, or none once it has been withdrawn. */
  abstract List<OutboundCall<?>> calls();

  /** Has every call join this frame, and returns false if one has ended. */
  abstract boolean joinCalls();

  /** Notes that a call has given up, and returns whether it was the last to want this frame. */
  abstract boolean dropOne();

  /** Makes another attempt for some of the calls, in the same form. */
  abstract void resend(List<OutboundCall<?>> calls, @Nullable RpcException earlier);

  /**
   * Lets go of the calls, because the shell of a withdrawn frame may stay in its queue for long.
   */
  void forgetCalls() {
    requests = NOTHING;
  }

  /**
   * Picks the connection for an attempt.
   *
   * @param earlier for a retry, why the last attempt failed
   * @return null if no connection will be open soon enough for a retry
   */
  static @Nullable Requester pick(
      OutboundCall<?> call, @Nullable RpcException earlier, boolean isControl) {
    Requester requester = call.view.router().pick(earlier != null);
    Limits limits = call.table.settings.limits();
    if (requester != null
        && !isControl
        && requester.connection().outbox().backlog() > limits.get(Limit.OUTBOUND_BYTES)) {
      throw limits.exceeded(Limit.OUTBOUND_BYTES);
    }
    return requester;
  }

  /** Fails a call for which no frame could be made. */
  static void failUnsent(OutboundCall<?> call, Throwable cause) {
    call.failUnsent(
        cause instanceof RpcException refusal
            ? refusal
            : new RpcException(
                RpcException.INTERNAL_ERROR,
                "The call could not be written: " + Texts.describe(cause),
                null,
                RpcException.Delivery.NOT_SENT,
                cause));
  }

  final void queue(Router router) {
    Connection connection = requester.connection();
    if (joinCalls() && connection.takesCalls()) {
      aboutToQueue();
      connection.outbox().send(this);
      PHASE.compareAndSet(this, NEW, QUEUED);
      // The connection may have ended, and looked for its calls, before this frame was queued.
      requester.failIfEnded(this);
      if (connection.state() != State.OPEN) {
        router.reconsider();
      }
    } else if (connection.takesCalls()) {
      // A call that has ended was told that it was not sent, so the frame is made again without it.
      resendUnsent();
    } else {
      Connection.Ending how =
          requireNonNullElse(
              connection.ending(), new Connection.Ending("The connection is closing", null, false));
      Retries.afterLoss(this, calls(), how.reason(), how.cause(), false);
    }
  }

  /** Tells the calls that they may be sent from now on. */
  abstract void aboutToQueue();

  @Override
  public final Frame requests() {
    return requests;
  }

  @Override
  public final Map<String, String> headers() {
    return headers;
  }

  @Override
  protected final void leaving() {
    requester.frameLeaves(this);
  }

  /** Returns the calls that are still waiting on this attempt. */
  final List<OutboundCall<?>> waiting() {
    return calls().stream().filter(call -> call.isIn(this)).toList();
  }

  /** Takes the frame back, and returns whether it is sure never to be sent. */
  private boolean withdraw() {
    requester.connection().outbox().withdraw(this);
    return !wasSent();
  }

  private boolean settle() {
    return PHASE.compareAndSet(this, QUEUED, SETTLED);
  }

  /** Stops a call that has given up, and returns whether the other end may get it all the same. */
  final boolean drop(OutboundCall<?> call) {
    boolean last = dropOne();
    if (last && withdraw()) {
      forgetCalls();
      return false;
    }
    // A batch that is still queued leaves with this call in it, for the sake of the others.
    requester.cancel(this, call, last);
    return !wasWithdrawn();
  }

  /** Sends the calls elsewhere, if the frame has not left. */
  final void move() {
    if (phase == QUEUED && withdraw() && settle()) {
      resendUnsent();
    }
  }

  private void resendUnsent() {
    List<OutboundCall<?>> moving = new ArrayList<>(calls());
    moving.removeIf(call -> !call.leaveUnsent(this));
    forgetCalls();
    resend(moving, null);
  }

  @Override
  public final void lost(String reason, @Nullable Throwable cause) {
    // A link reports this only for a frame that it was given, so the frame has been queued.
    PHASE.compareAndSet(this, NEW, QUEUED);
    lost(reason, cause, true);
  }

  /** Fails each call, or tries it again if that is safe. */
  final void lost(String reason, @Nullable Throwable cause, boolean mayHaveRun) {
    if (settle()) {
      boolean unsent = withdraw();
      Retries.afterLoss(this, calls(), reason, cause, !unsent && (mayHaveRun || hasNotification()));
    }
  }

  @Override
  public final void replied(Reply reply) {
    ((ExchangeRequester) requester).replied(this, reply);
  }
}
