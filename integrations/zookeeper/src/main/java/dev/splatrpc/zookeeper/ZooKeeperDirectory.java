package dev.splatrpc.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.Resolver;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.recipes.cache.ChildData;
import org.apache.curator.framework.recipes.cache.CuratorCache;
import org.apache.curator.framework.recipes.cache.CuratorCacheListener;
import org.apache.curator.framework.recipes.nodes.PersistentNode;
import org.apache.curator.utils.ZKPaths;
import org.apache.zookeeper.CreateMode;

/**
 * The servers of one service, as ephemeral nodes under one path, each holding {@code host:port} in
 * UTF-8. Servers {@link #register}, and channels use it as their {@link Resolver}. While ZooKeeper
 * is unreachable, a channel keeps the servers that it last knew. Thread-safe.
 */
public final class ZooKeeperDirectory implements Resolver {
  private static final long WAIT_SECONDS = 10;
  private static final Pattern ADDRESS = Pattern.compile("(\\S+):(\\d{1,5})");

  private final CuratorFramework curator;
  private final String path;

  /** Takes a client that has been started, and that you close. */
  public ZooKeeperDirectory(CuratorFramework curator, String path) {
    this.curator = requireNonNull(curator, "curator");
    this.path = requireNonNull(path, "path");
  }

  /**
   * Lists a server until the result is closed or the process dies, and lists it again after a lost
   * session. Close the result before the server.
   *
   * @param address where clients can reach the server
   * @throws UncheckedIOException if ZooKeeper does not answer within 10 seconds
   */
  public Closeable register(InetSocketAddress address) {
    byte[] text = (address.getHostString() + ":" + address.getPort()).getBytes(UTF_8);
    PersistentNode node =
        new PersistentNode(
            curator, CreateMode.EPHEMERAL, true, ZKPaths.makePath(path, "server"), text);
    node.start();
    return await(node, () -> node.waitForInitialCreate(WAIT_SECONDS, SECONDS));
  }

  /**
   * {@inheritDoc}
   *
   * @throws UncheckedIOException if ZooKeeper does not answer within 10 seconds
   */
  @Override
  public Closeable watch(Consumer<List<InetSocketAddress>> listener) {
    CuratorCache cache = CuratorCache.build(curator, path);
    CountDownLatch loaded = new CountDownLatch(1);
    Runnable publish =
        () -> {
          listener.accept(cache.stream().flatMap(this::addressOf).toList());
          loaded.countDown();
        };
    cache
        .listenable()
        .addListener(
            CuratorCacheListener.builder()
                .forAll((type, before, after) -> publish.run())
                .forInitialized(publish)
                .afterInitialized()
                .build());
    cache.start();
    return await(cache, () -> loaded.await(WAIT_SECONDS, SECONDS));
  }

  /** A node that holds anything else is not a server, and is passed over. */
  private Stream<InetSocketAddress> addressOf(ChildData node) {
    Matcher parts =
        ADDRESS.matcher(
            node.getData() == null || node.getPath().equals(path)
                ? ""
                : new String(node.getData(), UTF_8));
    return parts.matches() && Integer.parseInt(parts.group(2)) <= 0xffff
        ? Stream.of(
            InetSocketAddress.createUnresolved(parts.group(1), Integer.parseInt(parts.group(2))))
        : Stream.empty();
  }

  private interface Wait {
    boolean succeeds() throws InterruptedException;
  }

  private Closeable await(Closeable started, Wait wait) {
    try {
      if (wait.succeeds()) {
        return started;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    try (started) {
      throw new IOException(
          "ZooKeeper did not answer about " + path + " within " + WAIT_SECONDS + " seconds");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
