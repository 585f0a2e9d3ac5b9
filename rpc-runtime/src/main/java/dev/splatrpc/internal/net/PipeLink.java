package dev.splatrpc.internal.net;

import dev.splatrpc.Framing;
import dev.splatrpc.internal.call.Parcel;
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
public class PipeLink extends QueuedLink {
  private final WorkerPool loop;
  private final WorkerPool writer;
  private final InputStream in;
  private final OutputStream out;
  private final Framing framing;
  private final Semaphore mayRead = new Semaphore(0);
  private volatile @Nullable Framer framer;
  private boolean paused;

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
  final void start() {
    Framer started = JsonFormat.framer(framing).create(inbound(() -> {}));
    framer = started;
    Threads.daemon("splat-pipe-reader", () -> read(started)).start();
    peer().connected();
    wake();
  }

  private void read(Framer frames) {
    byte[] chunk = new byte[SocketLink.PIECE_BYTES];
    try {
      for (int length; !hasEnded() && (length = in.read(chunk)) >= 0; ) {
        int count = length;
        execute(() -> decode(frames, chunk, count));
        mayRead.acquireUninterruptibly();
      }
    } catch (IOException e) {
      Log.debug("A pipe could not be read", e);
    }
    execute(frames::endOfInput);
    inputEnded();
  }

  private void decode(Framer frames, byte[] chunk, int length) {
    if (frames.decode(chunk, length)) {
      paused = true;
      resumeIfWanted();
    } else {
      peer().inputClosed();
    }
  }

  private void resumeIfWanted() {
    if (paused && peer().wantsInput()) {
      paused = false;
      mayRead.release();
    }
  }

  @Override
  public final void resumeInput() {
    execute(this::resumeIfWanted);
  }

  /** Called on the reading thread when the input has ended. */
  void inputEnded() {
    execute(peer()::inputClosed);
  }

  /** Called on the writing thread when the output cannot be written. */
  void outputFailed(IOException cause) {
    execute(() -> end("The pipe was closed: " + Texts.describe(cause), cause));
  }

  @Override
  final void drain() {
    Framer frames = framer;
    if (frames == null) {
      return;
    }
    try {
      for (Parcel parcel = depart(); parcel != null; parcel = depart()) {
        Encoded frame = parcel.bytes();
        ByteBuf bytes = Unpooled.wrappedBuffer(new byte[frame.length() + 64]).clear();
        frames.writeHeader(bytes, frame.length());
        frame.copy(0, frame.length(), bytes::writeBytes);
        frames.writeTrailer(bytes);
        out.write(bytes.array(), 0, bytes.readableBytes());
        out.flush();
        taken(frame.length());
        parcel.written();
      }
      resumeInput();
      if (isClosing() && !hasWanted()) {
        abort("The channel is closed");
      }
    } catch (IOException e) {
      outputFailed(e);
    }
  }

  @Override
  void release() {
    mayRead.release();
    loop.close();
    writer.close();
  }

  @Override
  public String toString() {
    return "stdio";
  }
}
