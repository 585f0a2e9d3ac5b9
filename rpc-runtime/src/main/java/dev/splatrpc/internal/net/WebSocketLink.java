package dev.splatrpc.internal.net;

import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.value.Texts;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import org.jspecify.annotations.Nullable;

/** One JSON message in each WebSocket message. */
final class WebSocketLink extends SocketLink {
  private @Nullable FrameBuffer buffer;
  private boolean midMessage;

  WebSocketLink(EventLoop loop, Source source, String name) {
    super(loop, source, name);
  }

  @Override
  void read(Channel channel, Object message) {
    if (message instanceof PingWebSocketFrame ping) {
      if (channel.isWritable()) {
        channel.writeAndFlush(new PongWebSocketFrame(ping.content().retain()));
      }
    } else if (message instanceof CloseWebSocketFrame close) {
      channel.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE));
      end(
          "The WebSocket to "
              + this
              + " was closed: "
              + close.statusCode()
              + " "
              + Texts.clip(close.reasonText(), 120),
          null);
    } else if (message instanceof WebSocketFrame data && !(data instanceof PongWebSocketFrame)) {
      buffer = buffer != null ? buffer : inbound(liveness()::messageEnded);
      buffer.append(data.content());
      midMessage = !data.isFinalFragment();
      if (!midMessage) {
        buffer.end();
      }
    }
    if (!midMessage) {
      liveness().messageEnded();
    }
  }

  @Override
  void write(Channel channel, Encoded frame, int offset, int length) {
    ByteBuf piece = channel.alloc().ioBuffer(length);
    frame.copy(offset, offset + length, piece::writeBytes);
    boolean last = offset + length == frame.length();
    channel.write(
        offset == 0
            ? new TextWebSocketFrame(last, 0, piece)
            : new ContinuationWebSocketFrame(last, 0, piece));
  }

  @Override
  boolean endOfInput() {
    return false;
  }

  @Override
  void endOutput(Channel channel) {
    channel.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE));
  }
}
