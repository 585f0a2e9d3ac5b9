package dev.splatrpc.internal.pipe;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.internal.thread.Log;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * A child process and its descendants. The system forgets whose a process is when its parent dies,
 * so they are noted before each step that could end one.
 */
final class ProcessTree {
  /** How long they get at each step: to obey the end of their input, and to obey a signal. */
  private static final long GRACE = SECONDS.toNanos(2);

  private static final long POLL = MILLISECONDS.toNanos(10);

  private final ProcessHandle root;

  /** Parents first, so that none goes on to its next command. Guarded by this. */
  private final Set<ProcessHandle> members = new LinkedHashSet<>();

  ProcessTree(ProcessHandle root) {
    this.root = root;
    members.add(root);
  }

  /** Adds the descendants of every member, and returns those that are alive. */
  synchronized List<ProcessHandle> note() {
    members.removeIf(member -> !member.isAlive());
    for (ProcessHandle member : List.copyOf(members)) {
      if (member.parent().filter(members::contains).isEmpty()) {
        member.descendants().forEach(members::add);
      }
    }
    return List.copyOf(members);
  }

  /**
   * Asks the root to end, then tells them all to, and then kills what is left.
   *
   * @param timeout how long the root may take by itself, if that is longer than the usual grace
   */
  void end(Runnable ask, long timeout) {
    note();
    ask.run();
    await(root::isAlive, Math.max(GRACE, timeout));
    if (timeout > 0 && root.isAlive()) {
      Log.warn(
          "Process " + root.pid() + " is being ended, and may not have run its last notifications",
          null);
    }
    List<ProcessHandle> told = note();
    told.forEach(ProcessHandle::destroy);
    await(() -> told.stream().anyMatch(ProcessTree::isRunning), GRACE);
    List<ProcessHandle> killed = note();
    killed.forEach(ProcessHandle::destroyForcibly);
    await(() -> killed.stream().anyMatch(ProcessTree::isRunning), GRACE / 10);
  }

  /** Polls, because {@code onExit} is slow to notice a process that is not our own child. */
  private static void await(BooleanSupplier running, long nanos) {
    long start = System.nanoTime();
    while (running.getAsBoolean() && System.nanoTime() - start < nanos) {
      LockSupport.parkNanos(POLL);
    }
  }

  /** An orphan that has ended counts as alive until it is reaped, but it has no command. */
  private static boolean isRunning(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }
}
