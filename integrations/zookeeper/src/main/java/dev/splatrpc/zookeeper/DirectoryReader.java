package dev.splatrpc.zookeeper;

import static dev.splatrpc.zookeeper.ZooKeeperDirectory.LOG;
import static dev.splatrpc.zookeeper.ZooKeeperDirectory.WAIT_SECONDS;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.Objects.requireNonNullElse;

import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.api.CuratorEvent;
import org.apache.curator.utils.ZKPaths;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.data.Stat;

/** Reads a directory's own children, all of them each time. For one thread. */
final class DirectoryReader {
  /**
   * What a directory holds.
   *
   * @param nodes the path of every child
   * @param servers those that hold an address
   * @param session the session in which the read ended
   */
  record Contents(Set<String> nodes, Map<String, InetSocketAddress> servers, long session) {}

  private final CuratorFramework curator;
  private final String path;

  /** What was wrong at the last read, and need not be said again. */
  private Set<String> warned = Set.of();

  DirectoryReader(CuratorFramework curator, String path) {
    this.curator = curator;
    this.path = path;
  }

  Contents read() throws Exception {
    Set<String> nodes = new HashSet<>();
    Map<String, InetSocketAddress> servers = new TreeMap<>();
    Set<String> warnings = new HashSet<>();
    for (Map.Entry<String, Answer> request : askForEachChild().entrySet()) {
      String node = request.getKey();
      try {
        CuratorEvent child = request.getValue().await(WAIT_SECONDS);
        if (child == null) {
          continue;
        }
        byte[] data = requireNonNullElse(child.getData(), new byte[0]);
        InetSocketAddress address = Addresses.decode(data);
        if (address != null) {
          servers.put(node, address);
          if (Addresses.isWildcard(address)) {
            warnings.add(node + " holds a wildcard address, which leads only to this machine");
          }
        } else if (!isDirectoryOrBlanked(child.getStat(), data)) {
          warnings.add(node + " is passed over, because it does not hold host:port");
        }
      } catch (KeeperException.NoAuthException e) {
        warnings.add(node + " is passed over, because this client may not read it");
      }
      nodes.add(node);
    }
    warnings.stream().filter(text -> !warned.contains(text)).forEach(t -> LOG.log(WARNING, t));
    warned = warnings;
    return new Contents(nodes, servers, curator.getZookeeperClient().getZooKeeper().getSessionId());
  }

  /** Sends every request before awaiting any, so that a read is two round trips at any size. */
  private Map<String, Answer> askForEachChild() throws Exception {
    Answer names = new Answer();
    curator.getChildren().inBackground(names).forPath(path);
    CuratorEvent directory = names.await(WAIT_SECONDS);
    Map<String, Answer> requests = new TreeMap<>();
    if (directory != null) {
      for (String name : directory.getChildren()) {
        String node = ZKPaths.makePath(path, name);
        Answer data = new Answer();
        curator.getData().inBackground(data).forPath(node);
        requests.put(node, data);
      }
    }
    return requests;
  }

  private static boolean isDirectoryOrBlanked(Stat stat, byte[] data) {
    boolean hasHadChildren = stat.getNumChildren() > 0 || stat.getCversion() > 0;
    return hasHadChildren
        || (data.length == 0 && (stat.getEphemeralOwner() == 0 || stat.getVersion() > 0));
  }
}
