package dev.splatrpc;

import dev.splatrpc.internal.client.ChannelView;

/**
 * Live figures of a server or a channel, for gauges. Only the runtime implements this interface.
 */
public interface RpcStats {
  /** Returns the figures of a server. */
  static RpcStats of(RpcServer server) {
    return server.host;
  }

  /** Returns the figures of a channel and all its views. Those of a caller's are the server's. */
  static RpcStats of(RpcChannel channel) {
    return ((ChannelView) channel).core().stats();
  }

  /** Returns the connections that are open. A channel's HTTP pool counts as one for each server. */
  int connections();

  /** Returns the calls, received or made, that have not ended. */
  int callsInFlight();

  /** Returns how much of {@link #memoryLimit} is taken, in bytes. */
  long memoryUsed();

  /** Returns the value of {@link Limit#MEMORY_BYTES}. */
  long memoryLimit();
}
