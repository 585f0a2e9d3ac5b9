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

/** Closes a channel, once. Notifications that are queued get a short time to go out. */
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
    Future<?> giveUp =
        SystemClock.INSTANCE.schedule(
            () -> {
              host.kill(REASON);
              flushed.complete(null);
            },
            FLUSH_NANOS);
    flushed.thenRun(() -> giveUp.cancel(false));
    if (Threads.isIo()) {
      flushed.thenRunAsync(this::closeRest, host.settings().background());
    } else {
      flushed.join();
      closeRest();
    }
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
