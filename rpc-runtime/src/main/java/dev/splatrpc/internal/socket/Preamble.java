package dev.splatrpc.internal.socket;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * The five bytes that each end of a {@code splat://} connection starts with: a mark, then a
 * version.
 */
public final class Preamble extends Handshake {
  /** The first byte can start neither UTF-8 nor MessagePack. */
  public static final String MARK = "\u00c1SPL";

  public static final int VERSION = 1;

  private int received;

  private Preamble(Consumer<Channel> ready, Consumer<Throwable> failed) {
    super(ready, failed);
  }

  public static void write(Channel channel) {
    channel.writeAndFlush(Unpooled.copiedBuffer(MARK + (char) VERSION, ISO_8859_1));
  }

  /** Greets a server, and waits for it to greet back. */
  public static void exchange(
      Channel channel, Consumer<Channel> ready, Consumer<Throwable> failed) {
    channel.pipeline().addLast(new Preamble(ready, failed));
    write(channel);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    while (bytes.isReadable()) {
      byte b = bytes.readByte();
      if (received < MARK.length() ? b != (byte) MARK.charAt(received) : b != VERSION) {
        exceptionCaught(
            context,
            new IOException("the server does not speak version " + VERSION + " of splat://"));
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
