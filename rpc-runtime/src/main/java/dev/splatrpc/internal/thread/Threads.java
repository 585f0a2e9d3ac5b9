package dev.splatrpc.internal.thread;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.function.Supplier;

/** Which threads may block, and where work runs that has no thread of its own. */
public final class Threads {
  private static final WorkerPool SHARED =
      WorkerPool.paced("splat-callback", Integer.MAX_VALUE, () -> {});

  /** A thread for each pool that is busy; see {@link Pace}. */
  static final WorkerPool LOOKOUTS = new WorkerPool("splat-lookout", Integer.MAX_VALUE);

  /** Callbacks and timers. They may block on further calls, so it grows as far as they need. */
  public static final TaskRunner BACKGROUND = SHARED;

  private static final ThreadLocal<Boolean> DOES_IO = new ThreadLocal<>();

  /** The servers and channels that are open. Guarded by the class. */
  private static int users;

  private Threads() {}

  /** Notes that a server or a channel has opened. */
  public static synchronized void addUser() {
    if (users++ == 0) {
      SHARED.reopen();
      LOOKOUTS.reopen();
      SystemClock.INSTANCE.setLingering(true);
    }
  }

  /** Notes that one has closed. With the last, the shared threads end. */
  public static synchronized void removeUser() {
    if (--users == 0) {
      SHARED.close();
      LOOKOUTS.close();
      SystemClock.INSTANCE.setLingering(false);
    }
  }

  public static Thread daemon(String name, Runnable task) {
    return daemon(() -> new Thread(null, task, name, 0, false));
  }

  /**
   * Makes a thread that keeps nothing of the application that happened to start it, which may be
   * undeployed while others still need the thread.
   */
  @SuppressWarnings("removal") // Before JDK 24, a thread holds the loaders of its creator's stack.
  public static Thread daemon(Supplier<Thread> constructor) {
    Thread thread = AccessController.doPrivileged((PrivilegedAction<Thread>) constructor::get);
    thread.setContextClassLoader(Threads.class.getClassLoader());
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
