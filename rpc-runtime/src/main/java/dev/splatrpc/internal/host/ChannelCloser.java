package dev.splatrpc.internal.host;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.SystemClock;
import dev.splatrpc.internal.thread.Threads;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Closes a channel, once. A connection gets a second to send what is queued, or as long as it needs
 * if notifications are crossing it. The caller waits for that, up to the read timeout.
 */
public final class ChannelCloser implements Runnable {
  private static final long FLUSH_NANOS = SECONDS.toNanos(1);
  private static final String REASON = "The channel is closed";

  private final Host host;
  private final Closeable rest;
  private final CompletableFuture<Void> ended;
  private final AtomicBoolean open = new AtomicBoolean(true);

  /** Once the connections have closed, it closes {@code rest}, and then completes {@code ended}. */
  public ChannelCloser(Host host, Closeable rest, CompletableFuture<Void> ended) {
    this.host = host;
    this.rest = rest;
    this.ended = ended;
  }

  @Override
  public void run() {
    if (!open.getAndSet(false)) {
      return;
    }
    CompletableFuture<Void> flushed = host.close(REASON);
    Future<?> hurry =
        SystemClock.INSTANCE.schedule(() -> host.abortUnlessNotifying(REASON), FLUSH_NANOS);
    flushed.thenRun(() -> hurry.cancel(false));
    if (!Threads.isIo() && await(flushed)) {
      closeRest();
    } else {
      flushed.thenRunAsync(this::closeRest, host.settings().background());
    }
  }

  private boolean await(CompletableFuture<Void> flushed) {
    CompletableFuture<Boolean> inTime = flushed.thenApply(done -> true);
    long limit = Math.max(host.settings().readTimeout(), 2 * FLUSH_NANOS);
    Future<?> timer = SystemClock.INSTANCE.schedule(() -> inTime.complete(false), limit);
    if (!inTime.join()) {
      Log.warn(
          "A channel has closed, but its notifications are still being delivered after the readTimeout. They are lost if this process ends first",
          null);
    }
    timer.cancel(false);
    return inTime.join();
  }

  private void closeRest() {
    try {
      rest.close();
    } catch (IOException | RuntimeException e) {
      Log.warn("The resolver could not be closed", e);
    } finally {
      ended.complete(null);
    }
  }
}
