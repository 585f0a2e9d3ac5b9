package dev.splatrpc.zookeeper;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.zookeeper.DirectoryReader.Contents;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which servers get calls. A server is missing when its node has gone without being
 * blanked, so it may only have lost its session. Missing servers get calls while none is listed,
 * and for a moment while sessions are being made again. For one thread.
 */
final class Roster {
  /** How long a missing server has to list itself again, once others have. */
  static final long GRACE = SECONDS.toNanos(10);

  /** Sessions that one outage ends all expire within this: by default none lasts over 40 s. */
  static final long MEMORY = MINUTES.toNanos(1);

  private static final class Missing {
    final String node;
    long usableUntil;
    long rememberedUntil;
    boolean unreachable;

    Missing(String node, long usableUntil, long rememberedUntil) {
      this.node = node;
      this.usableUntil = usableUntil;
      this.rememberedUntil = rememberedUntil;
    }
  }

  private final LongSupplier clock;
  private final Map<InetSocketAddress, Missing> missing = new LinkedHashMap<>();
  private Map<String, InetSocketAddress> listed = Map.of();
  private @Nullable Long session;
  private long settlesAt;

  Roster(LongSupplier clock) {
    this.clock = clock;
    this.settlesAt = clock.getAsLong();
  }

  /**
   * Takes in a new read.
   *
   * @param written the nodes that were written to since the last. A blanked node is often deleted
   *     before it can be read, and then this is the only trace.
   */
  void update(Contents contents, Set<String> written) {
    long now = clock.getAsLong();
    boolean outage = session != null && session != contents.session();
    session = contents.session();
    if (outage) {
      settlesAt = now + MEMORY;
    }
    if (listed.isEmpty()) {
      for (Missing server : missing.values()) {
        server.usableUntil = now + GRACE;
        server.rememberedUntil = now + MEMORY;
      }
    }
    long usableUntil = now - settlesAt < 0 ? now + GRACE : now;
    listed.forEach(
        (node, address) -> missing.put(address, new Missing(node, usableUntil, now + MEMORY)));
    // A server also writes its node when it reconnects, so around an outage that proves nothing.
    Set<String> accountedFor = new LinkedHashSet<>(contents.nodes());
    if (!outage) {
      accountedFor.addAll(written);
    }
    missing.values().removeIf(server -> accountedFor.contains(server.node));
    listed.forEach(
        (node, address) -> {
          // It may have had a second node, left by an earlier session.
          if (accountedFor.contains(node)) {
            missing.remove(address);
          }
        });
    listed = contents.servers();
    listed.values().forEach(missing::remove);
  }

  /** Forgets the servers that have been missing too long, and returns the rest, to be probed. */
  List<InetSocketAddress> review() {
    long now = clock.getAsLong();
    missing
        .values()
        .removeIf(
            server ->
                (server.unreachable || !listed.isEmpty()) && now - server.rememberedUntil >= 0);
    return List.copyOf(missing.keySet());
  }

  void probed(InetSocketAddress address, Probes.Result result) {
    Missing server = missing.get(address);
    if (server == null) {
      return; // It was listed again meanwhile.
    }
    if (result == Probes.Result.REFUSES) {
      // For good: whatever takes the port next may be another service.
      missing.remove(address);
      return;
    }
    server.unreachable = result == Probes.Result.UNREACHABLE;
    if (!server.unreachable && listed.isEmpty()) {
      server.rememberedUntil = clock.getAsLong() + MEMORY;
    }
  }

  /** Returns the missing servers that get calls. */
  List<InetSocketAddress> kept() {
    long now = clock.getAsLong();
    return missing.entrySet().stream()
        .filter(entry -> !entry.getValue().unreachable)
        .filter(entry -> listed.isEmpty() || now - entry.getValue().usableUntil < 0)
        .map(Map.Entry::getKey)
        .toList();
  }

  List<InetSocketAddress> servers() {
    Set<InetSocketAddress> all = new LinkedHashSet<>(listed.values());
    all.addAll(kept());
    return List.copyOf(all);
  }
}
