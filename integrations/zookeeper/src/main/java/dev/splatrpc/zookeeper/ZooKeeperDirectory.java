package dev.splatrpc.zookeeper;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Resolver;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.utils.PathUtils;

/**
 * The servers of one service, as ephemeral nodes directly under one path, each holding {@code
 * host:port} in UTF-8. Servers {@link #register}, and channels use it as their {@link Resolver}.
 * Thread-safe.
 *
 * <p>While ZooKeeper is unreachable, a channel keeps the servers that it last knew. A server that
 * closes its listing empties its node and then deletes it, and is dropped at once. A node also
 * disappears when its session ends, though its server may be well. Such a server is dropped as
 * follows:
 *
 * <ul>
 *   <li>If other servers are listed, it is dropped at once, or after 10 seconds if the channel has
 *       lost its own session in the last minute.
 *   <li>If none is listed, the servers whose nodes were lost in the last minute are kept until 10
 *       seconds after any server registers again.
 *   <li>While it is kept, its port is tried each second. It is dropped if the port refuses, or
 *       cannot be reached for a minute.
 * </ul>
 */
public final class ZooKeeperDirectory implements Resolver {
  static final System.Logger LOG = System.getLogger("dev.splatrpc");
  static final long WAIT_SECONDS = 10;

  private final CuratorFramework curator;
  private final String path;

  /**
   * Takes a client that has been started, and that you close.
   *
   * @param path the directory, within the client's namespace if it has one
   * @throws IllegalArgumentException if ZooKeeper allows no such path
   */
  public ZooKeeperDirectory(CuratorFramework curator, String path) {
    this.curator = requireNonNull(curator, "curator");
    String loose = requireNonNull(path, "path");
    this.path = PathUtils.validatePath("/" + loose.replaceAll("/+", "/").replaceAll("^/|/$", ""));
  }

  /**
   * Lists a server until the result is closed or the process dies, and lists it again after a lost
   * session. Close the result before the server.
   *
   * @param address where clients can reach the server. A wildcard stands for this machine's address
   *     on the way to ZooKeeper, or if that is loopback, for another of its addresses.
   * @throws IllegalArgumentException if the port is zero, or the host is no name or address
   * @throws UncheckedIOException if ZooKeeper does not answer within 10 seconds
   */
  public Closeable register(InetSocketAddress address) {
    InetSocketAddress reachable =
        Addresses.isWildcard(address) ? LocalAddress.insteadOf(address, curator) : address;
    Listing listing = new Listing(curator, path, Addresses.encode(reachable));
    return await(listing, listing::start);
  }

  /**
   * {@inheritDoc}
   *
   * @throws UncheckedIOException if the directory cannot be read within 10 seconds
   */
  @Override
  public Closeable watch(Consumer<List<InetSocketAddress>> listener) {
    DirectoryWatch watch = new DirectoryWatch(curator, path, requireNonNull(listener, "listener"));
    return await(watch, watch::start);
  }

  private interface Start {
    boolean succeeds() throws InterruptedException;
  }

  private Closeable await(Closeable started, Start start) {
    RuntimeException cause = null;
    try {
      if (start.succeeds()) {
        return started;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      cause = e;
    }
    try (started) {
      if (cause != null) {
        throw cause;
      }
      throw new IOException(
          "ZooKeeper did not answer about " + path + " within " + WAIT_SECONDS + " seconds");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
