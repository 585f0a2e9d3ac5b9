package dev.splatrpc.internal.splat;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.splatrpc.internal.socket.Handshake;
import dev.splatrpc.internal.socket.Pipelines;
import dev.splatrpc.internal.thread.Log;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * The five bytes that each end of a {@code splat://} connection starts with: a mark, then a
 * version.
 */
final class Preamble extends Handshake {
  /** The first byte can start neither UTF-8 nor MessagePack. */
  static final String MARK = "\u00c1SPL";

  private static final int VERSION = 2;

  /** An old client dials again and again, and one warning says it all. */
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private int received;

  private Preamble(Consumer<Channel> ready, Consumer<Throwable> failed) {
    super(ready, failed);
  }

  /**
   * Answers a client's greeting with the one version that is spoken here.
   *
   * @param offered the newest version that the client speaks
   * @return whether the client speaks ours
   */
  static boolean answer(Channel channel, int offered) {
    greet(channel);
    if (offered < VERSION && !WARNED.getAndSet(true)) {
      Log.warn(Pipelines.peerOf(channel) + " " + tooOld("client"), null);
    }
    return offered >= VERSION;
  }

  private static String tooOld(String end) {
    return "speaks only version 1 of splat://. Upgrade the "
        + end
        + " to Splat RPC 0.2.0 or newer, or use tcp://";
  }

  private static void greet(Channel channel) {
    channel.writeAndFlush(Unpooled.copiedBuffer(MARK + (char) VERSION, ISO_8859_1));
  }

  /** Greets a server, and waits for it to greet back. */
  static void exchange(Channel channel, Consumer<Channel> ready, Consumer<Throwable> failed) {
    channel.pipeline().addLast(new Preamble(ready, failed));
    greet(channel);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    while (bytes.isReadable()) {
      byte b = bytes.readByte();
      if (received < MARK.length() ? b != (byte) MARK.charAt(received) : b != VERSION) {
        boolean old = received == MARK.length() && b == 1;
        exceptionCaught(
            context,
            new IOException(
                "the server " + (old ? tooOld("server") : "does not speak version 2 of splat://")));
        break;
      } else if (++received > MARK.length()) {
        Channel channel = context.channel();

        ChannelHandlerContext tls = channel.pipeline().context(SslHandler.class);
        succeed(context);
        // From the front of the pipeline, because this handler has left it.
        (tls != null ? tls : channel.pipeline()).fireChannelRead(bytes);
        return;
      }
    }
    bytes.release();
  }
}
