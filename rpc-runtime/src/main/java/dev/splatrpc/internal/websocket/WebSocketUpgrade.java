package dev.splatrpc.internal.websocket;

import dev.splatrpc.internal.socket.Handshake;
import dev.splatrpc.internal.socket.SocketSource;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshaker;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakerFactory;
import io.netty.handler.codec.http.websocketx.WebSocketVersion;
import io.netty.util.AttributeKey;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.function.Consumer;

/** A client's wait for a server to turn an HTTP connection into a WebSocket. */
public final class WebSocketUpgrade extends Handshake {
  /** Sees the server's response first, and throws unless that agrees to the upgrade. */
  public interface Inspector {
    void inspect(FullHttpResponse response) throws IOException;
  }

  static final AttributeKey<Boolean> SERVER_IS_OURS =
      AttributeKey.valueOf(WebSocketUpgrade.class, "ours");

  /** A refusal may come with a whole web page. */
  private static final int MAX_PAGE_BYTES = 1 << 20;

  private final WebSocketClientHandshaker handshaker;
  private final boolean compress;
  private final Inspector inspector;

  private WebSocketUpgrade(
      WebSocketClientHandshaker handshaker,
      boolean compress,
      Inspector inspector,
      Consumer<Channel> ready,
      Consumer<Throwable> failed) {
    super(ready, failed);
    this.handshaker = handshaker;
    this.inspector = inspector;
    this.compress = compress;
  }

  /** The headers must have the {@code Host}. */
  public static SocketSource.Step request(
      String target,
      HttpHeaders headers,
      List<String> subprotocols,
      boolean compress,
      Inspector inspector) {
    if (compress) {
      headers.set(HttpHeaderNames.SEC_WEBSOCKET_EXTENSIONS, Compression.TERMS);
    }
    return (socket, ready, failed) -> {
      WebSocketClientHandshaker handshaker =
          WebSocketClientHandshakerFactory.newHandshaker(
              URI.create("ws://localhost" + target),
              WebSocketVersion.V13,
              subprotocols.isEmpty() ? null : String.join(",", subprotocols),
              false,
              headers,
              FrameSplitter.FRAGMENT_BYTES,
              true,
              false,
              -1,
              false,
              /* generateOriginHeader= */ false);
      socket
          .pipeline()
          .addLast(
              new HttpClientCodec(),
              new HttpObjectAggregator(MAX_PAGE_BYTES),
              new WebSocketUpgrade(handshaker, compress, inspector, ready, failed));
      handshaker.handshake(socket);
    };
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) throws IOException {
    FullHttpResponse response = (FullHttpResponse) message;
    try {
      if (response.decoderResult().isFailure()) {
        throw new IOException("the answer to the WebSocket upgrade is not HTTP");
      }
      inspector.inspect(response);
      if (compress) {
        Compression.takeAnswer(context.channel(), response.headers());
      }
      handshaker.finishHandshake(context.channel(), response);
      context.channel().attr(SERVER_IS_OURS).set(response.headers().contains(ServerUpgrade.OURS));
      succeed(context);
    } finally {
      response.release();
    }
  }
}
