package dev.splatrpc.internal.thread;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user's thread, which works for one connection while it waits for it. It runs the handlers, and
 * the loop's tasks that it causes. Those from other threads do not wait for it, as a handler may
 * block.
 */
public final class LentThread {
  /** Causes can form a cycle. */
  private static final int MAX_CAUSES = 16;

  private final Thread thread = Thread.currentThread();
  private final Executor background;
  private final Queue<Runnable> loopTasks = new ConcurrentLinkedQueue<>();
  private final ReentrantLock looping = new ReentrantLock();

  // Guarded by this.
  private final Queue<Runnable> handlers = new ArrayDeque<>();
  private boolean woken;
  private volatile boolean left;

  public LentThread(Executor background) {
    this.background = background;
  }

  /** Runs a task in order with the loop's others. */
  public void onLoop(Runnable task) {
    loopTasks.add(task);
    if (!thread.equals(Thread.currentThread()) || left) {
      background.execute(this::runLoop);
    }
  }

  /** Runs the loop's tasks here and now. */
  public void runLoop() {
    looping.lock();
    try {
      for (Runnable task; (task = loopTasks.poll()) != null; ) {
        Threads.runLogged(task);
      }
    } finally {
      looping.unlock();
    }
  }

  /** Queues a handler for the thread, and returns false if the thread has left. */
  public synchronized boolean offer(Runnable handler) {
    if (!left) {
      handlers.add(handler);
      wake();
    }
    return !left;
  }

  /** Has the thread look again at what it waits for. */
  public synchronized void wake() {
    woken = true;
    notifyAll();
  }

  /**
   * Works until the condition holds, and no handler is left to run. Once the thread has been
   * interrupted, it starts no handler and does not wait.
   */
  public void workUntil(BooleanSupplier condition) throws InterruptedException {
    while (true) {
      runLoop();
      if (!hasHandlers() && condition.getAsBoolean()) {
        return;
      } else if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      Runnable handler = nextHandler();
      if (handler != null) {
        Threads.runLogged(handler);
      } else {
        awaitWake();
      }
    }
  }

  /** Sets the thread's flag again, if users' code has just thrown its interrupt as a failure. */
  public void keepInterrupt(Throwable thrown) {
    if (thread.equals(Thread.currentThread()) && isOwnInterrupt(thrown)) {
      thread.interrupt();
    }
  }

  /** What a future wraps has happened on another thread. */
  private static boolean isOwnInterrupt(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .takeWhile(
            cause -> !(cause instanceof ExecutionException || cause instanceof CompletionException))
        .anyMatch(InterruptedException.class::isInstance);
  }

  private synchronized boolean hasHandlers() {
    return !handlers.isEmpty();
  }

  private synchronized @Nullable Runnable nextHandler() {
    return handlers.poll();
  }

  private synchronized void awaitWake() throws InterruptedException {
    while (!woken && loopTasks.isEmpty()) {
      wait();
    }
    woken = false;
  }

  /** Gives the thread back. What has yet to run, once the loop has caught up, goes to others. */
  public void leave() {
    runLoop();
    synchronized (this) {
      left = true;
    }
    runLoop();
    for (Runnable handler; (handler = nextHandler()) != null; ) {
      background.execute(handler);
    }
  }
}
