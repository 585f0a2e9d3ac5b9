package dev.splatrpc.internal.call;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Routes every call over one connection, which is not made again. */
public record SinglePeer(Peer peer) implements Router {
  @Override
  public @Nullable Peer pick(boolean retry) {
    return retry ? null : peer;
  }

  @Override
  public Peer fixedPeer() {
    return peer;
  }

  @Override
  public int attempts() {
    return 1;
  }

  @Override
  public List<Peer> close() {
    peer.link.close();
    return List.of(peer);
  }

  @Override
  public String toString() {
    return peer.link.toString();
  }
}
