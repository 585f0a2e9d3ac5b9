package dev.splatrpc.internal.websocket;

import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.socket.SocketLink;
import dev.splatrpc.internal.socket.SocketSource;
import dev.splatrpc.internal.socket.StagedClose;
import dev.splatrpc.internal.value.Texts;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.Utf8FrameValidator;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One JSON message in each WebSocket message. */
public final class WebSocketLink extends SocketLink {
  /** Stands for a close frame that has no code, and is never sent itself. */
  private static final int NO_CODE = 1005;

  private final FrameSplitter splitter = new FrameSplitter();

  private final BooleanSupplier shuttingDown;
  private @Nullable Channel channel;
  private @Nullable FrameBuffer buffer;
  private boolean midMessage;

  private boolean idle;
  private boolean closeSent;

  public WebSocketLink(EventLoop loop, SocketSource source, String name) {
    this(loop, source, name, () -> false);
  }

  /** A server says whether it is {@code shuttingDown}, which its close code tells the client. */
  public WebSocketLink(
      EventLoop loop, SocketSource source, String name, BooleanSupplier shuttingDown) {
    super(loop, source, name);
    this.shuttingDown = shuttingDown;
  }

  /** Returns a decoder that leaves the closing to this class, so that one close frame is sent. */
  static WebSocketFrameDecoder newDecoder(Channel socket, boolean server) {
    return new WebSocket13FrameDecoder(
        WebSocketDecoderConfig.newBuilder()
            .expectMaskedFrames(server)
            .allowExtensions(Compression.isAgreed(socket))
            .maxFramePayloadLength(FrameSplitter.FRAGMENT_BYTES)
            .closeOnProtocolViolation(false)
            .build());
  }

  @Override
  protected void addCodecs(ChannelPipeline pipeline) {
    channel = pipeline.channel();
    String decoder = pipeline.context(WebSocketFrameDecoder.class).name();
    pipeline.addBefore(decoder, null, splitter);
    Compression.addCodecs(pipeline);
    pipeline.addLast(new Utf8FrameValidator(false));
    if (!isAccepted()) {
      pipeline.replace(decoder, decoder, newDecoder(channel, false));
      if (channel.attr(WebSocketUpgrade.SERVER_IS_OURS).get()) {
        connection().peerIdentified();
      }
    }
  }

  @Override
  protected FrameBuffer buffer() {
    if (buffer == null) {
      buffer = connection().arrivals().newBuffer(this::frameArrived);
    }
    return buffer;
  }

  @Override
  protected void read(Channel socket, Object message) {
    if (message instanceof PingWebSocketFrame ping) {
      if (socket.isWritable() && !closeSent) {
        socket.writeAndFlush(new PongWebSocketFrame(ping.content().retain()));
      }
    } else if (message instanceof CloseWebSocketFrame close) {
      readClose(socket, close);
    } else if (message instanceof WebSocketFrame data && !(data instanceof PongWebSocketFrame)) {
      readData(data);
    }
  }

  private void readData(WebSocketFrame data) {
    if (data.rsv() != 0) {
      fail(WebSocketCloseStatus.PROTOCOL_ERROR, "a frame with a reserved bit");
      return;
    }

    midMessage = !data.isFinalFragment();

    buffer().append(data.content());
    if (!midMessage) {
      buffer().end();
    }
  }

  private void readClose(Channel socket, CloseWebSocketFrame close) {
    ByteBuf body = close.content();
    int code = body.isReadable() ? body.getUnsignedShort(body.readerIndex()) : NO_CODE;
    if (body.isReadable() && !maySend(code)) {
      fail(WebSocketCloseStatus.PROTOCOL_ERROR, "the close code " + code);
      return;
    }
    sendClose(socket, code);
    String reason = code + " " + Texts.clip(close.reasonText(), 120);
    connection().closed("The WebSocket to " + this + " was closed: " + reason, null);
  }

  /** The codes of RFC 6455 and its registry, and those that are left to applications. */
  private static boolean maySend(int code) {
    return (code >= 1000 && code <= 1003)
        || (code >= 1007 && code <= 1014)
        || (code >= 3000 && code <= 4999);
  }

  private void fail(WebSocketCloseStatus status, String fault) {
    connection()
        .closed(
            "The WebSocket to " + this + " was closed, because the peer sent " + fault,
            new CorruptedWebSocketFrameException(status, fault));
  }

  @Override
  protected void afterBytes(int count) {
    if (midMessage || splitter.isMidFrame()) {
      liveness().midMessage();
    } else {
      liveness().messageEnded();
    }
  }

  @Override
  protected void write(Channel socket, OutboundFrame frame, int offset, int length) {
    ByteBuf piece = socket.alloc().ioBuffer(length);
    frame.bytes().copy(offset, offset + length, piece::writeBytes);
    boolean last = offset + length == frame.bytes().length();
    socket.write(
        offset == 0
            ? new TextWebSocketFrame(last, 0, piece)
            : new ContinuationWebSocketFrame(last, 0, piece));
  }

  @Override
  protected boolean endOfInput() {
    return false;
  }

  @Override
  protected void endOutput(Channel socket) {
    WebSocketCloseStatus status =
        idle || shuttingDown.getAsBoolean()
            ? WebSocketCloseStatus.ENDPOINT_UNAVAILABLE
            : WebSocketCloseStatus.NORMAL_CLOSURE;
    sendClose(socket, status.code());
  }

  @Override
  protected void idled() {
    idle = true;
  }

  /** A peer that has stopped reading would not get a close frame, so it is not waited for. */
  @Override
  protected void release(@Nullable Throwable cause) {
    Channel socket = channel;
    if (socket != null
        && loop.inEventLoop()
        && socket.isActive()
        && (closeSent || socket.isWritable())) {
      sendClose(socket, statusOf(cause).code());
      if (isAccepted()) {
        detach(socket);
        StagedClose.start(socket, connection().settings().readTimeout());
      }
    }
    super.release(cause);
  }

  /** Returns why a connection is cut short. */
  private WebSocketCloseStatus statusOf(@Nullable Throwable cause) {
    if (cause instanceof CorruptedWebSocketFrameException fault) {
      return fault.closeStatus();
    } else if (cause != null) {
      return WebSocketCloseStatus.INTERNAL_SERVER_ERROR;
    }
    return buffer != null && buffer.isDoomed()
        ? WebSocketCloseStatus.MESSAGE_TOO_BIG
        : WebSocketCloseStatus.ENDPOINT_UNAVAILABLE;
  }

  private void sendClose(Channel socket, int code) {
    if (!closeSent) {
      closeSent = true;
      socket.writeAndFlush(
          code == NO_CODE ? new CloseWebSocketFrame() : new CloseWebSocketFrame(code, ""));
    }
  }
}
