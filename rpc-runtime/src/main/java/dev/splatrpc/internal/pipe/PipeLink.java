package dev.splatrpc.internal.pipe;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Framing;
import dev.splatrpc.internal.connection.Linger;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.connection.Outbox;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.SystemClock;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.thread.WakeUps;
import dev.splatrpc.internal.thread.WorkerPool;
import dev.splatrpc.internal.value.Texts;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A link over a pair of blocking streams, which it leaves open. */
public class PipeLink extends Link {
  private static final int CHUNK_BYTES = 64 << 10;

  /** How long the input is still read, once the output has failed. */
  private static final long LAST_WORDS_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final WorkerPool loop;
  private final ExecutorService writer;
  private final InputStream in;
  private final OutputStream out;
  private final Framing framing;
  private final Semaphore mayRead = new Semaphore(0);
  private final CompletableFuture<Void> allRead = new CompletableFuture<>();
  private volatile @Nullable Framer framer;
  private volatile boolean paused;
  private volatile boolean atEnd;
  final Linger linger = new Linger(this, SystemClock.INSTANCE::schedule, () -> !paused);

  /** Whether a write has failed. Only the writing thread uses this. */
  private boolean broken;

  /** Whether all has been written, and the link is to close. Only the writing thread uses this. */
  private boolean finished;

  public PipeLink(InputStream in, OutputStream out, Framing framing) {
    this(new WorkerPool("splat-pipe", 1, Threads::markIo), newWriter(), in, out, framing);
  }

  private PipeLink(
      WorkerPool loop, ExecutorService writer, InputStream in, OutputStream out, Framing framing) {
    super(loop, writer);
    this.loop = loop;
    this.writer = writer;
    this.in = in;
    this.out = new BufferedOutputStream(out, CHUNK_BYTES);
    this.framing = framing;
  }

  /** One thread for the link's life: a {@code PipedInputStream} breaks when its writer's ends. */
  private static ExecutorService newWriter() {
    return new ThreadPoolExecutor(
        1,
        1,
        0,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(),
        task -> Threads.daemon("splat-pipe-writer", task),
        new ThreadPoolExecutor.DiscardPolicy());
  }

  @Override
  protected final void start() {
    Framer started = JsonFormat.framer(framing).create(connection().arrivals().newBuffer(() -> {}));
    connection().connected();
    framer = started;
    Threads.daemon("splat-pipe-reader", () -> read(started)).start();
    started();
    wake();
  }

  private void read(Framer frames) {
    byte[] chunk = new byte[CHUNK_BYTES];
    boolean heard = false;
    try {
      for (int length; connection().state() != State.CLOSED && (length = in.read(chunk)) >= 0; ) {
        if (!heard) {
          heard = true;
          firstHeard();
        }
        linger.heard();
        int count = length;
        execute(() -> decode(frames, chunk, count));
        mayRead.acquireUninterruptibly();
      }
    } catch (IOException | RuntimeException e) {
      Log.debug("A pipe could not be read", e);
    } finally {
      atEnd = true;
      execute(frames::endOfInput);
      inputEnded();
      allRead.complete(null);
    }
  }

  private void decode(Framer frames, byte[] chunk, int length) {
    if (connection().state() == State.CLOSED) {
      return;
    }
    WakeUps.defer(loop, tasks -> {});
    if (frames.decode(Unpooled.wrappedBuffer(chunk, 0, length))) {
      paused = true;
      resumeIfWanted();
    } else {
      connection().inputEnded();
    }
  }

  private void resumeIfWanted() {
    if (paused && connection().arrivals().mayRead(requireNonNull(framer).buffer())) {
      paused = false;
      mayRead.release();
    }
  }

  /** The writer may be blocked, so it is not the one to resume reading. */
  @Override
  public final void wake() {
    super.wake();
    if (paused) {
      execute(this::resumeIfWanted);
    }
  }

  /** Called on the loop when reading has started. */
  void started() {}

  /** Called on the reading thread when the first bytes have come. */
  void firstHeard() {}

  /** Called on the reading thread when the input has ended. */
  void inputEnded() {
    execute(connection()::inputEnded);
  }

  /**
   * Called on the writing thread when the output cannot be written. What the other end wrote before
   * it stopped reading is taken first.
   */
  void outputFailed(IOException cause) {
    Runnable close =
        () ->
            execute(
                () -> connection().closed("The pipe was closed: " + Texts.describe(cause), cause));
    if (connection().state() == State.CLOSING) {
      close.run();
      return;
    }
    Future<?> giveUp = SystemClock.INSTANCE.schedule(close, LAST_WORDS_NANOS);
    allRead.thenRun(close);
    connection().ended().thenRun(() -> giveUp.cancel(false));
  }

  @Override
  protected final void flush() {
    Framer frames = framer;
    if (frames == null || broken) {
      return;
    }
    Outbox outbox = connection().outbox();
    List<OutboundFrame> awaiting = new ArrayList<>();
    try {
      for (OutboundFrame frame = outbox.take(); frame != null; frame = outbox.take()) {
        try {
          write(frames, frame.bytes());
        } finally {
          outbox.done(frame);
        }
        if (frame.awaitsWrite()) {
          awaiting.add(frame);
        }
        // A call must not be parted from the probe that carries its deadline.
        if (!awaiting.isEmpty() && !outbox.hasControl()) {
          flush(awaiting);
        }
      }
      flush(awaiting);
      execute(this::resumeIfWanted);
      if (connection().state() == State.CLOSING && !outbox.hasNext()) {
        finish();
      }
    } catch (IOException e) {
      broken = true;
      outputFailed(e);
    }
  }

  private void flush(List<OutboundFrame> awaiting) throws IOException {
    out.flush();
    awaiting.forEach(OutboundFrame::written);
    awaiting.clear();
  }

  /** Closes, once what the other end has written into the pipe has been read. */
  private void finish() {
    Runnable close = () -> connection().abort("The channel is closed");
    if (atEnd || !connection().expectsNotifications()) {
      close.run();
    } else if (!finished) {
      finished = true;
      linger.start(Linger.BRIEF_NANOS, close);
    }
  }

  private void write(Framer frames, Encoded frame) throws IOException {
    int offset = 0;
    do {
      int end = Math.min(frame.length(), offset + CHUNK_BYTES);
      ByteBuf bytes = Unpooled.wrappedBuffer(new byte[end - offset + 64]).clear();
      if (offset == 0) {
        frames.writeHeader(bytes, frame.length());
      }
      frame.copy(offset, end, bytes::writeBytes);
      if (end == frame.length()) {
        frames.writeTrailer(bytes);
      }
      out.write(bytes.array(), 0, bytes.readableBytes());
      connection().outbox().progressed();
      offset = end;
    } while (offset < frame.length());
  }

  @Override
  protected void release(@Nullable Throwable cause) {
    mayRead.release();
    loop.close();
    writer.shutdown();
  }

  /** Closing waits for a read or a write that is under way, so it has a thread of its own. */
  static void closeAside(Closeable stream) {
    Threads.BACKGROUND.execute(
        () -> {
          try {
            stream.close();
          } catch (IOException e) {
            Log.debug("A pipe was closed already", e);
          }
        });
  }

  /** Returns a link that closes its streams when it ends. */
  public static PipeLink owning(InputStream in, OutputStream out, Framing framing) {
    return new PipeLink(in, out, framing) {
      @Override
      protected void release(@Nullable Throwable cause) {
        super.release(cause);
        closeAside(out);
        closeAside(in);
      }

      @Override
      public String toString() {
        return "a pair of streams";
      }
    };
  }

  @Override
  public String toString() {
    return "stdio";
  }
}
