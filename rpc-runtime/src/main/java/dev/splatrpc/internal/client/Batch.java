package dev.splatrpc.internal.client;

import dev.splatrpc.RpcBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Holds calls until they are sent in one frame. */
public final class Batch implements RpcBatch {
  private final ChannelView.Core core;
  private final List<InterceptedCall<?>> intercepted = new ArrayList<>();
  private final List<OutboundCall<?>> calls = new ArrayList<>();
  private final AtomicBoolean sent = new AtomicBoolean();

  /** Whether the calls have left. Guarded by this. */
  private boolean gone;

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
    return !gone && calls.add(call);
  }

  synchronized boolean add(InterceptedCall<?> call) {

    return !gone && intercepted.add(call);
  }

  @Override
  public void send() {
    if (sent.getAndSet(true)) {
      throw new IllegalStateException("The batch was sent already");
    }

    List<OutboundCall<?>> taken;
    synchronized (this) {

      // Under the lock, so that a late attempt finds its call's deadline set.
      intercepted.forEach(core.calls()::start);
      gone = true;
      taken = List.copyOf(calls);
      intercepted.clear();
      calls.clear();
    }
    taken.forEach(core.calls()::start);
    BatchFrame.send(taken, null);
  }
}
