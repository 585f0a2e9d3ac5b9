package dev.splatrpc.internal.websocket;

import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtension;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtensionData;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtensionFilter;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtensionFilterProvider;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtensionUtil;
import io.netty.handler.codec.http.websocketx.extensions.compression.PerMessageDeflateClientExtensionHandshaker;
import io.netty.handler.codec.http.websocketx.extensions.compression.PerMessageDeflateServerExtensionHandshaker;
import io.netty.util.AttributeKey;
import java.io.IOException;
import java.util.List;

/**
 * The permessage-deflate extension, which Netty implements. Each message is compressed by itself,
 * so an idle socket keeps no dictionary, and one message's size says nothing of another's secrets.
 */
final class Compression {
  /** Deflate expands about a thousand times at most, so a fragment this small stays near 1 MiB. */
  static final int FRAGMENT_BYTES = 1 << 10;

  private static final String NAME = "permessage-deflate";
  private static final List<String> NO_CONTEXT =
      List.of("server_no_context_takeover", "client_no_context_takeover");

  /** What our client asks for, and what our server agrees to. */
  static final String TERMS = NAME + "; " + String.join("; ", NO_CONTEXT);

  /** A smaller message fits one packet anyway. */
  private static final int FROM_BYTES = 1400;

  private static final int LEVEL = 6;
  private static final int WINDOW_BITS = 15;

  private static final AttributeKey<WebSocketExtension> AGREED =
      AttributeKey.valueOf(Compression.class, "agreed");

  private static final WebSocketExtensionFilterProvider LARGE_MESSAGES =
      new WebSocketExtensionFilterProvider() {
        @Override
        public WebSocketExtensionFilter encoderFilter() {
          return frame ->
              frame instanceof TextWebSocketFrame
                  && frame.isFinalFragment()
                  && frame.content().readableBytes() < FROM_BYTES;
        }

        @Override
        public WebSocketExtensionFilter decoderFilter() {
          return WebSocketExtensionFilter.NEVER_SKIP;
        }
      };

  private Compression() {}

  /** On a server, agrees to compress if the client has offered to, and says so in the response. */
  @SuppressWarnings(
      "deprecation") // The constructor that replaces this one is not in Netty 4.1.135.
  static void acceptOffer(Channel socket, HttpHeaders request, HttpHeaders response) {
    for (WebSocketExtensionData offer : extensionsIn(request)) {
      // A smaller window for what we send is more than the JDK's zlib can do.
      if (offer.name().equals(NAME) && !offer.parameters().containsKey("server_max_window_bits")) {
        WebSocketExtensionData terms = WebSocketExtensionUtil.extractExtensions(TERMS).get(0);
        socket
            .attr(AGREED)
            .set(
                new PerMessageDeflateServerExtensionHandshaker(
                        LEVEL, false, WINDOW_BITS, true, true, LARGE_MESSAGES, 0)
                    .handshakeExtension(terms));
        response.set(HttpHeaderNames.SEC_WEBSOCKET_EXTENSIONS, TERMS);
        return;
      }
    }
  }

  /** On a client that has offered to compress, takes the server's answer. */
  static void takeAnswer(Channel socket, HttpHeaders response) throws IOException {
    for (WebSocketExtensionData answer : extensionsIn(response)) {
      WebSocketExtension agreed =
          new PerMessageDeflateClientExtensionHandshaker(
                  LEVEL, false, WINDOW_BITS, true, true, LARGE_MESSAGES, 0)
              .handshakeExtension(answer);
      if (agreed == null) {
        throw new IOException("the server chose a WebSocket extension that was not offered");
      }
      socket.attr(AGREED).set(agreed);
    }
  }

  private static List<WebSocketExtensionData> extensionsIn(HttpHeaders headers) {
    return headers.getAll(HttpHeaderNames.SEC_WEBSOCKET_EXTENSIONS).stream()
        .flatMap(header -> WebSocketExtensionUtil.extractExtensions(header).stream())
        .toList();
  }

  static boolean isAgreed(Channel socket) {
    return socket.attr(AGREED).get() != null;
  }

  /** Adds the codecs to the end of a pipeline, if both ends have agreed to them. */
  static void addCodecs(ChannelPipeline pipeline) {
    WebSocketExtension agreed = pipeline.channel().attr(AGREED).get();
    if (agreed != null) {
      pipeline.addLast(agreed.newExtensionEncoder(), agreed.newExtensionDecoder());
    }
  }
}
