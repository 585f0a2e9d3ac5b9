package dev.splatrpc.internal.socket;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.internal.connection.Linger;
import dev.splatrpc.internal.connection.Liveness;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.connection.Outbox;
import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.connection.State;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.thread.Spin;
import dev.splatrpc.internal.thread.WakeUps;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A link over one socket, at either end. A subclass says how frames lie on it. */
public abstract class SocketLink extends LoopLink {
  /** A large frame goes out in pieces of this size, as the peer takes them. */
  public static final int PIECE_BYTES = 64 << 10;

  /** In a long read, what is ready to go waits no longer, so that the peer has work meanwhile. */
  private static final long HOLD_NANOS = MICROSECONDS.toNanos(8);

  // How long the loop stays awake for what the tasks of one pass will send.
  private static final long FIRST_TASK_MICROS = 40;
  private static final long FURTHER_TASK_MICROS = 2;
  private static final long MAX_AWAKE_MICROS = 120;

  /** The clock is too slow to be read for each frame. */
  private static final int FRAMES_PER_LOOK = 4;

  private final SocketSource source;
  private final Linger linger =
      new Linger(this, (task, nanos) -> loop.schedule(task, nanos, NANOSECONDS), this::isReading);
  private volatile @Nullable Channel channel;
  private @Nullable Liveness liveness;
  private volatile Remote remote = Remote.UNKNOWN;
  private @Nullable OutboundFrame current;
  private int offset;

  /** Whether the socket has been full since the peer last took something. */
  private boolean blocked;

  /** When this read began, or last stopped to write. */
  private long readSince;

  private int frames;

  private boolean finished;
  private boolean inputEnded;

  protected SocketLink(EventLoop loop, SocketSource source, String name) {
    super(loop, name);
    this.source = source;
  }

  /** Adds the handlers that turn bytes into what {@link #read} takes. */
  protected void addCodecs(ChannelPipeline pipeline) {}

  /** Takes what the pipeline read. The caller releases it. */
  protected abstract void read(Channel socket, Object message);

  /** Notes bytes that have been given to the codecs. */
  protected void afterBytes(int count) {}

  /** Returns the buffer of the frame that is arriving. */
  protected abstract FrameBuffer buffer();

  /** Returns how much the codecs hold of a message that is arriving. */
  protected long decoderBytes() {
    return 0;
  }

  protected boolean wantsInput() {
    return connection().arrivals().mayRead(buffer());
  }

  /** Writes a piece of a frame, or holds it to go with the next. */
  protected abstract void write(Channel socket, OutboundFrame frame, int offset, int length);

  /** Writes whatever is held. */
  protected void writeHeld(Channel socket) {}

  /** Takes the end of the input. Returns whether the peer may still be waiting for answers. */
  protected abstract boolean endOfInput();

  /** Returns whether a connection that is closing, and has sent all, may now close. */
  protected boolean mayFinish() {
    return true;
  }

  /** Tells the peer that nothing more will come. */
  protected void endOutput(Channel socket) {
    SslHandler tls = socket.pipeline().get(SslHandler.class);
    if (tls != null) {
      tls.closeOutbound();
    } else {
      ((DuplexChannel) socket).shutdownOutput();
    }
  }

  protected final boolean isAccepted() {
    return source instanceof SocketSource.Accepted;
  }

  /** Returns whether the peer may leave what is sent unread for as long as it likes. */
  protected boolean waitsForReader() {
    return false;
  }

  /** Notes that the connection is about to be closed for disuse. */
  protected void idled() {}

  @Override
  protected final void connect() {
    source.open(this::attach, cause -> connection().closed(unreachable(cause), cause));
  }

  private void attach(Channel socket) {
    channel = socket;
    if (connection().state() == State.CLOSED) {
      release(null);
      return;
    }
    remote = Pipelines.remoteOf(socket);
    liveness = new Liveness(connection(), this::idled);
    Pipelines.addBelowCodecs(socket.pipeline(), new Bytes());
    addCodecs(socket.pipeline());
    socket.pipeline().addLast(new Events());
    // The first bytes of an accepted socket have passed the front of the pipeline already.
    WakeUps.defer(loop, tasks -> {});
    connection().connected();
    wake();
  }

  /** Leaves the socket open, for another link to take. */
  protected final void detach(Channel socket) {
    socket.pipeline().remove(Bytes.class);
    socket.pipeline().remove(Events.class);
    channel = null;
  }

  protected final Liveness liveness() {
    return requireNonNull(liveness);
  }

  /** Notes that a whole frame has arrived, and is about to be taken. */
  protected final void frameArrived() {
    liveness().messageEnded();
    Channel socket = channel;
    if (++frames % FRAMES_PER_LOOK == 0
        && isWoken()
        && socket != null
        && !finished
        && System.nanoTime() - readSince > HOLD_NANOS) {
      writeAll(socket, connection().outbox());
      readSince = System.nanoTime();
    }
  }

  @Override
  protected void flush() {
    Channel socket = channel;
    Outbox outbox = connection().outbox();
    if (finished) {
      // The output has ended, so answers to the peer's pings have nowhere to go.
      outbox.clear();
    } else if (socket != null) {
      writeAll(socket, outbox);
    }
    if (connection().state() == State.CLOSING && current == null && !outbox.hasNext()) {
      if (socket == null) {
        connection().closed("The channel is closed", null);
      } else if (!finished && mayFinish()) {
        finish(socket);
      }
    }
    if (socket != null) {
      updateFlow(socket);
    }
  }

  private void writeAll(Channel socket, Outbox outbox) {
    List<OutboundFrame> awaiting = List.of();
    while (socket.isWritable() && (current != null || (current = outbox.take()) != null)) {
      OutboundFrame frame = current;
      int length = Math.min(PIECE_BYTES, frame.bytes().length() - offset);
      int from = offset;
      offset += length;
      boolean whole = offset == frame.bytes().length();
      write(socket, frame, from, length);
      liveness().wrote();
      outbox.progressed();
      if (whole && frame.equals(current)) {
        current = null;
        offset = 0;
        outbox.done(frame);
        if (frame.awaitsWrite()) {
          awaiting = awaiting.isEmpty() ? new ArrayList<>() : awaiting;
          awaiting.add(frame);
        }
      }
    }
    writeHeld(socket);
    flush(socket, awaiting);
    blocked |= !socket.isWritable();
  }

  private static void flush(Channel socket, List<OutboundFrame> awaiting) {
    if (awaiting.isEmpty()) {
      socket.flush();
      return;
    }
    socket
        .writeAndFlush(Unpooled.EMPTY_BUFFER)
        .addListener(
            write -> {
              if (write.isSuccess()) {
                awaiting.forEach(OutboundFrame::written);
              }
            });
  }

  /**
   * Ends the output, and lets the peer close first if either end may have something left to read.
   * Closing earlier could reset the connection, which discards what is still on its way.
   */
  private void finish(Channel socket) {
    finished = true;
    Settings settings = connection().settings();
    boolean unconfirmed = connection().hasUnconfirmedNotifications();
    // A peer of ours that has paused its reading sends a ping within the keep-alive interval.
    linger.start(unconfirmed ? settings.keepAlive() : settings.readTimeout(), socket::close);
    socket
        .writeAndFlush(Unpooled.EMPTY_BUFFER)
        .addListener(
            flushed -> {
              endOutput(socket);
              if (inputEnded || !(unconfirmed || connection().expectsNotifications())) {
                socket.close();
              } else if (!unconfirmed) {
                linger.start(Linger.BRIEF_NANOS, socket::close);
              }
            });
  }

  private boolean isReading() {
    Channel socket = channel;
    return socket == null || socket.config().isAutoRead();
  }

  /** Charges what Netty holds, and stops or resumes reading. */
  private void updateFlow(Channel socket) {
    if (channel == null) {
      return;
    }
    connection().arrivals().setDecoderBytes(decoderBytes());
    connection().outbox().setUnwrittenBytes(Pipelines.unwritten(socket));
    boolean wanted = wantsInput();
    if (wanted != socket.config().isAutoRead()) {
      socket.config().setAutoRead(wanted);
    }
  }

  @Override
  protected void release(@Nullable Throwable cause) {
    OutboundFrame unfinished = current;
    current = null;
    if (unfinished != null) {
      connection().outbox().done(unfinished);
    }
    Channel socket = channel;
    if (socket != null) {
      EventLoops.close(socket);
    }
  }

  @Override
  public final Remote remote() {
    return remote;
  }

  /** Sees bytes as they arrive, before any codec does, and keeps the time. */
  private final class Bytes extends ChannelInboundHandlerAdapter {
    private final Spin spin = new Spin(MAX_AWAKE_MICROS);

    private @Nullable Future<?> timer;

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
      long tick = liveness().interval();
      timer =
          loop.scheduleWithFixedDelay(
              () -> execute(() -> tick(context.channel())), tick, tick, NANOSECONDS);
    }

    private void awaitAnswer(int tasks) {
      spin.until(FIRST_TASK_MICROS + FURTHER_TASK_MICROS * (tasks - 1), SocketLink.this::isWoken);
    }

    private void tick(Channel socket) {
      if (connection().state() != State.CLOSED) {
        updateFlow(socket);
        if (waitsForReader()) {
          liveness().wrote();
        }
        liveness()
            .tick(
                socket.config().isAutoRead(),
                connection().outbox().backlog() > 0 || Pipelines.unwritten(socket) > 0);
      }
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
      requireNonNull(timer).cancel(false);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
      int count = bytes instanceof ByteBuf buffer ? buffer.readableBytes() : 0;
      WakeUps.defer(loop, this::awaitAnswer);
      readSince = System.nanoTime();
      liveness().heard();
      linger.heard();
      liveness().midMessage();
      context.fireChannelRead(bytes);
      afterBytes(count);
      updateFlow(context.channel());
    }
  }

  private final class Events extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      try {
        if (connection().state() != State.CLOSED) {
          read(context.channel(), message);
        }
      } finally {
        ReferenceCountUtil.release(message);
      }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
      if (context.channel().isWritable()) {
        if (blocked) {
          blocked = false;
          liveness().heard();
          liveness().wrote();
        }
        wake();
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof ChannelInputShutdownEvent) {
        inputEnded = true;
        if (finished || connection().state() == State.CLOSED || !endOfInput()) {
          context
              .channel()
              .writeAndFlush(Unpooled.EMPTY_BUFFER)
              .addListener(ChannelFutureListener.CLOSE);
        }
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      connection().closed("The connection to " + SocketLink.this + " was closed", null);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (Pipelines.isPeersFault(cause)) {
        connection()
            .closed(
                "The connection to " + SocketLink.this + " was lost: " + Pipelines.describe(cause),
                cause);
      } else {
        connection().failed(cause);
      }
    }
  }
}
