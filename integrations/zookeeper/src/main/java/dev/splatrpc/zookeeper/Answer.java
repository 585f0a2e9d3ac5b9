package dev.splatrpc.zookeeper;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.api.BackgroundCallback;
import org.apache.curator.framework.api.CuratorEvent;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.jspecify.annotations.Nullable;

/**
 * The answer to one background request. Unlike a blocking request, it comes after the events that
 * ZooKeeper sent before it, and no retry policy can stretch the wait.
 */
final class Answer implements BackgroundCallback {
  private final BlockingQueue<CuratorEvent> slot = new ArrayBlockingQueue<>(1);

  @Override
  public void processResult(CuratorFramework client, CuratorEvent event) {
    slot.add(event);
  }

  /** Returns null if there is no such node. */
  @Nullable CuratorEvent await(long seconds) throws KeeperException, InterruptedException {
    CuratorEvent event = slot.poll(seconds, SECONDS);
    if (event == null) {
      throw KeeperException.create(Code.OPERATIONTIMEOUT);
    }
    Code code = Code.get(event.getResultCode());
    return switch (code) {
      case OK -> event;
      case NONODE -> null;
      default -> throw KeeperException.create(code, event.getPath());
    };
  }
}
