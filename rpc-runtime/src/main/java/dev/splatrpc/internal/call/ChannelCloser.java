package dev.splatrpc.internal.call;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.SystemClock;
import dev.splatrpc.internal.thread.Threads;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;

/** Closes a channel, once. Notifications that are queued get a short time to go out. */
public final class ChannelCloser implements Runnable {
  private static final long FLUSH_MILLIS = 1_000;

  private final Host host;
  private final Router router;
  private final Closeable watch;
  private final CompletableFuture<Void> ended;
  private final AtomicBoolean open = new AtomicBoolean(true);

  /** Closing also ends the resolver's {@code watch}, and then completes {@code ended}. */
  public ChannelCloser(Host host, Router router, Closeable watch, CompletableFuture<Void> ended) {
    this.host = host;
    this.router = router;
    this.watch = watch;
    this.ended = ended;
  }

  @Override
  public void run() {
    if (open.getAndSet(false)) {
      shutDown();
      ended.complete(null);
    }
  }

  private void shutDown() {
    host.close("The channel is closed");
    List<Peer> peers = router.close();
    CompletableFuture<Void> flushed =
        CompletableFuture.allOf(
            peers.stream().map(Peer::ended).toArray(CompletableFuture<?>[]::new));
    Future<?> giveUp =
        SystemClock.INSTANCE.schedule(
            () -> {
              peers.forEach(peer -> peer.kill("The channel is closed"));
              flushed.complete(null);
            },
            MILLISECONDS.toNanos(FLUSH_MILLIS));
    flushed.thenRun(() -> giveUp.cancel(false));
    if (!Threads.isIo()) {
      flushed.join();
    }
    try {
      watch.close();
    } catch (IOException e) {
      Log.warn("The resolver could not be closed", e);
    }
  }
}
