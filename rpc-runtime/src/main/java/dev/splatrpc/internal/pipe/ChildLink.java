package dev.splatrpc.internal.pipe;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Framing;
import dev.splatrpc.internal.connection.Linger;
import dev.splatrpc.internal.thread.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A link to a child process, which lives as long as the link does. */
public final class ChildLink extends PipeLink {
  /** How long a child gets to report its exit. */
  private static final long GRACE_MILLIS = 2_000;

  private final Process child;
  private final ProcessTree family;
  private final CompletableFuture<Void> gone = new CompletableFuture<>();

  private ChildLink(Process child, Framing framing) {
    super(child.getInputStream(), child.getOutputStream(), framing);
    this.child = child;
    family = new ProcessTree(child.toHandle());
  }

  public static ChildLink spawn(ProcessBuilder command, Framing framing) {
    if (command.redirectError().equals(ProcessBuilder.Redirect.PIPE)) {
      // Nobody would read that pipe, and the child would block once it was full.
      command.redirectError(ProcessBuilder.Redirect.INHERIT);
    }
    try {
      return new ChildLink(command.start(), framing);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  void started() {
    // A grandchild can hold the pipe open. The delay lets the child's last answers be read.
    child.onExit().thenRun(() -> linger.start(Linger.BRIEF_NANOS, this::inputEnded));
  }

  /**
   * By its first words a child has set itself up. If it dies later, its helpers cannot be found.
   */
  @Override
  void firstHeard() {
    family.note();
  }

  @Override
  void inputEnded() {
    connection()
        .abort(
            exits()
                ? "The child process exited with status " + child.exitValue()
                : "The child process closed its output");
  }

  @Override
  void outputFailed(IOException cause) {
    if (!exits()) {
      super.outputFailed(cause);
    }
  }

  @Override
  protected void release(@Nullable Throwable cause) {
    super.release(cause);
    // A child that has notifications left to run gets longer to end by itself.
    long timeout =
        connection().hasUnconfirmedNotifications() ? connection().settings().readTimeout() : 0;
    Threads.BACKGROUND.execute(
        () -> {
          try {
            family.end(() -> closeAside(child.getOutputStream()), timeout);
          } finally {
            gone.complete(null);
          }
        });
  }

  /** Waits, once the link has closed, for the child and its descendants to be ended. */
  public void awaitEnd() {
    gone.join();
  }

  private boolean exits() {
    try {
      return child.waitFor(GRACE_MILLIS, MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return !child.isAlive();
    }
  }

  @Override
  public String toString() {
    return "process " + child.pid();
  }
}
