package dev.splatrpc.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import java.io.Closeable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.state.ConnectionState;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a channel is told when it, or its servers, lose ZooKeeper. */
class ZooKeeperOutageTest extends Fixture {
  private static CountDownLatch lossOf(CuratorFramework curator) {
    CountDownLatch lost = new CountDownLatch(1);
    curator
        .getConnectionStateListenable()
        .addListener(
            (client, state) -> {
              if (state == ConnectionState.LOST) {
                lost.countDown();
              }
            });
    return lost;
  }

  @Test
  void aDirectoryMadeAgainWhileCutOffIsRead() throws Exception {
    Cable cable = cable();
    Closeable old = register(admin, at(server()));
    Seen seen = watch(through(cable, LONG_SESSION), "/shop");
    cable.cut();
    old.close();
    admin.delete().quietly().forPath("/shop");
    RpcServer next = server();
    register(admin, at(next));
    cable.mend();
    seen.await(at(next));
  }

  @Test
  @Tag("extended")
  void aNodeMadeAgainUnderItsNameWhileCutOffIsRead() throws Exception {
    Cable cable = cable();
    put("/shop/a", server());
    Seen seen = watch(through(cable, LONG_SESSION), "/shop");
    cable.cut();
    admin.delete().forPath("/shop/a");
    RpcServer next = server();
    put("/shop/a", next);
    cable.mend();
    seen.await(at(next));
  }

  @Test
  void healthyServersOutlastAnOutageLongerThanTheSession() throws Exception {
    Cable first = cable();
    Cable second = cable();
    RpcServer a = server();
    RpcServer b = server();
    CuratorFramework curator = through(first, SHORT_SESSION);
    register(curator, at(a));
    register(through(second, SHORT_SESSION), at(b));
    Seen seen = watch(curator, "/shop");
    CountDownLatch lost = lossOf(curator);
    first.cut();
    second.cut();
    lost.await();
    await(() -> nodes().isEmpty());
    admin.delete().forPath("/shop");
    // The channel and one server come back before the other, to a directory that was reaped.
    first.mend();
    await(() -> admin.checkExists().forPath("/shop") != null && nodes().size() == 1);
    RpcServer marker = server();
    put("/shop/marker", marker);
    await(() -> seen.last().contains(at(marker)));
    assertThat(seen.lists).allMatch(list -> list.containsAll(Set.of(at(a), at(b))));
    b.close();
    seen.await(at(a), at(marker));
    second.mend();
  }

  @Test
  void theLastServersAreKeptUntilTheyFail() throws Exception {
    RpcServer a = server();
    RpcServer b = server();
    put("/shop/a", a);
    put("/shop/b", b);
    Seen seen = watch(admin, "/shop");
    RpcChannel channel =
        own(RpcChannel.builder().connect("splat://shop", new ZooKeeperDirectory(admin, "/shop")));
    admin.delete().forPath("/shop/a");
    seen.await(at(b));
    admin.delete().deletingChildrenIfNeeded().forPath("/shop");
    seen.await(at(a), at(b));
    assertThat(channel.call("any", List.of(), Map.of())).isEqualTo("ok");
    b.close();
    seen.await(at(a));
    assertThat(seen.lists).noneMatch(Set::isEmpty);
    assertThat(logged).anyMatch(line -> line.contains("/shop") && line.contains(":" + a.port()));
    a.close();
    seen.await();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("extended")
  void aRestartOfZooKeeperAfterTheSessionTakesNoServerAway(boolean shared) throws Exception {
    RpcServer a = server();
    RpcServer b = server();
    CuratorFramework curator = own(client(zooKeeper.getConnectString(), SHORT_SESSION));
    for (RpcServer server : List.of(a, b)) {
      register(
          shared ? curator : own(client(zooKeeper.getConnectString(), SHORT_SESSION)), at(server));
    }
    Seen seen = watch(curator, "/shop");
    long changes = admin.checkExists().forPath("/shop").getCversion();
    CountDownLatch lost = lossOf(curator);
    zooKeeper.stop();
    lost.await();
    Thread.sleep(SHORT_SESSION);
    zooKeeper.restart();
    // Each node goes with its old session, and is made again.
    await(() -> admin.checkExists().forPath("/shop").getCversion() >= changes + 4);
    RpcServer marker = server();
    put("/shop/marker", marker);
    seen.await(at(a), at(b), at(marker));
    assertThat(seen.lists).allMatch(list -> list.containsAll(Set.of(at(a), at(b))));
  }

  @Test
  void aServerThatUnlistsItselfIsNotKept() throws Exception {
    RpcServer server = server();
    Seen seen = watch(admin, "/shop");
    for (int i = 0; i < 10; i++) {
      Closeable listing = register(admin, at(server));
      seen.await(at(server));
      listing.close();
      seen.await();
    }
  }

  @Test
  @Tag("extended")
  void aServerThatUnlistsItselfWhileReconnectingIsNotKept() throws Exception {
    Cable cable = cable();
    RpcServer server = server();
    Closeable listing = register(through(cable, LONG_SESSION), at(server));
    Seen seen = watch(admin, "/shop");
    cable.cut();
    cable.mend();
    listing.close();
    seen.await();
  }
}
