package dev.splatrpc.internal.client;

import dev.splatrpc.RpcBatch;
import java.util.ArrayList;
import java.util.List;

/** Holds calls until they are sent in one frame. */
public final class Batch implements RpcBatch {
  private final ChannelView.Core core;
  private final List<InterceptedCall<?>> intercepted = new ArrayList<>();
  private final List<OutboundCall<?>> calls = new ArrayList<>();
  private boolean sent;

  Batch(ChannelView.Core core) {
    this.core = core;
  }

  boolean belongsTo(ChannelView.Core other) {
    return core.equals(other);
  }

  /**
   * Returns false once the batch has gone. A late call, such as an interceptor's retry, goes alone.
   */
  synchronized boolean add(OutboundCall<?> call) {
    return !sent && calls.add(call);
  }

  synchronized boolean add(InterceptedCall<?> call) {
    return !sent && intercepted.add(call);
  }

  @Override
  public void send() {
    List<OutboundCall<?>> taken;
    synchronized (this) {
      if (sent) {
        throw new IllegalStateException("The batch was sent already");
      }
      // Under the lock, so that a late attempt finds its call's deadline set.
      intercepted.forEach(core.calls()::start);
      sent = true;
      taken = List.copyOf(calls);
      intercepted.clear();
      calls.clear();
    }
    core.calls().start(taken, true);
  }
}
