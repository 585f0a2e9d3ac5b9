package dev.splatrpc.internal.call;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** The open connections of one server, on every transport, and the way they are wound down. */
public final class Connections {
  private static final long POLL_NANOS = MILLISECONDS.toNanos(2);

  private final Host host;
  private final Set<Peer> peers = ConcurrentHashMap.newKeySet();

  public Connections(Host host) {
    this.host = host;
  }

  public Host host() {
    return host;
  }

  public Peer serve(Link link, Ingress ingress) {
    Peer peer = new Peer(host, link, ingress);
    link.open(peer, 0);
    peers.add(peer);
    peer.ended().thenRun(() -> peers.remove(peer));
    if (host.isDraining()) {
      peer.retire(true);
    }
    return peer;
  }

  /** Refuses new calls, and waits for those under way. Returns whether they all ended in time. */
  public boolean drain(long limitNanos) {
    host.drain();
    peers.forEach(peer -> peer.retire(true));
    long start = System.nanoTime();
    while (!peers.isEmpty() || !host.isIdle()) {
      if (System.nanoTime() - start >= limitNanos || Thread.currentThread().isInterrupted()) {
        return host.isIdle();
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
    return true;
  }

  /** Cancels whatever is left. */
  public void kill() {
    peers.forEach(peer -> peer.kill("The server was shut down"));
    host.close("The server was shut down");
  }
}
