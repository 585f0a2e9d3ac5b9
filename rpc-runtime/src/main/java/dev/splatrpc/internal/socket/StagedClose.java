package dev.splatrpc.internal.socket;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.Future;

/**
 * Closes a socket that no link has any more: its output first, and the rest once the peer has
 * stopped sending. Closing on unread bytes is a reset, which could cost the peer our last words.
 */
public final class StagedClose extends ChannelInboundHandlerAdapter {
  private static final long QUIET_MILLIS = 500;

  private final Channel socket;
  private final long startedAt = System.nanoTime();
  private final long maxNanos;
  private boolean heard;

  private StagedClose(Channel socket, long maxNanos) {
    this.socket = socket;
    this.maxNanos = maxNanos;
  }

  /** Starts, on the socket's loop. A peer that goes on sending gets about {@code maxNanos}. */
  public static void start(Channel socket, long maxNanos) {
    StagedClose closing = new StagedClose(socket, maxNanos);
    Pipelines.addBelowCodecs(socket.pipeline(), closing);
    socket.config().setAutoRead(true);
    Future<?> timer =
        socket
            .eventLoop()
            .scheduleWithFixedDelay(
                closing::closeIfQuiet, QUIET_MILLIS, QUIET_MILLIS, MILLISECONDS);
    socket.closeFuture().addListener(closed -> timer.cancel(false));
    socket.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(flushed -> closing.endOutput());
  }

  private void endOutput() {
    SslHandler tls = socket.pipeline().get(SslHandler.class);
    if (!(socket instanceof DuplexChannel duplex) || duplex.isInputShutdown()) {
      socket.close();
    } else if (tls != null) {
      tls.closeOutbound().addListener(sent -> duplex.shutdownOutput());
    } else {
      duplex.shutdownOutput();
    }
  }

  private void closeIfQuiet() {
    if (!heard || System.nanoTime() - startedAt > maxNanos) {
      socket.close();
    }
    heard = false;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    heard = true;
    ReferenceCountUtil.release(bytes);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent || event instanceof SslCloseCompletionEvent) {
      socket.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(flushed -> socket.close());
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    socket.close();
  }
}
