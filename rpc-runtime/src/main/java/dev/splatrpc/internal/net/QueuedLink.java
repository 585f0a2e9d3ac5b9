package dev.splatrpc.internal.net;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.call.Link;
import dev.splatrpc.internal.call.Parcel;
import dev.splatrpc.internal.call.Peer;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.value.Limits;
import io.netty.channel.EventLoop;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A link's outgoing queue. Any thread adds to it, and one drains all that has gathered, to flush
 * once.
 */
abstract class QueuedLink implements Link {
  private final Executor loop;
  private final Executor writer;
  private final Queue<Parcel> queue = new ConcurrentLinkedQueue<>();
  private final AtomicLong backlog = new AtomicLong();
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final Runnable drainTask = this::runDrain;
  private volatile @Nullable Peer peer;
  private volatile boolean closing;
  private volatile boolean ended;

  /** The peer is called on {@code loop}, and the queue is drained on {@code writer}. */
  QueuedLink(Executor loop, Executor writer) {
    this.loop = loop;
    this.writer = writer;
  }

  /** Connects, or starts to read, on the loop. */
  abstract void start();

  /** Writes what it can, and ends the link if it is closing and nothing is left. */
  abstract void drain();

  /** Lets go of the connection, on the loop. */
  abstract void release();

  @Override
  public final void open(Peer peer, long delayNanos) {
    this.peer = peer;
    Runnable start =
        () -> {
          Threads.markIo();
          if (!ended) {
            start();
          }
        };
    if (delayNanos > 0) {
      peer.host().settings().clock().schedule(() -> execute(start), delayNanos);
    } else if (loop instanceof EventLoop events && events.inEventLoop() && peer.host().isServer()) {
      // An accepted connection's first bytes are already on their way down the pipeline.
      start.run();
    } else {
      execute(start);
    }
  }

  final Peer peer() {
    return requireNonNull(peer);
  }

  final Limits limits() {
    return peer().host().settings().limits();
  }

  @Override
  public final void send(Parcel parcel) {
    backlog.addAndGet(parcel.bytes().length());
    queue.add(parcel);
    wake();
  }

  final void wake() {
    if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
      run(writer, drainTask);
    }
  }

  private void runDrain() {
    scheduled.set(false);
    if (ended) {
      queue.clear();
    } else {
      drain();
    }
  }

  /** Takes the next parcel that is still wanted, which now counts as sent. */
  final @Nullable Parcel depart() {
    for (Parcel parcel = queue.poll(); parcel != null; parcel = queue.poll()) {
      if (parcel.depart()) {
        return parcel;
      }
      taken(parcel.bytes().length());
    }
    return null;
  }

  /** Takes the next parcel without sending it. */
  final @Nullable Parcel withdraw() {
    Parcel parcel = queue.poll();
    if (parcel != null) {
      taken(parcel.bytes().length());
    }
    return parcel;
  }

  /** Drops the parcels at the front that nobody wants, and returns whether another is waiting. */
  final boolean hasWanted() {
    Parcel first;
    while ((first = queue.peek()) != null && !first.isWanted()) {
      withdraw();
    }
    return first != null;
  }

  /** Notes that the transport has taken some bytes of a departed parcel. */
  final void taken(int bytes) {
    backlog.addAndGet(-bytes);
  }

  @Override
  public final long backlog() {
    return ended ? 0 : backlog.get();
  }

  @Override
  public final void execute(Runnable task) {
    run(loop, task);
  }

  private void run(Executor executor, Runnable task) {
    try {
      executor.execute(task);
    } catch (RejectedExecutionException e) {
      ended = true;
      Threads.CALLBACKS.execute(() -> peer().closed("The event loop has been shut down", e));
    }
  }

  @Override
  public final void close() {
    closing = true;
    wake();
  }

  final boolean isClosing() {
    return closing;
  }

  @Override
  public final void abort(String reason) {
    execute(() -> end(reason, null));
  }

  final boolean hasEnded() {
    return ended;
  }

  /** Ends the link, on the loop. */
  final void end(String reason, @Nullable Throwable cause) {
    if (!ended) {
      ended = true;
      queue.clear();
      release();
      peer().closed(reason, cause);
    }
  }

  /** Returns a buffer that hands whole frames to the peer. */
  final FrameBuffer inbound(Runnable afterEach) {
    return new FrameBuffer(
        limits(),
        new FrameBuffer.Listener() {
          @Override
          public void frame(byte[] frame) {
            afterEach.run();
            peer().intake().receive(frame);
          }

          @Override
          public void refused(byte[] prefix, RpcException error) {
            peer().intake().reject(prefix, error);
          }
        });
  }
}
