package dev.splatrpc.testing;

import dev.splatrpc.Internals;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Closes what a test opened, last first, and checks that each server and channel was left with no
 * call and no memory.
 */
public final class Resources implements AfterEachCallback {
  private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();

  public <T extends AutoCloseable> T add(T resource) {
    open.push(resource);
    return resource;
  }

  public RpcServer start(ServerBuilder builder) {
    return add(builder.listen(0).shutdownTimeout(Duration.ofSeconds(2)).start());
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    for (AutoCloseable resource = open.poll(); resource != null; resource = open.poll()) {
      resource.close();
      if (resource instanceof RpcServer server) {
        Await.until(() -> Internals.isIdle(server) && Internals.memory(server) == 0);
      } else if (resource instanceof RpcChannel channel) {
        Await.until(() -> Internals.isIdle(channel) && Internals.memory(channel) == 0);
      }
    }
  }
}
