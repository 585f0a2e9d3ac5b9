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
import io.netty.util.ByteProcessor;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  /** Adds a protocol's handlers to a socket. */
  interface Installer {
    /** Returns false if the protocol is switched off, or its greeting cannot be accepted. */
    boolean install(Channel socket, Kind kind, ByteBuf firstBytes);
  }

  private static final Map<String, Kind> STARTS = starts();

  /** The start of a request with a method that is not in {@link #STARTS}. */
  private static final Pattern OTHER_METHOD =
      Pattern.compile("[\\w!#$%&'*+.^`|~-]{1,32} (/|\\*|https?:)");

  private static final int MOST_BYTES_SEEN = 40;

  private final Settings settings;
  private final Installer installer;
  private @Nullable Future<?> timer;
  private boolean heard;

  Detector(Settings settings, Installer installer) {
    this.settings = settings;
    this.installer = installer;
  }

  private static Map<String, Kind> starts() {
    Map<String, Kind> starts = new HashMap<>();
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
            .toString(
                bytes.readerIndex(), Math.min(bytes.readableBytes(), MOST_BYTES_SEEN), ISO_8859_1)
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
    // If a request line is stranger still, the JSON framer stops at its end.
    Matcher request = OTHER_METHOD.matcher(seen);
    return request.lookingAt() ? Kind.HTTP : request.hitEnd() ? null : kind;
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
    Kind kind = detect(bytes);
    if (kind != null) {
      handOver(context, kind, bytes);
    } else if (!heard && bytes.isReadable()) {
      heard = true;
      closeAfter(context, settings.readTimeout());
    }
  }

  private void handOver(ChannelHandlerContext context, Kind kind, ByteBuf bytes) {
    if (context.channel().isActive() && installer.install(context.channel(), kind, bytes)) {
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
      handOver(context, Kind.JSON, internalBuffer());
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
