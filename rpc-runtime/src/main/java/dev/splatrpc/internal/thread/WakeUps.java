package dev.splatrpc.internal.thread;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The wake-ups that an I/O thread owes to worker pools. They wait until it has read every ready
 * socket, because a worker woken earlier would take this thread's core, to find a single task.
 */
public final class WakeUps implements Runnable {
  /** In a longer pass, workers on other cores should not stay idle. */
  private static final int MAX_UNANNOUNCED = 64;

  private static final ThreadLocal<@Nullable WakeUps> CURRENT = new ThreadLocal<>();

  private final List<WorkerPool> owed = new ArrayList<>(2);
  private final IntConsumer afterTasks;
  private final List<Runnable> last = new ArrayList<>(0);
  private int tasks;

  private WakeUps(IntConsumer afterTasks) {
    this.afterTasks = afterTasks;
  }

  /**
   * Defers wake-ups to the end of this pass. Called on the loop's own thread.
   *
   * @param afterTasks is told last how many tasks the pass has brought, if any
   */
  public static void defer(Executor loop, IntConsumer afterTasks) {
    if (CURRENT.get() == null) {
      WakeUps pass = new WakeUps(afterTasks);
      // A loop runs its tasks once it has read every socket that was ready.
      loop.execute(pass);
      CURRENT.set(pass);
    }
  }

  /** Runs a step once this thread has read all that is ready, or at once if it is not reading. */
  public static void afterReading(Runnable step) {
    WakeUps pass = CURRENT.get();
    if (pass == null) {
      step.run();
    } else {
      pass.last.add(step);
    }
  }

  /** Returns whether this thread will wake a worker of the pool later. */
  static boolean owe(WorkerPool pool) {
    WakeUps pass = CURRENT.get();
    if (pass == null || ++pass.tasks % MAX_UNANNOUNCED == 0) {
      return false;
    } else if (!pass.owed.contains(pool)) {
      pass.owed.add(pool);
    }
    return true;
  }

  @Override
  public void run() {
    for (int i = 0; i < last.size(); i++) {
      Threads.runLogged(last.get(i));
    }
    CURRENT.set(null);
    owed.forEach(WorkerPool::wakeOne);
    if (tasks > 0) {
      afterTasks.accept(tasks);
    }
  }
}
