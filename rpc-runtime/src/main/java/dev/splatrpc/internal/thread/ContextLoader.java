package dev.splatrpc.internal.thread;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The context class loader that users' code runs under, whichever thread it is on: that of whoever
 * built the server or channel.
 */
public record ContextLoader(@Nullable ClassLoader loader) {
  public static ContextLoader current() {
    return new ContextLoader(Thread.currentThread().getContextClassLoader());
  }

  /** Gives the loader to this thread for good. */
  public void adopt() {
    Thread.currentThread().setContextClassLoader(loader);
  }

  /** Runs a task on this thread, which gets its own loader back afterwards. */
  public void run(Runnable task) {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    if (own == loader || !tryToAdopt()) {
      task.run();
      return;
    }
    try {
      task.run();
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  /** Some of the JDK's own threads refuse every loader, and may yet complete a future. */
  private boolean tryToAdopt() {
    try {
      adopt();
      return true;
    } catch (SecurityException refused) {
      return false;
    }
  }

  /** Returns a view of threads that others use too, whose tasks run under this loader. */
  public TaskRunner on(Executor threads) {
    return task -> threads.execute(() -> run(task));
  }
}
