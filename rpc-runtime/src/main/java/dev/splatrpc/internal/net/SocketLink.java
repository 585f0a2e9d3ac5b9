package dev.splatrpc.internal.net;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.internal.call.Parcel;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.thread.Turn;
import dev.splatrpc.internal.value.Texts;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A two-way link over one socket, at either end. A subclass says how frames lie on it. */
abstract class SocketLink extends QueuedLink {
  /** Where a link's socket comes from. It is handed over on the loop, with any handshake done. */
  interface Source {
    void open(Consumer<Channel> ready, Consumer<Throwable> failed);
  }

  /** A large frame goes out in pieces of this size, as the peer takes them. */
  static final int PIECE_BYTES = 64 << 10;

  /**
   * How long a server waits for its client to close first, so that no reset can cut off its last
   * words.
   */
  private static final long LINGER_MILLIS = 500;

  private final Source source;
  private final String name;
  private @Nullable Channel channel;
  private @Nullable Liveness liveness;
  private volatile Remote remote = Remote.UNKNOWN;
  private @Nullable Parcel current;
  private int offset;
  private boolean finished;
  private boolean inputEnded;

  SocketLink(EventLoop loop, Source source, String name) {
    super(loop, loop);
    this.source = source;
    this.name = name;
  }

  /** Takes what the pipeline read. The caller releases it. */
  abstract void read(Channel channel, Object message);

  /** Writes a piece of a frame, or holds it to go with the next. */
  abstract void write(Channel channel, Encoded frame, int offset, int length);

  /** Writes whatever is held. */
  void writeHeld(Channel channel) {}

  /** Takes the end of the input. Returns whether the peer may still be waiting for answers. */
  abstract boolean endOfInput();

  /** Tells the peer that nothing more will come. */
  abstract void endOutput(Channel channel);

  @Override
  final void start() {
    source.open(
        this::attach,
        cause -> end("Could not connect to " + name + ": " + Texts.describe(cause), cause));
  }

  private void attach(Channel socket) {
    channel = socket;
    if (hasEnded()) {
      release();
      return;
    }
    remote = EventLoops.remoteOf(socket);
    liveness = new Liveness(peer(), this);
    Pipelines.addBelowCodecs(socket.pipeline(), liveness);
    socket.pipeline().addLast(new Events());
    peer().connected();
    drain();
  }

  final Liveness liveness() {
    return requireNonNull(liveness);
  }

  @Override
  final void drain() {
    Channel socket = channel;
    if (socket == null || finished) {
      if (!hasWanted() && isClosing() && socket == null) {
        end("The channel is closed", null);
      }
      return;
    }
    List<Parcel> awaiting = List.of();
    while (socket.isWritable() && (current != null || (current = depart()) != null)) {
      Encoded frame = current.bytes();
      int length = Math.min(PIECE_BYTES, frame.length() - offset);
      write(socket, frame, offset, length);
      taken(length);
      liveness().wrote();
      offset += length;
      if (offset == frame.length()) {
        if (current.awaitsWrite()) {
          awaiting = awaiting.isEmpty() ? new ArrayList<>() : awaiting;
          awaiting.add(current);
        }
        current = null;
        offset = 0;
      }
    }
    writeHeld(socket);
    flush(socket, awaiting);
    if (isClosing() && current == null && !hasWanted()) {
      finish(socket);
    }
    updateReading(socket);
  }

  private static void flush(Channel socket, List<Parcel> awaiting) {
    if (awaiting.isEmpty()) {
      socket.flush();
      return;
    }
    socket
        .writeAndFlush(Unpooled.EMPTY_BUFFER)
        .addListener(
            write -> {
              if (write.isSuccess()) {
                awaiting.forEach(Parcel::written);
              }
            });
  }

  private void finish(Channel socket) {
    finished = true;
    Future<?> giveUp =
        socket
            .eventLoop()
            .schedule(() -> socket.close(), peer().host().settings().readTimeout(), NANOSECONDS);
    socket.closeFuture().addListener(closed -> giveUp.cancel(false));
    socket
        .writeAndFlush(Unpooled.EMPTY_BUFFER)
        .addListener(
            flushed -> {
              endOutput(socket);
              if (peer().host().isServer() && !inputEnded) {
                socket.eventLoop().schedule(() -> socket.close(), LINGER_MILLIS, MILLISECONDS);
              } else {
                socket.close();
              }
            });
  }

  private void updateReading(Channel socket) {
    boolean wanted = peer().wantsInput();
    if (wanted != socket.config().isAutoRead()) {
      socket.config().setAutoRead(wanted);
    }
  }

  @Override
  public final void resumeInput() {
    wake();
  }

  @Override
  final void release() {
    current = null;
    if (channel != null) {
      channel.close();
    }
  }

  @Override
  public final Remote remote() {
    return remote;
  }

  @Override
  public final boolean isSocket() {
    return true;
  }

  @Override
  public final String toString() {
    return name;
  }

  private final class Events extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      try {
        Turn.join(context.executor());
        read(context.channel(), message);
        updateReading(context.channel());
      } finally {
        ReferenceCountUtil.release(message);
      }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
      if (context.channel().isWritable()) {
        wake();
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof ChannelInputShutdownEvent) {
        inputEnded = true;
        if (!finished && endOfInput()) {
          peer().inputClosed();
        } else {
          context
              .channel()
              .writeAndFlush(Unpooled.EMPTY_BUFFER)
              .addListener(ChannelFutureListener.CLOSE);
        }
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      end("The connection to " + name + " was closed", null);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      Pipelines.log(name, cause);
      end("The connection to " + name + " was lost: " + Texts.describe(cause), cause);
    }
  }
}
