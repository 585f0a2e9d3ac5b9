package dev.splatrpc.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcServer;
import java.io.Closeable;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.data.ACL;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A watch's threads, and how it gets over failures. */
class ZooKeeperWatchTest extends Fixture {
  @Test
  void closingAWatchEndsItsThreadsAndSparesAnother() throws Exception {
    Set<Thread> callers = ConcurrentHashMap.newKeySet();
    Seen seen = new Seen();
    RpcServer server = server();
    put("/shop/a", server);
    Seen other = watch(admin, "/shop");
    Closeable watch =
        new ZooKeeperDirectory(admin, "/shop")
            .watch(seen.andThen(list -> callers.add(Thread.currentThread())));
    RpcServer next = server();
    register(admin, at(next));
    seen.await(at(server), at(next));
    watch.close();
    assertThat(callers).hasSize(1);
    await(() -> callers.stream().noneMatch(Thread::isAlive));
    admin.delete().forPath("/shop/a");
    other.await(at(next));
    assertThat(seen.last()).hasSize(2);
  }

  @Test
  void closingAWatchEndsItsProbes() throws Exception {
    put("/shop/a", server());
    Closeable watch = new ZooKeeperDirectory(admin, "/shop").watch(new Seen());
    admin.delete().forPath("/shop/a");
    await(() -> runs("splat-zookeeper-probe"));
    watch.close();
    await(() -> !runs("splat-zookeeper"));
  }

  private static boolean runs(String name) {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().startsWith(name));
  }

  @Test
  @Tag("extended")
  void aListenerThatThrowsIsCalledAgain() throws Exception {
    AtomicBoolean broken = new AtomicBoolean();
    Seen seen = new Seen();
    own(
        new ZooKeeperDirectory(admin, "/shop")
            .watch(
                list -> {
                  if (broken.getAndSet(false)) {
                    throw new IllegalStateException("broken");
                  }
                  seen.accept(list);
                }));
    broken.set(true);
    RpcServer server = server();
    put("/shop/a", server);
    seen.await(at(server));
    assertThat(logged).anyMatch(line -> line.contains("listener"));
  }

  @Test
  @Tag("extended")
  void aFailedReadIsTriedAgain() throws Exception {
    RpcServer a = server();
    RpcServer b = server();
    put("/shop/a", a);
    Seen seen = watch(admin, "/shop");
    allow(ZooDefs.Perms.ALL & ~ZooDefs.Perms.READ);
    try {
      put("/shop/b", b);
      await(() -> logged.stream().anyMatch(line -> line.contains("Could not read /shop")));
      assertThat(seen.last()).containsExactly(at(a));
    } finally {
      // ZooKeeper sends no event for this.
      allow(ZooDefs.Perms.ALL);
    }
    seen.await(at(a), at(b));
  }

  private static void allow(int permissions) throws Exception {
    ACL acl = new ACL(permissions, ZooDefs.Ids.ANYONE_ID_UNSAFE);
    admin.setACL().withACL(Arrays.asList(acl)).forPath("/shop");
  }
}
