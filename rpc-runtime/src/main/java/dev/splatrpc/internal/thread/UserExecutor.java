package dev.splatrpc.internal.thread;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * An executor that the user gave to a builder. Tasks are handed to it on the I/O threads, so one
 * that it would run on the calling thread is taken back.
 */
public final class UserExecutor implements TaskRunner {
  private final Executor executor;
  private final ContextLoader loader;

  /** A pool that runs a task on the calling thread is full. Any other such executor is direct. */
  private volatile boolean isPool;

  public UserExecutor(Executor executor, ContextLoader loader) {
    this.executor = executor;
    this.loader = loader;
    isPool = executor instanceof ThreadPoolExecutor;
  }

  /** Runs a task on the executor or, if that rejects it, on a thread of ours. */
  @Override
  public void execute(Runnable task) {
    if (!offer(task)) {
      Threads.BACKGROUND.execute(() -> loader.run(task));
    }
  }

  @Override
  public boolean offer(Runnable task) {
    Handoff handoff = new Handoff(task);
    try {
      if (isShutDown()) {
        return false;
      }
      executor.execute(handoff);
    } catch (RuntimeException | Error failure) {
      if (!(failure instanceof RejectedExecutionException)) {
        Log.warn("The executor failed to take a task", failure);
      }
      return false;
    } finally {
      handoff.submitter = null;
    }
    boolean direct = handoff.takenBack && !isPool;
    if (direct) {
      Threads.BACKGROUND.execute(handoff);
    }
    return direct || !handoff.takenBack;
  }

  /** A container's managed executor refuses the question, so only the JDK's own pools are asked. */
  @Override
  public boolean isShutDown() {
    return executor instanceof ExecutorService service
        && service.getClass().getName().startsWith("java.")
        && service.isShutdown();
  }

  private final class Handoff implements Runnable {
    private final Runnable task;
    volatile @Nullable Thread submitter = Thread.currentThread();
    boolean takenBack;

    Handoff(Runnable task) {
      this.task = task;
    }

    @Override
    public void run() {
      if (Thread.currentThread().equals(submitter)) {
        takenBack = true;
      } else {
        if (!takenBack) {
          isPool = true;
        }
        loader.run(() -> Threads.runLogged(task));
      }
    }
  }
}
