package dev.splatrpc.internal.thread;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Daemon threads that are woken one at a time. A worker that takes a task and sees more waiting
 * wakes the next, or leaves that to the pool's {@link Pace}. {@code ThreadPoolExecutor} wakes a
 * thread for every task, and those context switches cost more than a small call does.
 */
public final class WorkerPool implements TaskRunner {
  private static final long IDLE_NANOS = SECONDS.toNanos(30);

  // How long a worker of a paced pool stays awake for its next turn.
  private static final long MICROS_PER_TASK = 10;
  private static final long MAX_AWAKE_MICROS = 250;

  private final String name;

  private final Runnable setUp;
  private final @Nullable Pace pace;
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

  private final Spin spin = new Spin(MAX_AWAKE_MICROS);

  /** Whether a worker is on its way to the queue. */
  private final AtomicBoolean waking = new AtomicBoolean();

  /** Parked workers, the most recent first, so that a few stay hot and the rest time out. */
  private final Deque<Worker> idle = new ArrayDeque<>();

  private final int maxThreads;
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private int started;
  private volatile boolean closed;

  public WorkerPool(String name, int maxThreads) {
    this(name, maxThreads, () -> {});
  }

  /** Each new thread runs {@code setUp} first. */
  public WorkerPool(String name, int maxThreads, Runnable setUp) {
    this(name, maxThreads, setUp, false);
  }

  private WorkerPool(String name, int maxThreads, Runnable setUp, boolean paced) {
    this.setUp = setUp;
    this.name = name;
    this.maxThreads = maxThreads;
    pace = paced ? new Pace(tasks, this::wakeOne, System::nanoTime) : null;
  }

  /** Returns a pool for tasks that are mostly quick, which one worker runs in a row. */
  public static WorkerPool paced(String name, int maxThreads, Runnable setUp) {
    return new WorkerPool(name, maxThreads, setUp, true);
  }

  /** Returns whether this thread has more tasks to run, whose writes one should wait for. */
  public static boolean holdsWrites() {
    Pace own = currentPace();
    return own != null && own.holdsWrites();
  }

  /** Runs a write once this thread has run those tasks, or has been held up. */
  public static void hold(Runnable write) {
    requireNonNull(currentPace()).hold(write);
  }

  /** Says that this thread is about to wait, so that nothing waits for it in turn. */
  public static void beforeWaiting() {
    Pace own = currentPace();
    if (own != null) {
      own.blocked();
    }
  }

  private static @Nullable Pace currentPace() {
    return Thread.currentThread() instanceof WorkerThread worker ? worker.pool.pace : null;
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
      if (threads.size() < maxThreads) {
        Thread thread = new Worker(name + "-" + ++started).thread;
        thread.start();
        threads.add(thread);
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

  private static final class WorkerThread extends Thread {
    final WorkerPool pool;

    WorkerThread(Runnable work, String name, WorkerPool pool) {
      super(null, work, name, 0, false);
      this.pool = pool;
    }
  }

  private final class Worker implements Runnable {
    final Thread thread;
    volatile boolean woken = true;

    /** The paced tasks that it has run since it was last idle. */
    private long ran;

    Worker(String name) {
      thread = Threads.daemon(() -> new WorkerThread(this, name, WorkerPool.this));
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
        threads.remove(thread);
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
          if (pace != null) {
            pace.awaitCore(threads);
          }
          woken = false;
          waking.set(false);
        }
        if (pace == null) {
          drain();
        } else {
          drain(pace);
        }
      } while (awaitWork());
    }

    private void drain() {
      for (Runnable task; (task = tasks.poll()) != null; ) {
        if (!tasks.isEmpty()) {
          wakeOne();
        }
        perform(task);
      }
    }

    private void drain(Pace pace) {
      long now = System.nanoTime();
      for (Runnable task; (task = tasks.poll()) != null; ) {
        long start = now;
        pace.starting(start);
        perform(task);
        now = System.nanoTime();
        pace.finished(start, now);
        ran++;
      }
      pace.drained();
    }

    private void perform(Runnable task) {
      Threads.runLogged(task);
      Thread.interrupted();
    }

    /** Returns false when the thread should end. */
    private boolean awaitWork() {
      synchronized (WorkerPool.this) {
        if (!tasks.isEmpty()) {
          return true;
        }
        idle.push(this);
      }
      if (ran > 0) {
        spin.until(MICROS_PER_TASK * ran, () -> woken);
        ran = 0;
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
