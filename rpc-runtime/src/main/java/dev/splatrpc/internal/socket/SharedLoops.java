package dev.splatrpc.internal.socket;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Threads;
import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The I/O threads that servers and channels share. They end with their last user, and whoever comes
 * later gets new ones.
 */
final class SharedLoops {
  private static final int COUNT = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
  private static final int TIMEOUT_SECONDS = 2;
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
    // Not Netty's futures: they wake us before their listeners have run, and loaded their classes.
    CountDownLatch ended = new CountDownLatch(ending.size());
    for (EventLoop loop : ending) {
      // Before the stop, as a late listener would start Netty's global thread once more.
      loop.terminationFuture().addListener(end -> ended.countDown());
      stop(loop);
    }
    if (!Threads.isIo()) {
      boolean interrupted = Thread.interrupted();
      try {
        if (!ended.await(TIMEOUT_SECONDS, SECONDS)) {
          Log.debug("An I/O thread is still busy, and ends when it is done", null);
        }
      } catch (InterruptedException e) {
        interrupted = true;
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void stop(EventLoop loop) {
    loop.shutdownGracefully(0, TIMEOUT_SECONDS, SECONDS);
  }

  private static EventLoop newLoop() {
    return LoopKinds.newLoop("splat-io-" + STARTED.incrementAndGet());
  }
}
