package dev.splatrpc.internal.pipe;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Framing;
import dev.splatrpc.internal.connection.Link;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.connection.Outbox;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.thread.Threads;
import dev.splatrpc.internal.thread.WorkerPool;
import dev.splatrpc.internal.value.Texts;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** A link over a pair of blocking streams: this process's stdin and stdout, or a child's. */
public class PipeLink extends Link {
  private static final int CHUNK_BYTES = 64 << 10;

  private final WorkerPool loop;
  private final WorkerPool writer;
  private final InputStream in;
  private final OutputStream out;
  private final Framing framing;
  private final Semaphore mayRead = new Semaphore(0);
  private volatile @Nullable Framer framer;
  private volatile boolean paused;

  public PipeLink(InputStream in, OutputStream out, Framing framing) {
    this(
        new WorkerPool("splat-pipe", 1, Threads::markIo),
        new WorkerPool("splat-pipe-writer", 1),
        in,
        out,
        framing);
  }

  private PipeLink(
      WorkerPool loop, WorkerPool writer, InputStream in, OutputStream out, Framing framing) {
    super(loop, writer);
    this.loop = loop;
    this.writer = writer;
    this.in = in;
    this.out = out;
    this.framing = framing;
  }

  @Override
  protected final void start() {
    Framer started = JsonFormat.framer(framing).create(connection().arrivals().newBuffer(() -> {}));
    framer = started;
    Threads.daemon("splat-pipe-reader", () -> read(started)).start();
    connection().connected();
    wake();
  }

  private void read(Framer frames) {
    byte[] chunk = new byte[CHUNK_BYTES];
    try {
      for (int length; connection().state() != State.CLOSED && (length = in.read(chunk)) >= 0; ) {
        int count = length;
        execute(() -> decode(frames, chunk, count));
        mayRead.acquireUninterruptibly();
      }
    } catch (IOException e) {
      Log.debug("A pipe could not be read", e);
    } finally {
      execute(frames::endOfInput);
      inputEnded();
    }
  }

  private void decode(Framer frames, byte[] chunk, int length) {
    if (connection().state() == State.CLOSED) {
      return;
    } else if (frames.decode(chunk, length)) {
      paused = true;
      resumeIfWanted();
    } else {
      connection().inputEnded();
    }
  }

  private void resumeIfWanted() {
    if (paused
        && connection().wantsInput()
        && connection().arrivals().hasRoom(requireNonNull(framer).buffer())) {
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

  /** Called on the reading thread when the input has ended. */
  void inputEnded() {
    execute(connection()::inputEnded);
  }

  /** Called on the writing thread when the output cannot be written. */
  void outputFailed(IOException cause) {
    execute(() -> connection().closed("The pipe was closed: " + Texts.describe(cause), cause));
  }

  @Override
  protected final void flush() {
    Framer frames = framer;
    if (frames == null) {
      return;
    }
    Outbox outbox = connection().outbox();
    try {
      for (OutboundFrame frame = outbox.take(); frame != null; frame = outbox.take()) {
        try {
          write(frames, frame.bytes());
        } finally {
          outbox.done(frame);
        }
        frame.written();
      }
      execute(this::resumeIfWanted);
      if (connection().state() == State.CLOSING && !outbox.hasNext()) {
        connection().abort("The channel is closed");
      }
    } catch (IOException e) {
      outputFailed(e);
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
      offset = end;
    } while (offset < frame.length());
    out.flush();
  }

  @Override
  protected void release() {
    mayRead.release();
    loop.close();
    writer.close();
  }

  @Override
  public String toString() {
    return "stdio";
  }
}
