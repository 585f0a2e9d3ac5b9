package dev.splatrpc;

import dev.splatrpc.internal.balance.DnsResolver;
import dev.splatrpc.internal.connection.Settings;
import java.io.Closeable;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** Tells a channel where its servers are, as they come and go. */
@FunctionalInterface
public interface Resolver {
  /**
   * Gives the listener the whole list of servers: once before returning, and again whenever it may
   * have changed, from one thread at a time. The channel closes the result when it is closed.
   */
  Closeable watch(Consumer<List<InetSocketAddress>> listener);

  /**
   * Returns a resolver of every address that a name has, as with a Kubernetes headless service. The
   * JVM also caches answers, for {@code networkaddress.cache.ttl}.
   */
  static Resolver dns(String host, int port, Duration refresh) {
    return new DnsResolver(host, port, Settings.nanos(refresh));
  }
}
