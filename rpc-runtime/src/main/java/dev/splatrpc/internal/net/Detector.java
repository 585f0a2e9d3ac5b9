package dev.splatrpc.internal.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.splatrpc.internal.connection.Settings;
import dev.splatrpc.internal.socket.Pipelines;
import dev.splatrpc.internal.socket.Preamble;
import dev.splatrpc.internal.thread.Log;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Tells a new connection's protocol by its first bytes, and then leaves the pipeline. */
final class Detector extends ByteToMessageDecoder {
  enum Kind {
    JSON,
    CONTENT_LENGTH,
    SPLAT,
    HTTP,
    /** A TLS hello, on a port that has no TLS. */
    TLS
  }

  private static final Map<String, Kind> STARTS = starts();

  private final Settings settings;
  private final BiPredicate<Channel, Kind> install;
  private @Nullable Future<?> timer;
  private boolean heard;

  /** {@code install} adds a protocol's handlers, or returns false if it is switched off. */
  Detector(Settings settings, BiPredicate<Channel, Kind> install) {
    this.settings = settings;
    this.install = install;
  }

  private static Map<String, Kind> starts() {
    Map<String, Kind> starts = new HashMap<>();
    // The JSON framer stops at the request line of any other method.
    for (String method :
        List.of(
            "get", "post", "put", "head", "options", "delete", "patch", "connect", "trace",
            "pri")) {
      starts.put(method + " ", Kind.HTTP);
    }
    starts.put("content-", Kind.CONTENT_LENGTH);
    starts.put(Preamble.MARK.toLowerCase(Locale.ROOT), Kind.SPLAT);
    starts.put("\u0016\u0003", Kind.TLS);
    return Map.copyOf(starts);
  }

  /** Returns the protocol that starts with these bytes, or null if more are needed. */
  static @Nullable Kind detect(ByteBuf bytes) {
    String seen =
        bytes
            .toString(bytes.readerIndex(), Math.min(bytes.readableBytes(), 8), ISO_8859_1)
            .toLowerCase(Locale.ROOT);
    Kind kind = Kind.JSON;
    for (Map.Entry<String, Kind> start : STARTS.entrySet()) {
      if (seen.startsWith(start.getKey())) {
        return start.getValue() == Kind.SPLAT && seen.length() == Preamble.MARK.length()
            ? null
            : start.getValue();
      } else if (start.getKey().startsWith(seen)) {
        kind = null;
      }
    }
    return kind;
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
    Kind kind = detect(bytes);
    if (kind == null) {
      if (!heard) {
        heard = true;
        closeAfter(context, settings.readTimeout());
      }
      return;
    }
    // The client names the newest version that it speaks, and the server answers with the one to
    // use.
    boolean known =
        kind != Kind.SPLAT
            || bytes.skipBytes(Preamble.MARK.length()).readUnsignedByte() >= Preamble.VERSION;
    if (known && context.channel().isActive() && install.test(context.channel(), kind)) {
      context.pipeline().remove(this);
    } else {
      bytes.skipBytes(bytes.readableBytes());
      context.close();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      context.close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Object peer = context.channel().remoteAddress();
    if (Pipelines.isPeersFault(cause)) {
      Log.debug("The connection with " + peer + " was lost: " + Pipelines.describe(cause), null);
    } else {
      Log.warn("The connection with " + peer + " failed", cause);
    }
    context.close();
  }
}
