package dev.splatrpc;

import dev.splatrpc.internal.call.ChannelView;
import dev.splatrpc.internal.thread.Clock;

/** What tests need and users do not. */
public final class Internals {
  private Internals() {}

  public static RpcServer.Builder withClock(RpcServer.Builder builder, Clock clock) {
    builder.tuning.clock = clock;
    return builder;
  }

  public static ChannelBuilder withClock(ChannelBuilder builder, Clock clock) {
    builder.tuning.clock = clock;
    return builder;
  }

  public static boolean isIdle(RpcServer server) {
    return server.connections.host().isIdle();
  }

  public static boolean isIdle(RpcChannel channel) {
    return ((ChannelView) channel).core().host().isIdle();
  }
}
