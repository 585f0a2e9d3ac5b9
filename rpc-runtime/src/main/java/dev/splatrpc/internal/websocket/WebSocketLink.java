package dev.splatrpc.internal.websocket;

import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.socket.SocketLink;
import dev.splatrpc.internal.socket.SocketSource;
import dev.splatrpc.internal.value.Texts;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;
import org.jspecify.annotations.Nullable;

/** One JSON message in each WebSocket message. */
public final class WebSocketLink extends SocketLink {
  private @Nullable FrameBuffer buffer;
  private final FrameSplitter splitter = new FrameSplitter();
  private boolean midMessage;

  public WebSocketLink(EventLoop loop, SocketSource source, String name) {
    super(loop, source, name);
  }

  @Override
  protected void addCodecs(ChannelPipeline pipeline) {
    pipeline.addBefore(pipeline.context(WebSocketFrameDecoder.class).name(), null, splitter);
  }

  @Override
  protected FrameBuffer buffer() {
    if (buffer == null) {
      buffer = connection().arrivals().newBuffer(liveness()::messageEnded);
    }
    return buffer;
  }

  @Override
  protected void read(Channel socket, Object message) {
    if (message instanceof PingWebSocketFrame ping) {
      if (socket.isWritable()) {
        socket.writeAndFlush(new PongWebSocketFrame(ping.content().retain()));
      }
    } else if (message instanceof CloseWebSocketFrame close) {
      endOutput(socket);
      connection()
          .closed(
              "The WebSocket to "
                  + this
                  + " was closed: "
                  + close.statusCode()
                  + " "
                  + Texts.clip(close.reasonText(), 120),
              null);
    } else if (message instanceof WebSocketFrame data && !(data instanceof PongWebSocketFrame)) {
      buffer().append(data.content());
      midMessage = !data.isFinalFragment();
      if (!midMessage) {
        buffer().end();
      }
    }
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
    socket.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE));
  }
}
