package dev.splatrpc.zookeeper;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Three server processes under load, found through a real ZooKeeper. */
@Tag("extended")
class ZooKeeperDirectoryTest {
  private static final int THREADS = 4;

  /** Serves its own process id until its stdin ends. */
  static final class Member {
    @SuppressWarnings("try") // The listing is held, not used.
    public static void main(String[] args) throws IOException {
      try (CuratorFramework curator = connect(args[0]);
          RpcServer server =
              RpcServer.builder()
                  .fallback((method, positional, named) -> ProcessHandle.current().pid())
                  .listen(0)
                  .start();
          Closeable listing = new ZooKeeperDirectory(curator, "/shop").register(server.address())) {
        System.in.transferTo(OutputStream.nullOutputStream());
      }
    }

    private Member() {}
  }

  private final List<Process> members = new ArrayList<>();
  private final Map<Object, AtomicInteger> answers = new ConcurrentHashMap<>();
  private final Queue<RpcException> failures = new ConcurrentLinkedQueue<>();
  private final ExecutorService callers = Executors.newFixedThreadPool(THREADS);

  private static CuratorFramework connect(String address) {
    CuratorFramework curator = CuratorFrameworkFactory.newClient(address, new RetryOneTime(100));
    curator.start();
    return curator;
  }

  private Process start(TestingServer zooKeeper) throws IOException {
    Process member =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Member.class.getName(),
                zooKeeper.getConnectString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    members.add(member);
    return member;
  }

  private void awaitAnswersFrom(Process member) throws InterruptedException {
    AtomicInteger count = answers.computeIfAbsent(member.pid(), pid -> new AtomicInteger());
    for (int target = count.get() + 200; count.get() < target; ) {
      Thread.sleep(10);
    }
  }

  @AfterEach
  void stop() {
    callers.shutdownNow();
    members.forEach(Process::destroyForcibly);
  }

  @Test
  @Timeout(180)
  void aRestartFailsNoCallAndAKillOnlyThoseInFlight() throws Exception {
    try (TestingServer zooKeeper = Fixture.newZooKeeper();
        CuratorFramework curator = connect(zooKeeper.getConnectString());
        RpcChannel channel =
            RpcChannel.builder()
                .connect("splat://shop", new ZooKeeperDirectory(curator, "/shop"))) {
      assertThatThrownBy(() -> channel.call("pid", List.of(), Map.of()))
          .hasMessageContaining("lists no server");
      List<Process> first = List.of(start(zooKeeper), start(zooKeeper), start(zooKeeper));
      while (channel
          .callAsync("pid", List.of(), Map.of())
          .handle((pid, error) -> error != null)
          .join()) {
        Thread.sleep(50);
      }
      for (int i = 0; i < THREADS; i++) {
        callers.execute(() -> callUntilInterrupted(channel));
      }
      for (Process member : first) {
        awaitAnswersFrom(member);
      }
      for (Process member : first) {
        member.getOutputStream().close();
        assertThat(member.waitFor()).isZero();
        awaitAnswersFrom(start(zooKeeper));
      }
      assertThat(failures).isEmpty();
      members.get(3).destroyForcibly().waitFor();
      awaitAnswersFrom(members.get(4));
      assertThat(failures)
          .hasSizeLessThanOrEqualTo(THREADS)
          .allMatch(failure -> failure.delivery() == RpcException.Delivery.OUTCOME_UNKNOWN);
    }
  }

  private void callUntilInterrupted(RpcChannel channel) {
    while (!Thread.currentThread().isInterrupted()) {
      try {
        answers
            .computeIfAbsent(channel.call("pid", List.of(), Map.of()), pid -> new AtomicInteger())
            .incrementAndGet();
      } catch (RpcException e) {
        failures.add(e);
      }
      LockSupport.parkNanos(MILLISECONDS.toNanos(1));
    }
  }
}
