package dev.splatrpc.internal.client;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.value.Limits;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** An attempt to deliver the calls of a batch in one frame. */
final class BatchFrame extends CallFrame {
  private final boolean notifies;

  /** How many of the calls have not given up. */
  private final AtomicInteger wanted;

  private volatile List<OutboundCall<?>> calls;

  private BatchFrame(Requester requester, List<OutboundCall<?>> calls) {
    super(requester, requester.layOut(calls), 0);
    this.calls = calls;
    wanted = new AtomicInteger(calls.size());
    notifies = calls.stream().anyMatch(OutboundCall::isNotification);
  }

  /**
   * Picks a connection for the calls that have not ended, and queues them there.
   *
   * @param earlier for a retry, why the last attempt failed
   */
  static void send(List<OutboundCall<?>> all, @Nullable RpcException earlier) {
    List<OutboundCall<?>> calls = all.stream().filter(call -> !call.isOver()).toList();
    if (calls.isEmpty()) {
      return;
    }
    OutboundCall<?> first = calls.get(0);
    Limits limits = first.table.settings.limits();
    try {
      if (calls.size() > limits.get(Limit.BATCH_CALLS)) {
        throw limits.exceeded(Limit.BATCH_CALLS);
      }
      Requester requester = pick(first, earlier, false);
      if (requester == null) {
        calls.forEach(call -> call.fail(requireNonNull(earlier)));
      } else {
        requester.split(calls).forEach(part -> queue(requester, part));
      }
    } catch (RuntimeException | Error e) {
      calls.forEach(call -> failUnsent(call, e));
    }
  }

  private static void queue(Requester requester, List<OutboundCall<?>> calls) {
    try {
      new BatchFrame(requester, calls).queue(calls.get(0).view.router());
    } catch (RuntimeException | Error e) {
      calls.forEach(call -> failUnsent(call, e));
    }
  }

  @Override
  List<OutboundCall<?>> calls() {
    return calls;
  }

  @Override
  boolean joinCalls() {
    boolean all = true;
    for (OutboundCall<?> call : calls) {
      all &= call.join(this);
    }
    return all;
  }

  @Override
  void aboutToQueue() {
    calls.forEach(call -> call.queuedIn(this));
  }

  @Override
  boolean dropOne() {
    return wanted.decrementAndGet() == 0;
  }

  @Override
  void resend(List<OutboundCall<?>> again, @Nullable RpcException earlier) {
    send(again, earlier);
  }

  @Override
  void forgetCalls() {
    super.forgetCalls();
    calls = List.of();
  }

  @Override
  public boolean hasNotification() {
    return notifies;
  }

  @Override
  public boolean awaitsWrite() {
    return true;
  }

  @Override
  public void written() {
    for (OutboundCall<?> call : calls) {
      if (call.isNotification()) {
        call.written();
      } else if (call.hasGivenUp()) {
        // It gave up while the frame was queued, when there was nothing to cancel yet.
        requester.cancel(this, call, false);
      }
    }
  }
}
