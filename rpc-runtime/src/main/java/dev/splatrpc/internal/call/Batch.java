package dev.splatrpc.internal.call;

import dev.splatrpc.RpcBatch;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds calls until they are sent in one frame. */
public final class Batch implements RpcBatch {
  private final ChannelView.Core core;
  private @Nullable List<OutboundCall<?>> calls = new ArrayList<>();

  Batch(ChannelView view) {
    this.core = view.core();
  }

  boolean belongsTo(ChannelView.Core other) {
    return core.equals(other);
  }

  /**
   * Returns false once the batch has gone. A late call, such as an interceptor's retry, goes alone.
   */
  synchronized boolean add(OutboundCall<?> call) {
    return calls != null && calls.add(call);
  }

  @Override
  public void send() {
    List<OutboundCall<?>> taken;
    synchronized (this) {
      taken = calls;
      calls = null;
    }
    if (taken == null) {
      throw new IllegalStateException("The batch was sent already");
    }
    core.host().caller.start(taken, true);
  }
}
