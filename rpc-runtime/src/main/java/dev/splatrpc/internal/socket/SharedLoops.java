package dev.splatrpc.internal.socket;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.internal.thread.Threads;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.FastThreadLocalThread;
import io.netty.util.concurrent.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The I/O threads that servers and channels share. They end with their last user, and whoever comes
 * later gets new ones. One that dies before then is replaced.
 */
final class SharedLoops {
  private static final int COUNT = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
  private static final int PATIENCE_SECONDS = 2;
  private static final AtomicInteger STARTED = new AtomicInteger();

  // Guarded by the class.
  private static @Nullable SharedLoops current;
  private final List<EventLoop> loops = new ArrayList<>();
  private int users;
  private int next;

  private SharedLoops() {}

  static synchronized SharedLoops join() {
    SharedLoops joined = current == null ? new SharedLoops() : current;
    current = joined;
    joined.users++;
    return joined;
  }

  /** After the last user has left, returns a loop that refuses every task. */
  EventLoop next() {
    synchronized (SharedLoops.class) {
      next = (next + 1) % COUNT;
      if (loops.isEmpty() || (users > 0 && loops.size() < COUNT)) {
        next = loops.size();
        loops.add(newLoop());
      } else if (users > 0 && loops.get(next).isShuttingDown()) {
        loops.set(next, newLoop());
      }
      EventLoop loop = loops.get(next % loops.size());
      if (users == 0) {
        stop(loop);
      }
      return loop;
    }
  }

  /** The last user waits for the threads, as its class loader may be closed once this returns. */
  void leave() {
    List<EventLoop> ending;
    synchronized (SharedLoops.class) {
      if (--users > 0) {
        return;
      }
      current = null;
      ending = List.copyOf(loops);
    }
    List<? extends Future<?>> ends = ending.stream().map(SharedLoops::stop).toList();
    if (!Threads.isIo()) {
      ends.forEach(end -> end.awaitUninterruptibly(PATIENCE_SECONDS, SECONDS));
    }
  }

  private static Future<?> stop(EventLoop loop) {
    return loop.shutdownGracefully(0, PATIENCE_SECONDS, SECONDS);
  }

  private static EventLoop newLoop() {
    String name = "splat-io-" + STARTED.incrementAndGet();
    return Transports.newLoop(task -> Threads.daemon(() -> new FastThreadLocalThread(task, name)));
  }
}
