package dev.splatrpc.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcServer;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.apache.zookeeper.CreateMode;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** A real ZooKeeper on loopback, with {@code /shop} deleted after each test. */
abstract class Fixture {
  static final byte[] LOOPBACK = {127, 0, 0, 1};
  static final int LONG_SESSION = 60_000;
  static final int SHORT_SESSION = 1_500;
  private static final Logger LOGGER = Logger.getLogger("dev.splatrpc");

  static TestingServer zooKeeper;

  /** A client that is never cut off. */
  static CuratorFramework admin;

  final List<String> logged = new CopyOnWriteArrayList<>();
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  /** Every list that a watch has given. */
  static final class Seen implements Consumer<List<InetSocketAddress>> {
    final List<Set<InetSocketAddress>> lists = new CopyOnWriteArrayList<>();

    @Override
    public void accept(List<InetSocketAddress> servers) {
      lists.add(Set.copyOf(servers));
    }

    Set<InetSocketAddress> last() {
      return lists.get(lists.size() - 1);
    }

    void await(InetSocketAddress... servers) throws Exception {
      poll(() -> last().equals(Set.of(servers)));
      assertThat(last()).containsExactlyInAnyOrder(servers);
    }
  }

  @BeforeAll
  static void startZooKeeper() throws Exception {
    zooKeeper = newZooKeeper();
    admin = client(zooKeeper.getConnectString(), LONG_SESSION);
  }

  @AfterAll
  static void stopZooKeeper() throws IOException {
    admin.close();
    zooKeeper.close();
  }

  @BeforeEach
  void recordLog() {
    LOGGER.setFilter(entry -> logged.add(entry.getLevel() + " " + entry.getMessage()));
  }

  @AfterEach
  void closeAll() throws Exception {
    LOGGER.setFilter(null);
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
    admin.delete().quietly().deletingChildrenIfNeeded().forPath("/shop");
  }

  /** By default it would listen on every interface, as would its admin server. */
  static TestingServer newZooKeeper() throws Exception {
    System.setProperty("zookeeper.admin.enableServer", "false");
    int port;
    try (ServerSocket free = listen()) {
      port = free.getLocalPort();
    }
    Map<String, Object> settings =
        Map.of("clientPortAddress", "127.0.0.1", "maxSessionTimeout", "60000", "forceSync", "no");
    // A lone server opens neither the election port nor the quorum port.
    return new TestingServer(
        new InstanceSpec(null, port, 1, 2, true, -1, 100, -1, settings, "127.0.0.1"), true);
  }

  static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 50, InetAddress.getByAddress(LOOPBACK));
  }

  static CuratorFramework client(String connectString, int sessionMillis) throws Exception {
    CuratorFramework curator =
        CuratorFrameworkFactory.builder()
            .connectString(connectString)
            .sessionTimeoutMs(sessionMillis)
            .connectionTimeoutMs(Math.min(sessionMillis, 10_000))
            .ensembleTracker(false)
            .retryPolicy(new RetryOneTime(100))
            .build();
    curator.start();
    curator.blockUntilConnected();
    return curator;
  }

  <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }

  Cable cable() throws IOException {
    return own(new Cable(zooKeeper.getPort()));
  }

  CuratorFramework through(Cable cable, int sessionMillis) throws Exception {
    return own(client(cable.connectString(), sessionMillis));
  }

  RpcServer server() {
    return own(RpcServer.builder().fallback((method, list, map) -> "ok").listen(0).start());
  }

  static InetSocketAddress at(RpcServer server) {
    return InetSocketAddress.createUnresolved("127.0.0.1", server.port());
  }

  Closeable register(CuratorFramework curator, InetSocketAddress address) {
    return own(new ZooKeeperDirectory(curator, "/shop").register(address));
  }

  Seen watch(CuratorFramework curator, String path) {
    Seen seen = new Seen();
    own(new ZooKeeperDirectory(curator, path).watch(seen));
    return seen;
  }

  /** Writes a node as a 0.1.0 server does, or any other program. */
  static void put(String path, String text) throws Exception {
    admin
        .create()
        .creatingParentContainersIfNeeded()
        .withMode(CreateMode.EPHEMERAL)
        .forPath(path, text.getBytes(UTF_8));
  }

  static void put(String path, RpcServer server) throws Exception {
    put(path, "127.0.0.1:" + server.port());
  }

  static List<String> nodes() throws Exception {
    return admin.getChildren().forPath("/shop");
  }

  static void await(Callable<Boolean> condition) throws Exception {
    assertThat(poll(condition)).as("the awaited condition").isTrue();
  }

  private static boolean poll(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + SECONDS.toNanos(20);
    while (!condition.call()) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      Thread.sleep(10);
    }
    return true;
  }
}
