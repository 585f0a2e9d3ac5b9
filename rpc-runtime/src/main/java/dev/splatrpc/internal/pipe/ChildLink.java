package dev.splatrpc.internal.pipe;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.Framing;
import dev.splatrpc.internal.host.Host;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.SystemClock;
import dev.splatrpc.internal.thread.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;

/** A link to a child process, which lives as long as the link does. */
public final class ChildLink extends PipeLink {
  /**
   * How long a child gets at each step: to report its exit, to obey the end of its input, and to
   * obey a signal.
   */
  private static final long GRACE_MILLIS = 2_000;

  private final Process child;

  private ChildLink(Process child, Framing framing) {
    super(child.getInputStream(), child.getOutputStream(), framing);
    this.child = child;
  }

  public static Peer spawn(
      ProcessBuilder command, Framing framing, Host host, RequestSource source) {
    if (command.redirectError().equals(ProcessBuilder.Redirect.PIPE)) {
      // Nobody would read that pipe, and the child would block once it was full.
      command.redirectError(ProcessBuilder.Redirect.INHERIT);
    }
    ChildLink link;
    try {
      link = new ChildLink(command.start(), framing);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Peer peer = host.open(link, source);
    // A grandchild can hold the pipe open. The delay lets the child's last answers be read.
    link.child
        .onExit()
        .thenRun(() -> SystemClock.INSTANCE.schedule(link::inputEnded, MILLISECONDS.toNanos(500)));
    return peer;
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
  protected void release() {
    super.release();
    // Closing waits for a write that is under way, so it has a thread of its own.
    Threads.BACKGROUND.execute(this::closeInput);
    Threads.BACKGROUND.execute(
        () -> {
          if (!exits()) {
            child.toHandle().destroy();
          }
          if (!exits()) {
            child.toHandle().destroyForcibly();
          }
        });
  }

  private void closeInput() {
    try {
      child.getOutputStream().close();
    } catch (IOException e) {
      Log.debug("The child's input was closed already", e);
    }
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
