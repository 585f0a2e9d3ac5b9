package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.thread.Clock;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a connection to each server, and gives a call to the one with the fewest in flight. A
 * server that fails is tried again after a jittered back-off, and takes calls once it connects.
 */
public final class Balancer implements Router {
  /** The way to one server. Equal dialers lead to the same one. */
  public interface Dialer {
    Link dial();
  }

  private static final long FIRST_BACK_OFF = MILLISECONDS.toNanos(20);
  private static final long LONGEST_BACK_OFF = SECONDS.toNanos(1);

  /** A call that has failed once waits no longer than this for another try. */
  private static final long PATIENCE = MILLISECONDS.toNanos(250);

  private final Host host;
  private final Ingress ingress;

  private final int retries;
  private final Set<Peer> open = ConcurrentHashMap.newKeySet();
  private volatile List<Server> servers = List.of();
  private volatile boolean closed;

  /** Spreads ties. Threads race on it, and any value will do. */
  private int turn;

  public Balancer(Host host, Ingress ingress, int retries) {
    this.host = host;
    this.ingress = ingress;

    this.retries = retries;
  }

  /** Sets the servers. One that has gone finishes the calls that it has. */
  public synchronized void update(Collection<? extends Dialer> addresses) {
    Map<Dialer, Server> old = new HashMap<>();
    servers.forEach(server -> old.put(server.address, server));
    servers =
        addresses.stream()
            .distinct()
            .map(address -> requireNonNullElse(old.remove(address), new Server(address)))
            .toList();
    old.values().forEach(Server::remove);
  }

  @Override
  public @Nullable Peer pick(boolean retry) {
    List<Server> all = servers;
    Peer ready = null;
    Peer soonest = null;
    long soonestAt = Clock.NEVER;
    int start = all.size() > 1 ? turn++ & Integer.MAX_VALUE : 0;
    for (int i = 0; i < all.size(); i++) {
      Server server = all.get((start % all.size() + i) % all.size());
      Peer peer = server.peer();
      if (peer.isReady()) {
        ready = ready == null || peer.outstanding() < ready.outstanding() ? peer : ready;
      } else if (server.dialsAt < soonestAt) {
        soonest = peer;
        soonestAt = server.dialsAt;
      }
    }
    if (ready != null) {
      return ready;
    } else if (soonest == null) {
      throw new RpcException(RpcException.UNAVAILABLE, "The resolver lists no server");
    }
    return retry && soonestAt - host.clock.now() > PATIENCE ? null : soonest;
  }

  @Override
  public int attempts() {
    return retries == 0 ? 1 : retries + Math.max(1, servers.size());
  }

  @Override
  public List<Peer> close() {
    closed = true;
    List<Peer> peers = List.copyOf(open);
    peers.forEach(peer -> peer.link.close());
    return peers;
  }

  @Override
  public String toString() {
    return servers.stream().map(server -> server.address.toString()).collect(joining(", "));
  }

  private final class Server {
    final Dialer address;
    private volatile @Nullable Peer peer;

    /** When the current connection starts, or started, to connect. */
    private volatile long dialsAt;

    private int failures;
    private boolean removed;

    /**
     * A server that was shutting down must answer a ping before it gets calls, because its port can
     * close at any moment.
     */
    private boolean probation;

    Server(Dialer address) {
      this.address = address;
    }

    Peer peer() {
      Peer current = peer;
      return current != null && !current.isRetired() ? current : replace();
    }

    private synchronized Peer replace() {
      Peer last = peer;
      if (last != null && (!last.isRetired() || removed || closed)) {
        return last;
      }
      failures = last == null || last.isProven() ? 0 : failures + 1;
      long now = host.clock.now();
      // The back-off runs from the last attempt, so a call after a quiet spell does not wait.
      dialsAt = failures == 0 ? now : Math.max(now, dialsAt + backOff());
      Peer next = new Peer(host, address.dial(), ingress);
      probation = last != null && (last.wasDraining() || (probation && !last.isProven()));
      if (probation) {
        next.requireProof();
      }
      open.add(next);
      next.ended().thenRun(() -> open.remove(next));
      next.link.open(next, dialsAt - now);
      peer = next;
      if (closed) {
        next.link.close();
      } else if (removed) {
        next.retire(true);
      }
      return next;
    }

    private long backOff() {
      long ceiling = Math.min(FIRST_BACK_OFF << Math.min(failures - 1, 10), LONGEST_BACK_OFF);
      return ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling);
    }

    synchronized void remove() {
      removed = true;
      Peer last = peer;
      if (last != null) {
        last.retire(true);
      }
    }
  }
}
