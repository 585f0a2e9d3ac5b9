package dev.splatrpc.internal.balance;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.client.Requester;
import dev.splatrpc.internal.client.Router;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.connection.Settings;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a connection to each server, and gives a call to the ready one with the fewest in flight. A
 * call that finds none ready waits at the most promising, and moves as soon as another is.
 */
public final class Balancer implements Router {
  /** The way to one server. Equal dialers lead to the same one. */
  public interface Dialer {
    Link dial();
  }

  /** Sets up a connection over a link, without opening it. */
  public interface Connector {
    Requester connect(Link link, Requester.Observer observer);
  }

  /** A call that has failed once waits no longer than this for another try. */
  private static final long MAX_RETRY_WAIT = MILLISECONDS.toNanos(250);

  final Connector connector;
  final Settings settings;
  final RandomGenerator random;

  /** Whether a connection that has been open is replaced when it is lost. */
  final boolean reconnects;

  private final int retries;
  private final AtomicBoolean moving = new AtomicBoolean();
  private volatile boolean unprompted;
  private volatile List<Backend> backends = List.of();

  /** Spreads ties. Threads race on it, and any value will do. */
  private int rotation;

  public Balancer(
      Connector connector,
      Settings settings,
      int retries,
      boolean reconnects,
      RandomGenerator random) {
    this.reconnects = reconnects;
    this.connector = connector;
    this.settings = settings;
    this.retries = retries;
    this.random = random;
  }

  /** Sets the servers. One that has gone finishes the calls that it has. */
  public synchronized void update(Collection<? extends Dialer> dialers) {
    Map<Dialer, Backend> old = new HashMap<>();
    backends.forEach(backend -> old.put(backend.dialer, backend));
    backends =
        dialers.stream()
            .distinct()
            .map(dialer -> requireNonNullElse(old.remove(dialer), new Backend(this, dialer)))
            .toList();
    old.values().forEach(Backend::remove);
    dialAll();
  }

  /** From now until {@link #stop}, dials each server with no call to prompt it. */
  public synchronized void keepConnected() {
    unprompted = true;
    dialAll();
  }

  /** Has later calls take new connections, while the old ones finish the calls that they have. */
  public synchronized void reconnect() {
    if (reconnects) {
      List<Backend> old = backends;
      backends = old.stream().map(backend -> new Backend(this, backend.dialer)).toList();
      old.forEach(Backend::remove);
      dialAll();
    }
  }

  public synchronized void stop() {
    unprompted = false;
    backends.forEach(Backend::stopDialling);
  }

  boolean dialsUnprompted() {
    return unprompted;
  }

  private void dialAll() {
    if (unprompted) {
      backends.forEach(Backend::requester);
    }
  }

  /** With one server there is nowhere else to go, so it is neither probed nor ejected. */
  @Override
  public boolean hasChoice() {
    return backends.size() > 1;
  }

  boolean isEmpty() {
    return backends.isEmpty();
  }

  @Override
  public @Nullable Requester pick(boolean retry) {
    List<Backend> all = backends;
    if (all.isEmpty()) {
      throw new RpcException(RpcException.UNAVAILABLE, "The resolver lists no server");
    }
    Requester best = null;
    int start = all.size() > 1 ? Math.floorMod(rotation++, all.size()) : 0;
    for (int i = 0; i < all.size(); i++) {
      Backend backend = all.get((start + i) % all.size());
      Requester requester = backend.requester();
      if (backend.isReady() && (best == null || load(requester) < load(best))) {
        best = requester;
      }
    }
    return best != null ? best : leastBad(all, retry);
  }

  /** A stream that is waiting for its next batch counts as a call. */
  private static int load(Requester requester) {
    return requester.outstanding() + requester.connection().controls().pending();
  }

  private @Nullable Requester leastBad(List<Backend> all, boolean retry) {
    Backend.Prospect best =
        all.stream()
            .map(backend -> backend.prospect(retry))
            .min(Backend.Prospect.BEST_FIRST)
            .orElseThrow();
    return retry && best.dialsAt() - settings.clock().now() > MAX_RETRY_WAIT
        ? null
        : best.requester();
  }

  @Override
  public void reconsider() {
    if (hasChoice()
        && backends.stream().anyMatch(Backend::isReady)
        && moving.compareAndSet(false, true)) {
      settings.background().execute(this::moveWaiting);
    }
  }

  private void moveWaiting() {
    moving.set(false);
    if (backends.stream().anyMatch(Backend::isReady)) {
      backends.forEach(Backend::moveUnsentUnlessReady);
    }
  }

  @Override
  public int attempts() {
    return retries == 0 ? 1 : retries + Math.max(1, backends.size());
  }

  @Override
  public String toString() {
    return backends.stream().map(backend -> backend.dialer.toString()).collect(joining(", "));
  }
}
