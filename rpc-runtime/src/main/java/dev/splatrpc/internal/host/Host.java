package dev.splatrpc.internal.host;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Health;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcStats;
import dev.splatrpc.internal.client.PendingCalls;
import dev.splatrpc.internal.client.Requester;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.ExchangeLink;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.memory.Budget;
import dev.splatrpc.internal.server.Admission;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.server.Responder;
import dev.splatrpc.internal.server.Workers;
import dev.splatrpc.internal.stream.StreamTable;
import dev.splatrpc.internal.thread.Callbacks;
import dev.splatrpc.internal.thread.TaskRunner;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.thread.WorkerPool;
import dev.splatrpc.internal.value.Limits;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * What the connections of one server, or of one channel, share; and the way they are wound down.
 */
public final class Host implements RpcStats {

  private static final long POLL_NANOS = MILLISECONDS.toNanos(2);

  final Budget budget;
  final PendingCalls calls;
  final Responder.Shared serving;
  final StreamTable.Shared streaming;
  final TaskRunner callbacks;
  private final Settings settings;
  private final boolean server;
  private final TaskRunner handlers;

  /** A peer stays until its connection has closed and its last notification has run. */
  private final Set<Peer> peers = ConcurrentHashMap.newKeySet();

  private volatile boolean leaving;
  private final AtomicBoolean closed = new AtomicBoolean();

  /** {@code given} runs handlers and, for a channel, callbacks. Without it, threads of ours do. */
  public Host(Settings settings, @Nullable TaskRunner given, boolean server) {
    this.settings = settings;
    this.server = server;
    Limits limits = settings.limits();
    handlers =
        given != null
            ? given
            : WorkerPool.paced(
                "splat-worker", limits.getInt(Limit.WORKER_THREADS), settings.loader()::adopt);
    if (server) {
      callbacks = settings.background();
    } else {
      callbacks =
          given != null
              ? given
              : new Callbacks(settings.background(), limits.getInt(Limit.WORKER_THREADS));
    }
    budget = new Budget(limits, settings.clock(), settings.background());
    AtomicLong streamTokens = new AtomicLong();
    calls = new PendingCalls(settings, budget, callbacks, streamTokens);
    serving = new Responder.Shared(new Admission(limits), new Workers(handlers, limits));
    streaming =
        new StreamTable.Shared(
            callbacks, streamTokens, new Semaphore(limits.getInt(Limit.STREAM_THREADS)));
    Threads.addUser();
  }

  public Settings settings() {
    return settings;
  }

  public PendingCalls calls() {
    return calls;
  }

  public Budget budget() {
    return budget;
  }

  /** Sets up both sides of a connection over a link, without opening it. */
  public Peer connect(Link link, RequestSource source, Requester.Observer observer) {
    return add(link, source, observer, false);
  }

  private Peer add(Link link, RequestSource source, Requester.Observer observer, boolean accepted) {
    Connection connection = new Connection(link, source.format(), settings, budget, server);
    Peer peer =
        link instanceof ExchangeLink exchange
            ? new ExchangePeer(this, connection, exchange, observer)
            : new DuplexPeer(this, connection, source, observer, accepted);
    connection.setListener(peer);
    peers.add(peer);
    peer.responder.finished().thenRun(() -> peers.remove(peer));
    if (closed.get()) {
      peer.kill("The " + (server ? "server was shut down" : "channel is closed"));
    }
    return peer;
  }

  /** Sets up a connection over a link, and has its loop open it. */
  public Peer open(Link link, RequestSource source) {
    Peer peer = connect(link, source, Requester.Observer.NONE);
    peer.connection().open(0, false);
    return drainIfLate(peer);
  }

  /**
   * Sets up a connection that a client has made, and starts it at once. Call it on the link's loop.
   */
  public Peer accept(Link link, RequestSource source) {
    Peer peer = add(link, source, Requester.Observer.NONE, true);
    peer.connection().accept();
    return drainIfLate(peer);
  }

  private Peer drainIfLate(Peer peer) {
    if (isDraining()) {
      peer.connection().drain();
    }
    return peer;
  }

  public Health health() {
    if (leaving) {
      return Health.DRAINING;
    }
    return serving.workers().isStalled() || serving.admission().isExhausted()
        ? Health.STALLED
        : Health.SERVING;
  }

  @Override
  public int connections() {
    return (int) peers.stream().filter(peer -> peer.connection().state().isConnected()).count();
  }

  @Override
  public int callsInFlight() {
    return peers.stream().mapToInt(peer -> peer.responder.size()).sum() + calls.size();
  }

  @Override
  public long memoryUsed() {
    return budget.used();
  }

  @Override
  public long memoryLimit() {
    return budget.limit();
  }

  /** Turns unhealthy, and goes on serving. */
  public void announceLeaving() {
    leaving = true;
  }

  public boolean isDraining() {
    return serving.admission().isDraining();
  }

  /** Returns whether every call, received or made, has ended. */
  public boolean isIdle() {
    return serving.admission().isIdle() && calls.isEmpty();
  }

  /** Refuses new calls, and closes each connection once it is quiet. */
  public void drain() {
    leaving = true;
    serving.admission().drain();
    peers.forEach(peer -> peer.connection().drain());
  }

  /** Waits for every connection to close, and returns whether all calls ended in time. */
  public boolean awaitDrained(long limitNanos) {
    long start = System.nanoTime();
    while (!isIdle() || peers.stream().anyMatch(Peer::holdsUpShutdown)) {
      if (System.nanoTime() - start >= limitNanos || Thread.currentThread().isInterrupted()) {
        return isIdle();
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
    return true;
  }

  /** Fails the calls made from here, and closes each connection once it has sent what is queued. */
  public CompletableFuture<Void> close(String reason) {
    if (!closed.getAndSet(true)) {
      Threads.removeUser();
    }
    calls.close(reason);
    handlers.close();

    List<Connection> open = peers.stream().map(Peer::connection).toList();
    open.forEach(Connection::close);
    return CompletableFuture.allOf(
        open.stream().map(Connection::ended).toArray(CompletableFuture<?>[]::new));
  }

  /** Closes at once the connections that no notification may be crossing. */
  void abortUnlessNotifying(String reason) {
    for (Peer peer : peers) {
      Connection connection = peer.connection();
      if (!connection.hasUnconfirmedNotifications() && !connection.expectsNotifications()) {
        connection.abort(reason);
      }
    }
  }

  /** Returns whether the server or channel has been closed. */
  public boolean isClosed() {
    return closed.get();
  }

  /** Closes every connection at once, and cancels whatever is left. */
  public void kill(String reason) {
    peers.forEach(peer -> peer.kill(reason));
    close(reason);
  }
}
