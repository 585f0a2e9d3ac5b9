package dev.splatrpc.internal.thread;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * An executor of the user's. Its {@code execute} may block, throw, drop the task or run it on the
 * calling thread, so only a thread that is kept for the purpose ever calls it.
 */
public final class UserExecutor implements TaskRunner {
  /** How long a task with no deadline of its own may stay in the executor's queue. */
  private static final long PATIENCE = SECONDS.toNanos(30);

  /** With this many tasks waiting for {@code execute} to return, the executor counts as full. */
  private static final int MOST_UNSUBMITTED = 10_000;

  private final Executor executor;
  private final Clock clock;
  private final WorkerPool submitter = new WorkerPool("splat-submitter", 1);
  private final AtomicInteger unsubmitted = new AtomicInteger();

  /** A pool that runs a task on the calling thread is full. Any other such executor is direct. */
  private volatile boolean isPool;

  public UserExecutor(Executor executor, Clock clock) {
    this.executor = executor;
    this.clock = clock;
    isPool = executor instanceof ThreadPoolExecutor;
  }

  @Override
  public void execute(Runnable task) {
    executeWithin(task, PATIENCE);
  }

  @Override
  public void executeWithin(Runnable task, long nanos) {
    AtomicBoolean taken = new AtomicBoolean();
    Runnable once =
        () -> {
          if (!taken.getAndSet(true)) {
            task.run();
          }
        };
    Future<?> backstop = clock.schedule(once, nanos);
    Runnable inTime =
        () -> {
          backstop.cancel(false);
          once.run();
        };
    offer(inTime, inTime);
  }

  @Override
  public void offer(Runnable task, Runnable ifRejected) {
    if (unsubmitted.get() >= MOST_UNSUBMITTED) {
      Threads.BACKGROUND.execute(ifRejected);
    } else {
      unsubmitted.incrementAndGet();
      submitter.execute(() -> submit(task, ifRejected));
    }
  }

  private void submit(Runnable task, Runnable ifRejected) {
    Thread submitting = Thread.currentThread();
    try {
      if (isShutDown()) {
        throw new RejectedExecutionException();
      }
      executor.execute(
          () -> {
            if (submitting.equals(Thread.currentThread())) {
              Threads.BACKGROUND.execute(isPool ? ifRejected : task);
            } else {
              isPool = true;
              Threads.runLogged(task);
            }
          });
    } catch (Throwable failure) {
      if (!(failure instanceof RejectedExecutionException)) {
        Log.warn("The executor failed to take a task", failure);
      }
      Threads.BACKGROUND.execute(ifRejected);
    } finally {
      unsubmitted.decrementAndGet();
    }
  }

  @Override
  public boolean mayDrop() {
    return true;
  }

  /** A container's managed executor refuses the question, so only the JDK's own pools are asked. */
  @Override
  public boolean isShutDown() {
    return executor instanceof ExecutorService service
        && service.getClass().getName().startsWith("java.")
        && service.isShutdown();
  }

  @Override
  public void close() {
    submitter.close();
  }
}
