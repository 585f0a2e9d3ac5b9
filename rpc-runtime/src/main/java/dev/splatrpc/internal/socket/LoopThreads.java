package dev.splatrpc.internal.socket;

import dev.splatrpc.internal.thread.Aside;
import dev.splatrpc.internal.thread.Threads;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.FastThreadLocalThread;
import io.netty.util.concurrent.GlobalEventExecutor;

/** Makes loops whose threads take nothing from whoever starts them, and leave nothing running. */
final class LoopThreads {
  private LoopThreads() {}

  static EventLoop newLoop(LoopKind transport, String name) {
    EventLoop loop = transport.newGroup(task -> newThread(task, name)).next();
    loop.terminationFuture()
        .addListener(ended -> GlobalEventExecutor.INSTANCE.execute(LoopThreads::wakeIfIdle));
    return loop;
  }

  /** Netty's class always inherits thread-locals, so it is made on a thread that has none. */
  private static Thread newThread(Runnable task, String name) {
    return Aside.get(() -> Threads.daemon(() -> new FastThreadLocalThread(task, name)));
  }

  /**
   * Netty announces a loop's end on a thread that is no daemon, and that then waits up to a second
   * for more work. It takes an interrupt as the sign to look now whether it may end.
   */
  private static void wakeIfIdle() {
    if (GlobalEventExecutor.INSTANCE.pendingTasks() == 0) {
      Thread.currentThread().interrupt();
    }
  }
}
