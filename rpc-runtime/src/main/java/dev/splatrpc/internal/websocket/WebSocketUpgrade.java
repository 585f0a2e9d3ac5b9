package dev.splatrpc.internal.websocket;

import dev.splatrpc.internal.socket.Handshake;
import dev.splatrpc.internal.socket.SocketLink;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshaker;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakerFactory;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import io.netty.handler.codec.http.websocketx.WebSocketVersion;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Turns an HTTP connection into a WebSocket. An instance is a client's wait for the server's
 * answer.
 */
public final class WebSocketUpgrade extends Handshake {
  private final WebSocketClientHandshaker handshaker;

  private WebSocketUpgrade(
      WebSocketClientHandshaker handshaker, Consumer<Channel> ready, Consumer<Throwable> failed) {
    super(ready, failed);
    this.handshaker = handshaker;
  }

  public static void request(
      Channel channel,
      URI uri,
      Map<String, String> metadata,
      Consumer<Channel> ready,
      Consumer<Throwable> failed) {
    HttpHeaders headers = new DefaultHttpHeaders();
    metadata.forEach(headers::set);
    WebSocketClientHandshaker handshaker =
        WebSocketClientHandshakerFactory.newHandshaker(
            uri,
            WebSocketVersion.V13,
            null,
            false,
            headers,
            FrameSplitter.FRAGMENT_BYTES,
            true,
            false,
            -1,
            false,
            /* generateOriginHeader= */ false);
    channel
        .pipeline()
        .addLast(
            new HttpClientCodec(),
            new HttpObjectAggregator(SocketLink.PIECE_BYTES),
            new WebSocketUpgrade(handshaker, ready, failed));
    handshaker.handshake(channel);
  }

  /**
   * Answers a client's request, and replaces the HTTP codec with the WebSocket one.
   *
   * @throws WebSocketHandshakeException if the request is faulty
   */
  public static void accept(Channel channel, HttpRequest request) {
    FullHttpRequest full =
        new DefaultFullHttpRequest(
            request.protocolVersion(),
            request.method(),
            request.uri(),
            Unpooled.EMPTY_BUFFER,
            request.headers(),
            EmptyHttpHeaders.INSTANCE);
    WebSocketDecoderConfig config =
        WebSocketDecoderConfig.newBuilder()
            .maxFramePayloadLength(FrameSplitter.FRAGMENT_BYTES)
            .build();
    if (!request.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_VERSION, "13", false)) {
      throw new WebSocketHandshakeException("only version 13 is spoken");
    }
    new WebSocketServerHandshaker13(request.uri(), null, config).handshake(channel, full);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    FullHttpResponse response = (FullHttpResponse) message;
    try {
      if (response.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS)) {
        handshaker.finishHandshake(context.channel(), response);

        succeed(context);
      } else {
        exceptionCaught(
            context,
            new IOException(
                "HTTP " + response.status().code() + " in answer to the WebSocket upgrade"));
      }
    } finally {
      response.release();
    }
  }
}
