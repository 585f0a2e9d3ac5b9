package dev.splatrpc.internal.socket;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.AttributeKey;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * The five bytes that each end of a {@code splat://} connection starts with: a mark, then a
 * version.
 */
public final class Preamble extends Handshake {
  /** The first byte can start neither UTF-8 nor MessagePack. */
  public static final String MARK = "\u00c1SPL";

  private static final int NEWEST = 2;
  private static final AttributeKey<Integer> VERSION = AttributeKey.valueOf("splat.version");

  private int received;

  private Preamble(Consumer<Channel> ready, Consumer<Throwable> failed) {
    super(ready, failed);
  }

  /** Notes the newest version that a client speaks. Returns false if there is none in common. */
  public static boolean offered(Channel channel, int newest) {
    channel.attr(VERSION).set(Math.min(newest, NEWEST));
    return newest > 0;
  }

  /** Tells a client the version to use. */
  public static void answer(Channel channel) {
    write(channel, versionOf(channel));
  }

  static int versionOf(Channel channel) {
    return channel.attr(VERSION).get();
  }

  private static void write(Channel channel, int version) {
    channel.writeAndFlush(Unpooled.copiedBuffer(MARK + (char) version, ISO_8859_1));
  }

  /** Greets a server, and waits for it to greet back. */
  public static void exchange(
      Channel channel, Consumer<Channel> ready, Consumer<Throwable> failed) {
    channel.pipeline().addLast(new Preamble(ready, failed));
    write(channel, NEWEST);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    while (bytes.isReadable()) {
      byte b = bytes.readByte();
      if (received < MARK.length() ? b != (byte) MARK.charAt(received) : b < 1 || b > NEWEST) {
        exceptionCaught(
            context, new IOException("the server does not speak version 1 or 2 of splat://"));
        break;
      } else if (++received > MARK.length()) {
        Channel channel = context.channel();
        channel.attr(VERSION).set((int) b);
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
