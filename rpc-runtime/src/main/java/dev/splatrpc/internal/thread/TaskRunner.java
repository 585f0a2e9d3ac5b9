package dev.splatrpc.internal.thread;

import java.util.concurrent.Executor;

/** Threads on which users' code may run and block. {@link #execute} loses no task. */
public interface TaskRunner extends Executor {
  /** Runs a task or, if there is no room for it, the alternative. */
  default void offer(Runnable task, Runnable ifRejected) {
    execute(task);
  }

  /** Runs a task; on a thread of ours, if the user's executor has not started it in time. */
  default void executeWithin(Runnable task, long nanos) {
    execute(task);
  }

  /** Returns whether a task that is offered can vanish, with neither outcome. */
  default boolean mayDrop() {
    return false;
  }

  default boolean isShutDown() {
    return false;
  }

  /** Lets the threads that were started for this runner end as soon as they have nothing to do. */
  default void close() {}
}
