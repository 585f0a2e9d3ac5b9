package dev.splatrpc.internal.socket;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.DecoderException;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The first exchange on a client's socket. It leaves the pipeline when it has succeeded. */
public abstract class Handshake extends ChannelInboundHandlerAdapter {
  private final Consumer<Channel> ready;
  private final Consumer<Throwable> failed;
  private @Nullable Future<?> timer;
  private boolean over;

  protected Handshake(Consumer<Channel> ready, Consumer<Throwable> failed) {
    this.ready = ready;
    this.failed = failed;
  }

  @Override
  public final void handlerAdded(ChannelHandlerContext context) {
    timer =
        context
            .executor()
            .schedule(
                () -> exceptionCaught(context, new IOException("the handshake timed out")),
                Dial.CONNECT_MILLIS,
                MILLISECONDS);
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    requireNonNull(timer).cancel(false);
  }

  protected final void succeed(ChannelHandlerContext context) {
    if (!over) {
      over = true;
      context.pipeline().remove(this);
      ready.accept(context.channel());
    }
  }

  @Override
  public final void channelInactive(ChannelHandlerContext context) {
    exceptionCaught(context, new ClosedChannelException());
  }

  @Override
  public final void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!over) {
      over = true;
      context.close();
      failed.accept(explained(cause));
    }
  }

  private static Throwable explained(Throwable cause) {
    if (cause instanceof ClosedChannelException) {
      return new IOException(
          "the server closed the connection during the handshake; check the scheme, and whether the server uses TLS");
    }
    return cause instanceof DecoderException && cause.getCause() != null ? cause.getCause() : cause;
  }
}
