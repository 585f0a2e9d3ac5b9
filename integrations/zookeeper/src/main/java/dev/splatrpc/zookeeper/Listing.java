package dev.splatrpc.zookeeper;

import static dev.splatrpc.zookeeper.ZooKeeperDirectory.LOG;
import static dev.splatrpc.zookeeper.ZooKeeperDirectory.WAIT_SECONDS;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.recipes.nodes.PersistentNode;
import org.apache.curator.utils.ZKPaths;
import org.apache.zookeeper.CreateMode;

/**
 * One server's node. It is blanked before it is deleted, which tells channels that the server chose
 * to go, and did not merely lose its session.
 */
final class Listing implements Closeable {
  private static final byte[] BLANK = {};

  /** Enough to reconnect, and little to add to a shutdown while ZooKeeper is down. */
  private static final long BLANK_SECONDS = 3;

  private final CuratorFramework curator;
  private final PersistentNode node;
  private final AtomicBoolean closed = new AtomicBoolean();

  Listing(CuratorFramework curator, String directory, byte[] address) {
    this.curator = curator;
    this.node =
        new PersistentNode(
            curator, CreateMode.EPHEMERAL, true, ZKPaths.makePath(directory, "server"), address);
  }

  /** Returns whether the node was made in time. */
  boolean start() throws InterruptedException {
    node.start();
    return node.waitForInitialCreate(WAIT_SECONDS, SECONDS);
  }

  @Override
  public void close() throws IOException {
    if (closed.getAndSet(true)) {
      return;
    }
    boolean interrupted = Thread.interrupted();
    String path = node.getActualPath();
    try (node) {
      if (path != null) {
        interrupted |= blank(path);
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Returns whether the thread was interrupted, which must not stop the deletion. */
  private boolean blank(String path) {
    try {
      // The first keeps a reconnection from writing the address back. The second can be waited
      // for, so that the deletion does not overtake it.
      node.setData(BLANK);
      Answer answer = new Answer();
      curator.setData().inBackground(answer).forPath(path, BLANK);
      answer.await(BLANK_SECONDS);
      return false;
    } catch (Exception e) {
      LOG.log(WARNING, "Could not blank " + path + "; channels may call it until it stops", e);
      return e instanceof InterruptedException;
    }
  }
}
