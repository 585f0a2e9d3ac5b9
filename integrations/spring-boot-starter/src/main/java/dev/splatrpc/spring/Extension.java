package dev.splatrpc.spring;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import java.security.Principal;

/** What the starter adds when some other library is present. It comes after the customizers. */
interface Extension {
  /** Alone comes before the customizers. */
  default void prepare(ServerBuilder server) {}

  default void extend(ServerBuilder server) {}

  default void extend(ChannelBuilder channel) {}

  /** Takes the server once it has started. */
  default void started(RpcServer server) {}

  /** Returns whether a web request's principal only says that nobody has logged in. */
  default boolean isNobody(Principal principal) {
    return false;
  }

  /** Returns whether the application expects each of its ports to be guarded. */
  default boolean expectsGuards() {
    return false;
  }
}
