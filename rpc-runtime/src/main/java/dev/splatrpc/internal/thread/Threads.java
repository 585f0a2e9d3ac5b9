package dev.splatrpc.internal.thread;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/** Which threads may block, and where users' callbacks run. */
public final class Threads {
  /** Callbacks may block on further calls, so this pool grows as far as they need. */
  public static final Executor CALLBACKS = new WorkerPool("splat-callback", Integer.MAX_VALUE);

  private static final ThreadLocal<Boolean> DOES_IO = new ThreadLocal<>();

  private Threads() {}

  public static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(null, task, name, 0, false);
    thread.setDaemon(true);
    return thread;
  }

  /** Marks this thread as one that must never wait for a call. */
  public static void markIo() {
    DOES_IO.set(true);
  }

  public static boolean isIo() {
    return DOES_IO.get() != null;
  }

  public static void checkMayBlock() {
    if (isIo()) {
      throw new IllegalStateException(
          "A blocking call on an I/O thread would deadlock; use async(), or let the handler run on a worker");
    }
  }

  /** Runs a task whose failure has no caller to go to. */
  public static void runLogged(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      Log.warn("A callback failed", e);
    }
  }

  /** Runs a task that must not be lost, even if the user's executor is full or shut down. */
  public static void execute(Executor executor, Runnable task) {
    try {
      executor.execute(task);
    } catch (RejectedExecutionException e) {
      CALLBACKS.execute(task);
    }
  }
}
