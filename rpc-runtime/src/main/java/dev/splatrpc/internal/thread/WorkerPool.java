package dev.splatrpc.internal.thread;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Daemon threads that are woken one at a time. A worker that takes a task and sees more waiting
 * wakes the next worker, so no task is stuck behind one that blocks, while a burst of quick tasks
 * is drained by a thread or two. {@code ThreadPoolExecutor} wakes a thread for every task, and
 * those context switches cost more than a small call does.
 */
public final class WorkerPool implements TaskRunner {
  private static final long IDLE_NANOS = SECONDS.toNanos(30);

  private final String name;
  private final int maxThreads;
  private final Runnable setUp;
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

  /** Whether a worker is on its way to the queue. */
  private final AtomicBoolean waking = new AtomicBoolean();

  /** Parked workers, the most recent first, so that a few stay hot and the rest time out. */
  private final Deque<Worker> idle = new ArrayDeque<>();

  private int threads;
  private int started;
  private volatile boolean closed;

  public WorkerPool(String name, int maxThreads) {
    this(name, maxThreads, () -> {});
  }

  /** Each new thread runs {@code setUp} first. */
  public WorkerPool(String name, int maxThreads, Runnable setUp) {
    this.setUp = setUp;
    this.name = name;
    this.maxThreads = maxThreads;
  }

  @Override
  public void execute(Runnable task) {
    tasks.add(task);
    if (!WakeUps.owe(this)) {
      wakeOne();
    }
  }

  /** Tasks are still taken afterwards, but no thread waits for the next. */
  @Override
  public synchronized void close() {
    closed = true;
    idle.forEach(worker -> LockSupport.unpark(worker.thread));
  }

  /** Undoes {@link #close}. */
  void reopen() {
    closed = false;
  }

  void wakeOne() {
    if (waking.get() || !waking.compareAndSet(false, true)) {
      return;
    }
    Worker worker;
    synchronized (this) {
      worker = idle.poll();
      if (worker == null) {
        startWorker();
        return;
      }
      worker.woken = true;
    }
    LockSupport.unpark(worker.thread);
  }

  private void startWorker() {
    boolean running = false;
    try {
      if (threads < maxThreads) {
        new Worker(name + "-" + ++started).thread.start();
        threads++;
        running = true;
      }
    } catch (OutOfMemoryError noThread) {
      // The task stays queued, for a worker that is running or for the next wake-up.
      Log.warn("A thread could not be started", noThread);
    } finally {
      if (!running) {
        waking.set(false);
      }
    }
  }

  private final class Worker implements Runnable {
    final Thread thread;
    volatile boolean woken = true;

    Worker(String name) {
      thread = Threads.daemon(name, this);
    }

    @Override
    public void run() {
      try {
        setUp.run();
        work();
      } finally {
        retire();
      }
    }

    /** Gives up this thread's place, however it ended, and leaves no task behind. */
    private void retire() {
      synchronized (WorkerPool.this) {
        idle.remove(this);
        threads--;
      }
      if (woken) {
        waking.set(false);
      }
      if (!tasks.isEmpty()) {
        wakeOne();
      }
    }

    private void work() {
      do {
        if (woken) {
          woken = false;
          waking.set(false);
        }
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
          if (!tasks.isEmpty()) {
            wakeOne();
          }
          Threads.runLogged(task);
          Thread.interrupted();
        }
      } while (awaitWork());
    }

    /** Returns false when the thread should end. */
    private boolean awaitWork() {
      synchronized (WorkerPool.this) {
        if (!tasks.isEmpty()) {
          return true;
        }
        idle.push(this);
      }
      long deadline = System.nanoTime() + IDLE_NANOS;
      for (long left = IDLE_NANOS;
          !woken && !closed && left > 0;
          left = deadline - System.nanoTime()) {
        LockSupport.parkNanos(WorkerPool.this, left);
        Thread.interrupted();
      }
      if (woken) {
        return true;
      }
      synchronized (WorkerPool.this) {
        idle.remove(this);
        return woken;
      }
    }
  }
}
