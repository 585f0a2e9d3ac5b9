package dev.splatrpc.internal.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.socket.Pipelines;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.transport.Accepting;
import dev.splatrpc.internal.transport.Transport;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.util.ByteProcessor;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Tells a new connection's protocol by its first bytes, and then leaves the pipeline. */
final class Detector extends ByteToMessageDecoder {

  private static final String TLS_HELLO = "\u0016\u0003";
  private static final int MAX_BYTES_SEEN = 40;

  private final Settings settings;
  private final Accepting accepting;
  private @Nullable Future<?> timer;
  private boolean heard;

  Detector(Accepting accepting) {
    this.accepting = accepting;
    settings = accepting.host().settings();
  }

  /** Returns the transport that starts with these bytes, or null if more are needed. */
  static @Nullable Transport detect(String firstBytes) {
    for (Transport transport : Transports.ALL) {
      Transport.Match match = transport.recognize(firstBytes);
      if (match != Transport.Match.NO) {
        return match == Transport.Match.YES ? transport : null;
      }
    }
    throw new IllegalStateException("The last transport must take any connection");
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    closeAfter(context, settings.idleTimeout());
  }

  private void closeAfter(ChannelHandlerContext context, long nanos) {
    handlerRemoved0(context);
    timer = context.executor().schedule(() -> context.close(), nanos, NANOSECONDS);
  }

  @Override
  protected void handlerRemoved0(ChannelHandlerContext context) {
    if (timer != null) {
      timer.cancel(false);
    }
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf bytes, List<Object> out) {
    // Empty lines may come before a request line, as they may before JSON.
    int start = bytes.forEachByte(ByteProcessor.FIND_NON_CRLF);
    bytes.readerIndex(start < 0 ? bytes.writerIndex() : start);
    String seen =
        bytes
            .toString(
                bytes.readerIndex(), Math.min(bytes.readableBytes(), MAX_BYTES_SEEN), ISO_8859_1)
            .toLowerCase(Locale.ROOT);
    Transport transport = TLS_HELLO.startsWith(seen) ? null : detect(seen);
    if (seen.startsWith(TLS_HELLO)) {
      // The client wants TLS, which this port lacks, and could read no answer.
      bytes.skipBytes(bytes.readableBytes());
      context.close();
    } else if (transport != null) {
      handOver(context, transport, bytes);
    } else if (!heard && bytes.isReadable()) {
      heard = true;
      closeAfter(context, settings.readTimeout());
    }
  }

  private void handOver(ChannelHandlerContext context, Transport transport, ByteBuf bytes) {
    if (context.channel().isActive() && transport.accept(accepting, bytes)) {
      context.pipeline().remove(this);
    } else {
      bytes.skipBytes(bytes.readableBytes());
      context.close();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent && internalBuffer().isReadable()) {
      // A word that could have become a method is told that it is not JSON.
      handOver(context, Transports.ALL.get(Transports.ALL.size() - 1), internalBuffer());
      context.fireUserEventTriggered(event);
    } else if (event instanceof ChannelInputShutdownEvent) {
      context.close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    String peer = Pipelines.peerOf(context.channel());
    if (Pipelines.isPeersFault(cause)) {
      Log.debug("The connection with " + peer + " was lost: " + Pipelines.describe(cause), null);
    } else {
      Log.warn("The connection with " + peer + " failed", cause);
    }
    context.close();
  }
}
