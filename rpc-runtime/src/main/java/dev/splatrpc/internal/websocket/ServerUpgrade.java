package dev.splatrpc.internal.websocket;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameEncoder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A server's half of turning an HTTP connection into a WebSocket. */
public final class ServerUpgrade {

  /** The header with which our server tells our client that calls may carry {@code meta}. */
  static final String OURS = "splat-server";

  private static final String VERSION = "13";
  private static final String KEY_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

  /** Sixteen bytes, in Base64. */
  private static final Pattern KEY = Pattern.compile("[A-Za-z0-9+/]{22}==");

  private ServerUpgrade() {}

  /** Returns the response to a faulty request, as {@code text} makes it; or null. */
  public static @Nullable FullHttpResponse refusal(
      HttpRequest request, BiFunction<HttpResponseStatus, String, FullHttpResponse> text) {
    HttpHeaders headers = request.headers();
    List<String> keys = headers.getAll(HttpHeaderNames.SEC_WEBSOCKET_KEY);
    if (!headers.getAll(HttpHeaderNames.SEC_WEBSOCKET_VERSION).equals(List.of(VERSION))) {
      FullHttpResponse response =
          text.apply(HttpResponseStatus.UPGRADE_REQUIRED, "Only WebSocket version 13 is spoken");
      offerUpgrade(response).set(HttpHeaderNames.SEC_WEBSOCKET_VERSION, VERSION);
      return response;
    } else if (!headers.containsValue(HttpHeaderNames.CONNECTION, HttpHeaderValues.UPGRADE, true)) {
      return text.apply(
          HttpResponseStatus.BAD_REQUEST, "A WebSocket upgrade needs Connection: Upgrade");
    } else if (keys.size() != 1 || !KEY.matcher(keys.get(0)).matches()) {
      return text.apply(
          HttpResponseStatus.BAD_REQUEST,
          "A WebSocket upgrade needs one Sec-WebSocket-Key, of 16 bytes in Base64");
    }
    return null;
  }

  /**
   * Returns the response to a request that has no {@link #refusal}, without the headers of the
   * handshake itself. It has the first subprotocol of the client's that the server {@code speaks}.
   */
  public static FullHttpResponse agreement(HttpRequest request, Predicate<String> speaks) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.SWITCHING_PROTOCOLS, Unpooled.EMPTY_BUFFER);
    request.headers().getAll(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL).stream()
        .flatMap(offers -> Arrays.stream(offers.split(",")))
        .map(String::trim)
        .filter(speaks)
        .findFirst()
        .ifPresent(name -> response.headers().set(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL, name));
    response.headers().set(OURS, "1");
    return response;
  }

  /**
   * Sends the {@link #agreement}. The WebSocket codecs then take the place of {@code httpEncoder}.
   */
  public static void accept(
      Channel socket, ChannelHandler httpEncoder, HttpRequest request, Predicate<String> speaks) {
    FullHttpResponse response = agreement(request, speaks);
    offerUpgrade(response)
        .set(
            HttpHeaderNames.SEC_WEBSOCKET_ACCEPT,
            proofOf(request.headers().get(HttpHeaderNames.SEC_WEBSOCKET_KEY)));
    Compression.acceptOffer(socket, request.headers(), response.headers());
    socket.writeAndFlush(response);
    ChannelPipeline pipeline = socket.pipeline();
    String place = pipeline.context(httpEncoder).name();
    pipeline
        .addAfter(place, null, WebSocketLink.newDecoder(socket, true))
        .addAfter(place, null, new WebSocket13FrameEncoder(false))
        .remove(httpEncoder);
  }

  private static HttpHeaders offerUpgrade(FullHttpResponse response) {
    return response
        .headers()
        .set(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET)
        .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.UPGRADE);
  }

  private static String proofOf(String key) {
    try {
      return Base64.getEncoder()
          .encodeToString(
              MessageDigest.getInstance("SHA-1").digest((key + KEY_SUFFIX).getBytes(US_ASCII)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-1", e);
    }
  }
}
