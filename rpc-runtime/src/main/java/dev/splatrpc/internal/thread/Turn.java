package dev.splatrpc.internal.thread;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * One pass of an I/O thread over its sockets. Workers for the tasks that it submits are woken at
 * its end, because one woken earlier would take this thread's core, to find a single task.
 */
public final class Turn implements Runnable {
  /** In a longer turn, workers on other cores should not stay idle. */
  private static final int MOST_UNANNOUNCED = 64;

  private static final ThreadLocal<@Nullable Turn> CURRENT = new ThreadLocal<>();

  private final List<WorkerPool> owed = new ArrayList<>(2);
  private int tasks;

  private Turn() {}

  /** Starts a turn on this loop's own thread, unless one is under way. */
  public static void join(Executor loop) {
    if (CURRENT.get() == null) {
      Turn turn = new Turn();
      // A loop runs its tasks once it has read every socket that was ready.
      loop.execute(turn);
      CURRENT.set(turn);
    }
  }

  /** Returns whether this thread is in a turn, which will wake a worker of the pool. */
  static boolean willWake(WorkerPool pool) {
    Turn turn = CURRENT.get();
    if (turn == null || ++turn.tasks % MOST_UNANNOUNCED == 0) {
      return false;
    } else if (!turn.owed.contains(pool)) {
      turn.owed.add(pool);
    }
    return true;
  }

  @Override
  public void run() {
    CURRENT.set(null);
    owed.forEach(WorkerPool::wakeOne);
  }
}
