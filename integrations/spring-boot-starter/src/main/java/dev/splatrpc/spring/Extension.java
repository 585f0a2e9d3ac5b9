package dev.splatrpc.spring;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;

/** What the starter adds when some other library is present. It comes after the customizers. */
interface Extension {
  default void extend(ServerBuilder server) {}

  default void extend(ChannelBuilder channel) {}

  /** Takes the server once it has started. */
  default void started(RpcServer server) {}
}
