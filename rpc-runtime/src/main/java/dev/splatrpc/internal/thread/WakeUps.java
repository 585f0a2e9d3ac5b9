package dev.splatrpc.internal.thread;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The wake-ups that an I/O thread owes to worker pools. They wait until it has read every ready
 * socket, because a worker woken earlier would take this thread's core, to find a single task.
 */
public final class WakeUps implements Runnable {
  /** In a longer pass, workers on other cores should not stay idle. */
  private static final int MOST_UNANNOUNCED = 64;

  private static final ThreadLocal<@Nullable WakeUps> CURRENT = new ThreadLocal<>();

  private final List<WorkerPool> owed = new ArrayList<>(2);
  private final Runnable afterLoneTask;
  private int tasks;

  private WakeUps(Runnable afterLoneTask) {
    this.afterLoneTask = afterLoneTask;
  }

  /**
   * Defers wake-ups to the end of this pass. Called on the loop's own thread.
   *
   * @param afterLoneTask runs last, if the whole pass has brought just one task
   */
  public static void defer(Executor loop, Runnable afterLoneTask) {
    if (CURRENT.get() == null) {
      WakeUps pass = new WakeUps(afterLoneTask);
      // A loop runs its tasks once it has read every socket that was ready.
      loop.execute(pass);
      CURRENT.set(pass);
    }
  }

  /** Returns whether this thread will wake a worker of the pool later. */
  static boolean owe(WorkerPool pool) {
    WakeUps pass = CURRENT.get();
    if (pass == null || ++pass.tasks % MOST_UNANNOUNCED == 0) {
      return false;
    } else if (!pass.owed.contains(pool)) {
      pass.owed.add(pool);
    }
    return true;
  }

  @Override
  public void run() {
    CURRENT.set(null);
    owed.forEach(WorkerPool::wakeOne);
    if (tasks == 1) {
      afterLoneTask.run();
    }
  }
}
