package dev.splatrpc.internal.call;

import dev.splatrpc.RpcException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the connection for a call. */
public interface Router {
  /**
   * Returns a peer, which may still be connecting. For a {@code retry}, returns null rather than
   * one that will not be ready soon.
   *
   * @throws RpcException if there is no server
   */
  @Nullable Peer pick(boolean retry);

  /** Returns how often one call may be tried. */
  int attempts();

  /** Returns the one connection that every call takes, if there is only ever one. */
  default @Nullable Peer fixedPeer() {
    return null;
  }

  /** Starts to close every connection, and returns them. */
  List<Peer> close();
}
