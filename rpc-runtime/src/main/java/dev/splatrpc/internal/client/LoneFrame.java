package dev.splatrpc.internal.client;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.connection.Controls;
import dev.splatrpc.internal.connection.Upstream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An attempt to deliver one call by itself. */
final class LoneFrame extends CallFrame {
  private final boolean notifies;
  private final boolean streams;
  private @Nullable OutboundCall<?> call;

  private LoneFrame(Requester requester, OutboundCall<?> call) {
    super(requester, requester.layOut(call), PendingCalls.costOf(call));
    this.call = call;
    notifies = call.isNotification();
    streams = call.signature.returnsStream();
  }

  /**
   * Picks a connection for a call, and queues it there.
   *
   * @param earlier for a retry, why the last attempt failed
   */
  static void send(OutboundCall<?> call, @Nullable RpcException earlier) {
    if (call.isOver()) {
      return;
    }
    try {
      Requester requester = pick(call, earlier, Controls.isControl(call.signature.method()));
      if (requester == null) {
        call.fail(requireNonNull(earlier));
      } else {
        new LoneFrame(requester, call).queue(call.view.router());
      }
    } catch (RuntimeException | Error e) {
      failUnsent(call, e);
    }
  }

  @Override
  List<OutboundCall<?>> calls() {
    OutboundCall<?> only = call;
    return only == null ? List.of() : List.of(only);
  }

  @Override
  boolean joinCalls() {
    return requireNonNull(call).join(this);
  }

  @Override
  void aboutToQueue() {
    OutboundCall<?> only = call;
    if (only != null) {
      only.queuedIn(this);
    }
  }

  @Override
  boolean dropOne() {
    return true;
  }

  @Override
  void resend(List<OutboundCall<?>> calls, @Nullable RpcException earlier) {
    calls.forEach(only -> send(only, earlier));
  }

  @Override
  void forgetCalls() {
    super.forgetCalls();
    call = null;
  }

  @Override
  public boolean hasNotification() {
    return notifies;
  }

  @Override
  public boolean expectsStream() {
    return streams;
  }

  @Override
  public void streamStarted(Upstream items) {
    ((ExchangeRequester) requester).streamStarted(this, items);
  }

  @Override
  public boolean awaitsWrite() {
    return notifies;
  }

  @Override
  public void written() {
    if (notifies) {
      calls().forEach(OutboundCall::written);
    }
  }
}
