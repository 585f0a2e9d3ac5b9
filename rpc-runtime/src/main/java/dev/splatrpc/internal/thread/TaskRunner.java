package dev.splatrpc.internal.thread;

import java.util.concurrent.Executor;

/** Threads on which users' code may run and block. {@link #execute} loses no task. */
public interface TaskRunner extends Executor {
  /** Starts a task if there is room for it, and returns whether there was. */
  default boolean offer(Runnable task) {
    execute(task);
    return true;
  }

  default boolean isShutDown() {
    return false;
  }

  /** Lets the threads that were started for this runner end as soon as they have nothing to do. */
  default void close() {}
}
