package dev.splatrpc.zookeeper;

import static dev.splatrpc.zookeeper.ZooKeeperDirectory.LOG;
import static dev.splatrpc.zookeeper.ZooKeeperDirectory.WAIT_SECONDS;
import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.Closeable;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.recipes.watch.PersistentWatcher;
import org.apache.curator.utils.ZKPaths;
import org.apache.zookeeper.WatchedEvent;
import org.apache.zookeeper.Watcher.Event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one listener up to date, from one thread. Every event and reconnection leads to a full
 * read, because a directory that was deleted and made again can look unchanged by its versions.
 */
final class DirectoryWatch implements Closeable {
  private final CuratorFramework curator;
  private final String path;
  private final Consumer<List<InetSocketAddress>> listener;
  private final PersistentWatcher watcher;
  private final DirectoryReader reader;
  private final Roster roster = new Roster(System::nanoTime);
  private final Probes probes = new Probes(daemons("splat-zookeeper-probe"));

  /** Work that comes after the close has nobody to tell. */
  private final ScheduledExecutorService thread =
      new ScheduledThreadPoolExecutor(
          1, daemons("splat-zookeeper"), new ThreadPoolExecutor.DiscardPolicy());

  private final AtomicBoolean stale = new AtomicBoolean();
  private final Set<String> written = ConcurrentHashMap.newKeySet();
  private final CountDownLatch loaded = new CountDownLatch(1);

  // These belong to the thread.
  private boolean everRead;
  private boolean failing;
  private List<InetSocketAddress> kept = List.of();
  private @Nullable List<InetSocketAddress> published;

  DirectoryWatch(
      CuratorFramework curator, String path, Consumer<List<InetSocketAddress>> listener) {
    this.curator = curator;
    this.path = path;
    this.listener = listener;
    // Only a recursive watch reports a write to a child.
    this.watcher = new PersistentWatcher(curator, path, true);
    this.reader = new DirectoryReader(curator, path);
  }

  /** Returns whether the listener got its first list in time. */
  boolean start() throws InterruptedException {
    watcher.getListenable().addListener(this::onEvent);
    // This runs once the watch is set, and again after each reconnection.
    watcher.getResetListenable().addListener(this::invalidate);
    watcher.start();
    thread.scheduleWithFixedDelay(this::tick, 1, 1, SECONDS);
    return loaded.await(WAIT_SECONDS, SECONDS);
  }

  private void onEvent(WatchedEvent event) {
    String node = event.getPath();
    if (node != null && ZKPaths.getPathAndNode(node).getPath().equals(path)) {
      if (event.getType() == EventType.NodeDataChanged) {
        written.add(node);
      }
      invalidate();
    }
  }

  private void invalidate() {
    if (!stale.getAndSet(true)) {
      thread.execute(this::refresh);
    }
  }

  /** Tries a failed read again, and looks after the missing servers. */
  private void tick() {
    refresh();
    if (isInTouch()) {
      for (InetSocketAddress server : roster.review()) {
        probes.start(server, result -> thread.execute(() -> onProbe(server, result)));
      }
      publish();
    }
  }

  /** Out of touch, the list stays as it is: it may be we who are cut off, from servers too. */
  private boolean isInTouch() {
    return curator.getZookeeperClient().isConnected();
  }

  private void onProbe(InetSocketAddress server, Probes.Result result) {
    if (isInTouch()) {
      roster.probed(server, result);
      publish();
    }
  }

  private void refresh() {
    if (!isInTouch() || !stale.getAndSet(false)) {
      return;
    }
    // Taken before the read. A write during it counts at the next, which its event brings about.
    Set<String> writes = new HashSet<>(written);
    written.removeAll(writes);
    try {
      roster.update(reader.read(), writes);
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
      return;
    } catch (Exception e) {
      LOG.log(failing ? DEBUG : WARNING, "Could not read " + path + "; trying again", e);
      failing = true;
      written.addAll(writes);
      stale.set(true);
      return;
    }
    failing = false;
    everRead = true;
    publish();
  }

  private void publish() {
    if (!everRead || thread.isShutdown()) {
      return;
    }
    logKept();
    List<InetSocketAddress> servers = roster.servers();
    if (!servers.equals(published)) {
      try {
        listener.accept(servers);
        published = servers;
      } catch (RuntimeException | Error e) {
        // The executor would swallow it, and end the ticks.
        LOG.log(WARNING, "The listener of " + path + " failed; trying again", e);
        published = null;
      }
    }
    loaded.countDown();
  }

  private void logKept() {
    List<InetSocketAddress> now = roster.kept();
    if (now.equals(kept)) {
      return;
    }
    kept = now;
    if (now.isEmpty()) {
      LOG.log(INFO, "No longer keeping any server that is gone from " + path);
    } else {
      List<String> names = now.stream().map(Addresses::text).toList();
      LOG.log(WARNING, "Keeping " + names + ", gone from " + path + " without unlisting");
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
    probes.stop();
    watcher.close();
    try {
      // Lets a call of the listener end. If it is the caller, it was interrupted, and goes on.
      if (!thread.awaitTermination(1, SECONDS)) {
        LOG.log(WARNING, "The listener of " + path + " is still running after the close");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static ThreadFactory daemons(String name) {
    return work -> {
      Thread thread = new Thread(work, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
