package dev.splatrpc.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.splatrpc.internal.socket.SocketLink;
import dev.splatrpc.internal.value.Limits;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.AsciiString;
import io.netty.util.ByteProcessor;
import io.netty.util.ReferenceCountUtil;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Netty's request decoder, with our limits. It gives a head, pieces of content and an end for each
 * request, and stops after one that is bad, is the connection's last, or asks for an upgrade.
 */
final class RequestDecoder extends HttpRequestDecoder {
  /** RFC 9112 asks for at least 8000. */
  private static final int MAX_LINE_BYTES = 8 << 10;

  /** A parsed header takes many times its bytes, so their number needs a limit of its own. */
  private static final int MAX_HEADERS = 200;

  private static final Pattern SIZE_AND_WORD =
      Pattern.compile("[ \\t]*+\\p{XDigit}++[ \\t]++[^;\\r]");

  private @Nullable HttpRequest request;
  private int headers;
  private boolean isHttp10;
  private boolean hasLength;
  private boolean midRequest;
  private boolean upgrading;
  private boolean stopped;

  RequestDecoder() {
    super(
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_LINE_BYTES)
            .setMaxHeaderSize(Limits.METADATA_BYTES)
            .setMaxChunkSize(SocketLink.PIECE_BYTES)
            .setAllowDuplicateContentLengths(true)
            // Health checks by hand end their lines with LF alone. Chunks still need CR LF.
            .setStrictLineParsing(false));
  }

  boolean isMidRequest() {
    return midRequest && !stopped;
  }

  @Override
  protected HttpMessage createMessage(String[] firstLine) throws BadRequest {
    HttpRequest head = RequestHeads.start(firstLine[0], firstLine[1], firstLine[2]);
    isHttp10 = head.protocolVersion().equals(HttpVersion.HTTP_1_0);
    hasLength = false;
    return head;
  }

  @Override
  protected AsciiString splitHeaderName(byte[] line, int start, int length) {
    if (++headers > MAX_HEADERS) {
      throw new TooLongHttpHeaderException();
    }
    AsciiString name = super.splitHeaderName(line, start, length);
    if (isHttp10 && name.contentEqualsIgnoreCase(HttpHeaderNames.CONTENT_LENGTH)) {
      // Netty 4.1.135 would take the first of two lengths, and a proxy might take the last.
      if (hasLength) {
        throw new IllegalArgumentException("Content-Length is repeated");
      }
      hasLength = true;
    }
    return name;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out)
      throws Exception {
    if (stopped) {
      in.skipBytes(in.readableBytes());
    } else if (!upgrading) {
      midRequest = midRequest || in.forEachByte(ByteProcessor.FIND_NON_CRLF) >= 0;
      int start = in.readerIndex();
      super.decode(context, in, out);
      if (hasWordAfterChunkSize(in, start, out)) {
        out.forEach(ReferenceCountUtil::release);
        out.clear();
        out.add(new BadRequest("A chunk's size is malformed"));
        stopped = true;
        return;
      }
      for (int i = 0; i < out.size(); i++) {
        out.set(i, checked(context, (HttpObject) out.get(i)));
      }
    } else if (in.readableBytes() > SocketLink.PIECE_BYTES) {
      // What follows an upgrade is kept for the WebSocket. A client that does not wait gets little
      // room.
      in.skipBytes(in.readableBytes());
      context.close();
    }
  }

  /**
   * Looks at the framing that Netty has just read, which comes before any content. Netty 4.1.135
   * takes "5 x" for a size of five.
   */
  private boolean hasWordAfterChunkSize(ByteBuf in, int start, List<Object> out) {
    if (request == null || !HttpUtil.isTransferEncodingChunked(request)) {
      return false;
    }
    int framing = in.readerIndex() - start;
    for (Object part : out) {
      framing -= part instanceof HttpContent piece ? piece.content().readableBytes() : 0;
    }
    return SIZE_AND_WORD.matcher(in.toString(start, framing, ISO_8859_1)).lookingAt();
  }

  /** Returns a part as it is, or the {@link BadRequest} that takes its place. */
  private Object checked(ChannelHandlerContext context, HttpObject part) {
    try {
      if (part.decoderResult().isFailure()) {
        throw explained(part.decoderResult().cause(), part instanceof HttpRequest);
      } else if (part instanceof HttpRequest head) {
        RequestHeads.check(head, context.pipeline().get(SslHandler.class) != null);
        request = head;
      } else if (part instanceof LastHttpContent && request != null) {
        upgrading = HttpGate.isUpgrade(request);
        stopped = !upgrading && !HttpUtil.isKeepAlive(request);
        request = null;
        midRequest = false;
        headers = 0;
      }
      return part;
    } catch (BadRequest bad) {
      stopped = true;
      ReferenceCountUtil.release(part);
      return bad;
    }
  }

  /** Netty's own messages quote the request, which may hold secrets. */
  private static BadRequest explained(Throwable cause, boolean inHead) {
    if (cause instanceof BadRequest bad) {
      return bad;
    } else if (cause instanceof TooLongHttpHeaderException) {
      return new BadRequest(
          "The headers are too long: over %d bytes, or more than %d of them"
              .formatted(Limits.METADATA_BYTES, MAX_HEADERS));
    } else if (cause instanceof TooLongHttpLineException && inHead) {
      return new BadRequest(
          HttpResponseStatus.REQUEST_URI_TOO_LONG,
          "The first line is over " + MAX_LINE_BYTES + " bytes");
    }
    return new BadRequest(
        inHead
            ? "The first line or a header is malformed, or the body's length is ambiguous"
            : "A chunk or a trailer is malformed");
  }

  /**
   * A request that the end of the input cuts short is dropped, so there is nothing left to decode.
   */
  @Override
  protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> out) {}
}
