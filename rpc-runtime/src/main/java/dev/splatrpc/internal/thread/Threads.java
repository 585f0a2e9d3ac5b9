package dev.splatrpc.internal.thread;

/** Which threads may block, and where work runs that has no thread of its own. */
public final class Threads {
  /** Callbacks and timers. They may block on further calls, so it grows as far as they need. */
  public static final TaskRunner BACKGROUND = new WorkerPool("splat-callback", Integer.MAX_VALUE);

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

  /** Runs a task whose failure has no caller to go to. Nothing that it throws gets out. */
  public static void runLogged(Runnable task) {
    try {
      task.run();
    } catch (Throwable e) {
      Log.warn("A callback failed", e);
    }
  }
}
