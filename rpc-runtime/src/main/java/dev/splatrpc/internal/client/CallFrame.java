package dev.splatrpc.internal.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Errors;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.connection.Refusal;
import dev.splatrpc.internal.connection.RequestFrame;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Texts;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One attempt to deliver some calls. Whether it was sent decides if they may be tried again. */
final class CallFrame extends RequestFrame {
  private static final String AFTER_ASKING =
      ", after being asked for rpc.health; sendDeadlines(false) leaves that out";

  final Requester requester;

  /** How many frames with a notification left the connection before this one. */
  volatile long notifiedBefore;

  /** Emptied when the frame is taken back, because its shell may stay in a queue for long. */
  private volatile List<OutboundCall<?>> calls;

  private volatile Layout layout;

  private final boolean batch;
  private final boolean notifies;

  /** The wait to learn who is at the other end, once the frame has had to ask. */
  private volatile @Nullable CompletableFuture<Void> asked;

  // Guarded by this.
  private boolean queued;
  private boolean settled;

  private CallFrame(
      Requester requester, Format format, List<OutboundCall<?>> calls, Layout layout) {
    super(
        format.encode(layout.requests()),
        layout.requests().batch() ? 0 : PendingCalls.costOf(calls.get(0)));
    this.requester = requester;

    this.calls = calls;
    this.layout = layout;
    batch = layout.requests().batch();
    notifies =
        calls.size() == 1
            ? calls.get(0).isNotification()
            : calls.stream().anyMatch(OutboundCall::isNotification);
  }

  /**
   * Picks a connection for some calls, and queues them there in one frame.
   *
   * @param earlier for a retry, why the last attempt failed
   */
  static void send(List<OutboundCall<?>> all, boolean batch, @Nullable RpcException earlier) {
    List<OutboundCall<?>> calls =
        all.size() == 1 ? all : all.stream().filter(call -> !call.isOver()).toList();
    if (calls.isEmpty() || (calls.size() == 1 && calls.get(0).isOver())) {
      return;
    }
    Router router = calls.get(0).view.router();
    Limits limits = calls.get(0).table.settings.limits();
    try {
      if (calls.size() > limits.get(Limit.BATCH_CALLS)) {
        throw limits.exceeded(Limit.BATCH_CALLS);
      }
      Requester requester = router.pick(earlier != null);
      if (requester == null) {
        calls.forEach(call -> call.fail(requireNonNull(earlier)));
      } else if (requester.connection().outbox().backlog() > limits.get(Limit.OUTBOUND_BYTES)
          && (batch || !Controls.isControl(calls.get(0).signature.method()))) {
        throw limits.exceeded(Limit.OUTBOUND_BYTES);
      } else {
        Format format = requester.connection().format();
        new CallFrame(requester, format, calls, Layout.of(calls, batch, requester)).queue(router);
      }
    } catch (RpcException e) {
      calls.forEach(call -> call.failUnsent(e));
    } catch (RuntimeException | Error e) {
      calls.forEach(
          call ->
              call.fail(
                  Errors.local(
                      RpcException.INTERNAL_ERROR,
                      "The call could not be written: " + Texts.describe(e),
                      null,
                      e,
                      call.mayHaveRun())));
    }
  }

  private void queue(Router router) {
    Connection connection = requester.connection();
    if (joinAndQueue()) {
      // The connection may have ended, and looked for its calls, before these had joined.
      requester.failIfEnded(this);
      if (connection.state() != State.OPEN) {
        router.reconsider();
      }
    } else if (connection.takesCalls()) {
      // A call that has ended was told that it was not sent, so the frame is made again without it.
      resend();
    } else {
      Connection.Ending how =
          requireNonNullElse(
              connection.ending(), new Connection.Ending("The connection is closing", null, false));
      Retries.afterLoss(waiting(), batch, how.reason(), how.cause(), false);
    }
  }

  private synchronized boolean joinAndQueue() {
    for (OutboundCall<?> call : calls) {
      call.join(this);
    }
    queued = requester.connection().takesCalls();
    for (OutboundCall<?> call : calls) {
      queued &= call.isIn(this);
    }
    if (queued) {
      requester.connection().outbox().send(this);
    }
    return queued;
  }

  @Override
  public Frame requests() {
    return layout.requests();
  }

  @Override
  public Map<String, String> headers() {
    return layout.headers();
  }

  @Override
  protected boolean isHeld() {
    return layout.withheld() && awaitsAcquaintance();
  }

  /** A frame that would tell one of ours more waits, for part of its time, to learn if it may. */
  private boolean awaitsAcquaintance() {
    State state = requester.connection().state();
    CompletableFuture<Void> wait = asked;
    if (wait == null
        && state == State.OPEN
        && requester.acquaintance.mayAsk()
        && calls.stream().allMatch(OutboundCall::mayAskFirst)) {
      long least = calls.stream().mapToLong(OutboundCall::timeLeft).min().orElse(0);
      wait = requester.acquaintance.ask(headers(), least / 3);
      asked = wait;
    }
    return wait != null && !wait.isDone() && state.isBefore(State.CLOSING);
  }

  @Override
  protected Encoded leave() {
    requester.strays.callLeft();
    notifiedBefore = requester.frameLeaves(notifies);
    if (layout.withheld() && requester.acquaintance.isOurs()) {
      try {
        Layout full = Layout.of(calls, batch, requester);
        Encoded bytes = requester.connection().format().encode(full.requests());
        layout = full;
        return bytes;
      } catch (RpcException tooLarge) {
        Log.debug("A call has no room left for its deadline", tooLarge);
      }
    }
    return bytes();
  }

  /** Returns the calls that are still waiting on this attempt. */
  List<OutboundCall<?>> waiting() {
    return calls.stream().filter(call -> call.isIn(this)).toList();
  }

  /** Takes the frame back, and returns whether it is sure never to be sent. */
  private synchronized boolean withdraw() {
    if (queued) {
      requester.connection().outbox().withdraw(this);
    }
    return !wasSent();
  }

  /** Returns true once: to the thread that is to decide what becomes of the calls. */
  private synchronized boolean settle() {
    boolean first = queued && !settled;
    settled = true;
    return first;
  }

  private void forgetCalls() {
    calls = List.of();
    layout = new Layout(new Frame(List.of(), batch), Map.of(), false);
  }

  /** Stops a call that has given up, and returns whether the other end gets it all the same. */
  synchronized boolean drop(OutboundCall<?> call) {
    boolean last = waiting().isEmpty();
    Connection connection = requester.connection();
    if (last && withdraw()) {
      forgetCalls();
      return false;
    } else if (!connection.link().isTwoWay()) {
      if (last) {
        connection.link().abandon(this);
      }
    } else if (!call.isNotification() && wasSent()) {
      connection.controls().send(Controls.CANCEL, Map.of("id", call.id));
    }
    // A batch that is still queued leaves with this call in it, for the sake of the others.
    return true;
  }

  @Override
  public boolean awaitsWrite() {
    return notifies || calls.size() > 1;
  }

  @Override
  public boolean hasNotification() {
    return notifies;
  }

  @Override
  public void written() {
    Connection connection = requester.connection();
    for (OutboundCall<?> call : calls) {
      if (call.isNotification()) {
        call.written();
      } else if (call.hasGivenUp() && connection.link().isTwoWay()) {
        connection.controls().send(Controls.CANCEL, Map.of("id", call.id));
      }
    }
  }

  /** Sends the calls elsewhere, if the frame has not left. */
  void move() {
    if (withdraw() && settle()) {
      resend();
    }
  }

  private void resend() {
    List<OutboundCall<?>> moving = waiting();
    moving.forEach(OutboundCall::leaveUnsent);
    forgetCalls();
    send(moving, batch, null);
  }

  @Override
  public void lost(String reason, @Nullable Throwable cause) {
    lost(reason, cause, true);
  }

  /** Each call fails, or is tried again if that is safe. */
  void lost(String reason, @Nullable Throwable cause, boolean mayHaveRun) {
    if (settle()) {
      boolean unsent = withdraw();
      String why = unsent && asked != null ? reason + AFTER_ASKING : reason;
      Retries.afterLoss(waiting(), batch, why, cause, !unsent && (mayHaveRun || notifies));
    }
  }

  @Override
  public void replied(Reply reply) {
    Refusal refusal = reply.refusal();
    if (refusal != null) {
      if (refusal.isTemporary()
          && reply.messages().stream().noneMatch(Message.Result.class::isInstance)) {
        Retries.afterBusy(waiting(), batch, refusal);
      }
      waiting().forEach(call -> call.setRefusal(refusal));
    }
    Message.Failure unaddressed = null;
    Supplier<RpcException> unanswered = reply.trouble();
    for (Message message : reply.messages()) {
      if (message instanceof Message.Failure failure && failure.id().equals(Message.NULL_ID)) {
        unaddressed = failure;
      } else if (message instanceof Message.Invalid invalid) {
        int code = invalid.error().code();
        if (code == RpcException.LIMIT_EXCEEDED || code == RpcException.OVERLOADED) {
          unanswered = () -> Errors.unreadable(invalid.error());
        }
      } else {
        requester.answered(message, reply.charge(), this);
      }
    }
    if (notifies && unaddressed != null) {
      Log.warn("A notification was refused: " + Texts.clip(unaddressed.message(), 200), null);
    }
    for (OutboundCall<?> call : waiting()) {
      if (call.isNotification()) {
        call.written();
      } else if (unaddressed != null) {
        requester.answered(call, unaddressed, reply.charge());
      } else {
        call.fail(unanswered.get());
      }
    }
    if (reply.unwell()) {
      requester.unwell();
    }
  }
}
